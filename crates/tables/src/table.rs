//! The tables that describe a plant, and the names of their fields.

use std::fmt;
use std::str::FromStr;

use conloc_model::did_you_mean;
use conloc_sheets::Flag;

/// One of the tables that together describe a plant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Table {
    Departments,
    Sites,
    Options,
    Flows,
    Distances,
    Aisles,
    Scenarios,
    Regions,
    /// The sites and sizes in use now.
    Today,
    /// Flags, one to a row.
    Settings,
    /// What is delivered to each department from a site.
    Demands,
    /// Where the junctions of the aisles lie.
    Junctions,
    /// The cost of moving one unit, in the forms of the distances.
    Costs,
}

impl Table {
    pub const ALL: &[Self] = &[
        Self::Departments,
        Self::Sites,
        Self::Options,
        Self::Flows,
        Self::Demands,
        Self::Distances,
        Self::Costs,
        Self::Aisles,
        Self::Junctions,
        Self::Scenarios,
        Self::Regions,
        Self::Today,
        Self::Settings,
    ];

    /// The name of its file, its sheet and its flag.
    pub fn name(self) -> &'static str {
        match self {
            Self::Departments => "departments",
            Self::Sites => "sites",
            Self::Options => "options",
            Self::Flows => "flows",
            Self::Distances => "distances",
            Self::Costs => "costs",
            Self::Aisles => "aisles",
            Self::Scenarios => "scenarios",
            Self::Regions => "regions",
            Self::Today => "today",
            Self::Settings => "settings",
            Self::Demands => "demands",
            Self::Junctions => "junctions",
        }
    }

    pub(crate) fn column_flag(self, field: &str, heading: &str) -> Flag {
        Flag::new("column", format!("{self}.{field}={heading}"))
    }

    pub(crate) fn sheet_flag(self, address: &str) -> Flag {
        Flag::new("sheet", format!("{self}={address}"))
    }

    pub(crate) fn skip_flag(self, name: &str) -> Flag {
        Flag::new("skip", format!("{self}={name}"))
    }

    pub(crate) fn only_flag(self, heading: &str, value: &str) -> Flag {
        Flag::new("only", format!("{self}.{heading}={value}"))
    }

    pub(crate) fn scale_flag(self, field: &str, factor: f64) -> Flag {
        Flag::new("scale", format!("{self}.{field}={factor}"))
    }

    /// What `--column` can name. In a chart, `names` says where the names come from.
    pub fn fields(self) -> &'static [&'static str] {
        match self {
            Self::Departments => &["name", "x", "y", "lat", "lon", "zone", "demand"],
            Self::Demands => &["name", "demand", "kind", "scenario", "probability"],
            Self::Sites => &[
                "name",
                "x",
                "y",
                "capacity",
                "cost",
                "install_cost",
                "status",
                "lat",
                "lon",
                "joins",
                "carries",
                "existing",
                "handling_cost",
                "min_load",
                "added_capacity",
            ],
            Self::Options => &["capacity", "cost", "site", "added_capacity"],
            Self::Flows => &["from", "to", "amount", "kind", "scenario", "probability", "names"],
            Self::Distances => &["department", "site", "from", "to", "distance", "back", "names"],
            Self::Costs => &["department", "site", "from", "to", "cost", "back", "names"],
            Self::Aisles => &["from", "to", "length", "one_way", "two_way"],
            Self::Scenarios => &["name", "probability"],
            Self::Regions => &["kind", "x1", "y1", "x2", "y2"],
            Self::Today => &["site", "capacity", "cost", "x", "y"],
            Self::Junctions => &["name", "x", "y", "lat", "lon", "zone"],
            Self::Settings => &[],
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Table {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let names = || Self::ALL.iter().map(|table| table.name());
        Self::ALL.iter().copied().find(|table| table.name().eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
            let known = names().collect::<Vec<_>>().join(", ");
            format!("unknown table {name:?}, expected one of {known}{}", did_you_mean(name, names()))
        })
    }
}
