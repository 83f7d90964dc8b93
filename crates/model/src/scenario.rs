//! Uncertain flows.

use crate::flow::Flow;

/// One possible future.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Scenario {
    pub name: String,
    pub probability: f64,
    pub flows: Vec<Flow>,
}

impl Scenario {
    pub fn new(name: impl Into<String>, probability: f64, flows: Vec<Flow>) -> Self {
        Self { name: name.into(), probability, flows }
    }
}
