//! What the terminal and the page are made from.

use conloc_model::{Findings, Instance, Outcome};

use super::map::FloorPicture;

/// Everything there is to show.
pub struct View<'a> {
    /// Already [`placed`](Instance::placed).
    pub instance: &'a Instance,
    pub outcome: &'a Outcome,
    pub findings: &'a Findings,
    pub notes: &'a [String],
    pub warnings: Vec<&'a str>,
    /// Parallel to the plan's sites, or empty.
    pub capacity_values: &'a [f64],
    pub floor_plan: Option<FloorPicture<'a>>,
}

impl<'a> View<'a> {
    pub fn new(instance: &'a Instance, outcome: &'a Outcome, findings: &'a Findings) -> Self {
        Self { instance, outcome, findings, notes: &[], warnings: Vec::new(), capacity_values: &[], floor_plan: None }
    }
}
