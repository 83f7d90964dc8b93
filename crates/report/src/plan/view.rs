//! What the terminal and the page are made from.

use conloc_model::{Findings, Instance, Outcome};

/// Everything there is to show.
pub struct View<'a> {
    /// Already [`placed`](Instance::placed).
    pub instance: &'a Instance,
    pub outcome: &'a Outcome,
    pub findings: &'a Findings,
    pub notes: &'a [String],
    /// Parallel to the plan's sites, or empty.
    pub capacity_values: &'a [f64],
}
