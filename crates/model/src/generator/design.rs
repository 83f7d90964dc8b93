//! The 36 rows of the published experimental design (Table 2).

use super::recipe::Recipe;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Size {
    Small,
    Medium,
    Large,
}

impl Size {
    pub const ALL: [Self; 3] = [Self::Small, Self::Medium, Self::Large];

    pub fn as_str(self) -> &'static str {
        ["small", "medium", "large"][self as usize]
    }

    /// Departments and candidate sites.
    fn shapes(self) -> [(usize, usize); 3] {
        match self {
            Self::Small => [(10, 15), (20, 30), (30, 45)],
            Self::Medium => [(55, 110), (60, 135), (65, 160)],
            Self::Large => [(70, 180), (75, 190), (80, 200)],
        }
    }

    /// The 12 rows of this size, in the order of the published tables.
    pub fn rows(self) -> Vec<DesignRow> {
        let mut rows = Vec::new();
        for large_capacity in [true, false] {
            for (departments, sites) in self.shapes() {
                for options in [3, 6] {
                    rows.push(DesignRow { size: self, large_capacity, departments, sites, options });
                }
            }
        }
        rows
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct DesignRow {
    pub size: Size,
    pub large_capacity: bool,
    pub departments: usize,
    pub sites: usize,
    pub options: usize,
}

impl DesignRow {
    /// "large" or "small", as the published tables call the capacity factor.
    pub fn capacity(&self) -> &'static str {
        if self.large_capacity { "large" } else { "small" }
    }

    pub fn name(&self) -> String {
        format!("d{}-o{}-{}", self.departments, self.options, self.capacity())
    }

    /// Every row and replicate draws its own plant, so that they are independent samples.
    pub fn recipe(&self, study_seed: u64, replicate: u32) -> Recipe {
        let row = self.departments as u64 * 100 + self.options as u64 * 10 + u64::from(self.large_capacity);
        let mut recipe = Recipe::new(self.departments, self.sites);
        recipe.options = self.options;
        recipe.capacity_ratio = if self.large_capacity { Recipe::LARGE_CAPACITY } else { Recipe::SMALL_CAPACITY };
        recipe.seed = study_seed.wrapping_mul(100_000_000).wrapping_add(u64::from(replicate) * 10_000 + row);
        recipe
    }
}
