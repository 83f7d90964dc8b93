//! How one plant is drawn.

use super::random::{Random, three_quarter_power};
use crate::anywhere::{Anywhere, Region};
use crate::error::{InvalidInstance, Item};
use crate::flow::Flow;
use crate::geometry::{Metric, Point};
use crate::layout::{Department, Layout, Site};
use crate::problem::{Problem, SizeOption};

const SIDE: f64 = 100.0;
/// A site's installation cost and its largest capacity vary by this share around their means.
const SITE_SPREAD: f64 = 0.2;
const MAX_OPTIONS: usize = 30;

/// The kind of plant to draw.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Family {
    /// The study's instances: a square, rectilinear distance, equally spaced sizes.
    #[default]
    Study,
    /// The same with the smallest size fixed at a ninth of the largest, so that the lists of
    /// 3, 5 and 9 options are nested.
    Nested,
    /// Euclidean distance, doubling sizes, economies of scale, and dearer building.
    Euclidean,
    /// Two buildings, sites along the wall between them, and heavy-tailed flows.
    Wall,
}

impl Family {
    pub const ALL: [Self; 4] = [Self::Study, Self::Nested, Self::Euclidean, Self::Wall];

    pub fn as_str(self) -> &'static str {
        ["study", "nested", "euclidean", "wall"][self as usize]
    }
}

#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Recipe {
    /// Default [`Family::Study`].
    pub family: Family,
    /// There is one flow for each pair of departments.
    pub departments: usize,
    pub sites: usize,
    /// Sizes per site. Default 3.
    pub options: usize,
    /// A site's largest size, in multiples of total flow / sites. Default [`Self::LARGE_CAPACITY`].
    pub capacity_ratio: f64,
    /// Default 1.
    pub seed: u64,
    /// Offers the first site's sizes anywhere, or for [`Family::Wall`] along the wall, in place of the sites. Default false.
    pub anywhere: bool,
}

impl Recipe {
    pub const LARGE_CAPACITY: f64 = 8.0;
    pub const SMALL_CAPACITY: f64 = 4.0;

    pub fn new(departments: usize, sites: usize) -> Self {
        Self {
            family: Family::Study,
            departments,
            sites,
            options: 3,
            capacity_ratio: Self::LARGE_CAPACITY,
            seed: 1,
            anywhere: false,
        }
    }

    pub fn generate(&self) -> Result<Layout, InvalidInstance> {
        self.validate()?;
        let mut random = Random::new(self.seed);
        let mut layout = Layout::new(format!(
            "{}-d{}-s{}-o{}-r{}-seed{}",
            self.family.as_str(),
            self.departments,
            self.sites,
            self.options,
            self.capacity_ratio,
            self.seed
        ));
        if self.family == Family::Euclidean {
            layout.metric = Metric::Euclidean;
        }
        self.place(&mut layout, &mut random);
        let mean_unit_cost = self.draw_flows(&mut layout, &mut random);
        self.price_sites(&mut layout, mean_unit_cost, &mut random);
        if self.anywhere {
            let wall = Region::Segment(Point { x: 0.5 * SIDE, y: 0.0 }, Point { x: 0.5 * SIDE, y: SIDE });
            let regions = (self.family == Family::Wall).then(|| vec![wall]);
            layout.anywhere = std::mem::take(&mut layout.sites)
                .into_iter()
                .next()
                .map(|site| Anywhere { offer: site.offer, regions });
        }
        Ok(layout)
    }

    fn validate(&self) -> Result<(), InvalidInstance> {
        let cause = if self.departments < 2 {
            "at least 2 departments are needed".to_owned()
        } else if self.sites == 0 {
            "at least 1 site is needed".to_owned()
        } else if !(1..=MAX_OPTIONS).contains(&self.options) {
            format!("options must be between 1 and {MAX_OPTIONS}")
        } else if !(1.0..=1e6).contains(&self.capacity_ratio) {
            "the capacity ratio must be between 1 and 1000000".to_owned()
        } else if self.departments > 2000 {
            "at most 2000 departments can be generated".to_owned()
        } else {
            return Problem::check_size(self.departments * (self.departments - 1) / 2, self.sites);
        };
        Err(InvalidInstance::new(Item::Whole, "", cause))
    }

    fn place(&self, layout: &mut Layout, random: &mut Random) {
        let mut draw = |low, high| (random.uniform(low, high) * 10.0).round() / 10.0;
        let wall = self.family == Family::Wall;
        for index in 0..self.departments {
            let x = match (wall, index % 2) {
                (false, _) => draw(0.0, SIDE),
                (true, 0) => draw(0.0, 0.48 * SIDE),
                (true, _) => draw(0.52 * SIDE, SIDE),
            };
            layout.departments.push(Department::new(format!("D{}", index + 1)).at(x, draw(0.0, SIDE)));
        }
        for index in 0..self.sites {
            let x = if wall { 0.5 * SIDE } else { draw(0.0, SIDE) };
            layout.sites.push(Site::new(format!("S{}", index + 1)).at(x, draw(0.0, SIDE)));
        }
    }

    /// Returns the mean over flows of the cheapest unit cost.
    fn draw_flows(&self, layout: &mut Layout, random: &mut Random) -> f64 {
        let mut cheapest_sum = 0.0;
        for (index, from) in layout.departments.iter().enumerate() {
            for to in &layout.departments[index + 1..] {
                let amount = match self.family {
                    // Pareto with shape 4/3: a finite mean, an infinite variance.
                    Family::Wall => (5.0 / three_quarter_power(random.uniform(1e-6, 1.0))).round(),
                    _ => random.uniform(5.0, 51.0).floor(),
                };
                layout.flows.push(Flow::new(&from.name, &to.name, amount));
                let through = |site: &Site| {
                    let (from, site, to) = (from.position?, site.position?, to.position?);
                    Some(layout.metric.distance(from, site) + layout.metric.distance(site, to))
                };
                cheapest_sum += layout.sites.iter().filter_map(through).fold(f64::INFINITY, f64::min);
            }
        }
        cheapest_sum / layout.flows.len() as f64
    }

    fn price_sites(&self, layout: &mut Layout, mean_unit_cost: f64, random: &mut Random) {
        let share = layout.flows.iter().map(|flow| flow.amount).sum::<f64>() / self.sites as f64;
        let weight = if self.family == Family::Euclidean { 0.5 } else { 0.1 };
        let unit_price = (weight * mean_unit_cost * 100.0).round() / 100.0;
        layout.unit_capacity_cost = unit_price;
        for site in &mut layout.sites {
            let install = (unit_price * share * random.factor(SITE_SPREAD)).round();
            // Every site can take its share of the flow, so the instance is feasible.
            let largest = share * (self.capacity_ratio * random.factor(SITE_SPREAD)).max(1.0);
            site.offer.install_cost = install;
            for option in 0..self.options {
                let capacity = (largest * self.size_fraction(option)).ceil();
                let charged = match self.family {
                    Family::Euclidean => share * three_quarter_power(capacity / share),
                    _ => capacity,
                };
                let cost = ((install + unit_price * charged) * 100.0).round() / 100.0;
                site.offer.options.push(SizeOption::new(capacity, cost));
            }
        }
    }

    /// An option's capacity as a share of the largest.
    fn size_fraction(&self, option: usize) -> f64 {
        let above = self.options - 1 - option;
        match self.family {
            _ if above == 0 => 1.0,
            Family::Study | Family::Wall => (option + 1) as f64 / self.options as f64,
            Family::Nested => (1.0 + (8 * option) as f64 / (self.options - 1) as f64) / 9.0,
            Family::Euclidean => 1.0 / (1u64 << above) as f64,
        }
    }
}
