//! Why an instance is refused, and which part of it is at fault.

use std::fmt;

/// A part of a [`Layout`](crate::Layout), by its position in the list that holds it.
/// File readers turn this into a row number or a JSON path.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Item {
    /// The instance as a whole, or one of its settings.
    Whole,
    Department(usize),
    Site(usize),
    Option {
        site: usize,
        option: usize,
    },
    Flow(usize),
    Aisle(usize),
    /// The scenarios together.
    Scenarios,
    Scenario(usize),
    ScenarioFlow {
        scenario: usize,
        flow: usize,
    },
    Anywhere,
    /// The regions together.
    Regions,
    Region(usize),
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole => write!(f, "instance"),
            Self::Department(index) => write!(f, "departments[{index}]"),
            Self::Site(index) => write!(f, "sites[{index}]"),
            Self::Option { site, option } => write!(f, "sites[{site}].options[{option}]"),
            Self::Flow(index) => write!(f, "flows[{index}]"),
            Self::Aisle(index) => write!(f, "aisles[{index}]"),
            Self::Scenarios => write!(f, "scenarios"),
            Self::Scenario(index) => write!(f, "scenarios[{index}]"),
            Self::ScenarioFlow { scenario, flow } => write!(f, "scenarios[{scenario}].flows[{flow}]"),
            Self::Anywhere => write!(f, "anywhere"),
            Self::Regions => write!(f, "anywhere.regions"),
            Self::Region(index) => write!(f, "anywhere.regions[{index}]"),
        }
    }
}

/// Input that does not describe a problem. An infeasible problem is not an error.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{item}: {cause}")]
#[non_exhaustive]
pub struct InvalidInstance {
    pub item: Item,
    /// The field of the item that is at fault, or "" for the whole item.
    pub field: &'static str,
    pub cause: String,
}

impl InvalidInstance {
    pub fn new(item: Item, field: &'static str, cause: impl Into<String>) -> Self {
        Self { item, field, cause: cause.into() }
    }
}
