//! The sizes of one site that are worth choosing from.

use conloc_model::{Candidate, Capacity, SiteStatus, SizeOption};

/// A position in a site's [`Menu`]. Level 0 is "closed".
pub type Level = u16;

/// Capacity may fall short of flow by this share, which is rounding in their sums.
pub(crate) const FLOW_ROUNDING: f64 = 1e-12;

/// The sizes of one site that can be part of an optimum: each is larger and dearer than the last.
#[derive(Debug, Clone)]
pub struct Menu {
    /// By level, and never more than the least total capacity of a plan.
    pub capacity: Vec<f64>,
    pub cost: Vec<f64>,
    /// By level: what it counts as against the limit on sites.
    pub connections: Vec<usize>,
    /// 1 for a site that must be open, otherwise 0.
    pub lowest: Level,
    /// The capacity before capping, by level.
    pub(crate) stated_capacity: Vec<f64>,
}

impl Menu {
    pub(crate) fn new(candidate: &Candidate, sizing: Capacity, enough: f64) -> Self {
        let must_open = candidate.status == SiteStatus::Open;
        let mut sizes = match sizing {
            _ if candidate.status == SiteStatus::Closed => Vec::new(),
            Capacity::Continuous => vec![SizeOption::new(enough, candidate.install_cost)],
            _ => candidate.options.clone(),
        };
        sizes.sort_by(|a, b| a.cost.total_cmp(&b.cost).then(b.capacity.total_cmp(&a.capacity)));
        let mut menu = Self {
            capacity: vec![0.0],
            cost: vec![0.0],
            connections: vec![0],
            lowest: must_open.into(),
            stated_capacity: vec![0.0],
        };
        for size in sizes {
            let capacity = size.capacity.min(enough);
            if capacity > menu.capacity[menu.capacity.len() - 1] || (must_open && menu.capacity.len() == 1) {
                menu.capacity.push(capacity);
                menu.cost.push(size.cost);
                menu.connections.push(size.connections);
                menu.stated_capacity.push(size.capacity);
            }
        }
        menu
    }

    pub fn highest(&self) -> Level {
        (self.capacity.len() - 1) as Level
    }

    /// The cheapest allowed level that holds `load`, or the highest if none does.
    pub fn fitting(&self, load: f64) -> Level {
        let level = self.capacity.partition_point(|&capacity| capacity < load * (1.0 - FLOW_ROUNDING));
        (level as Level).max(self.lowest).min(self.highest())
    }
}
