//! The sizes of one site that are worth choosing from.

use conloc_model::{Candidate, Capacity, Operation, SiteStatus, SizeOption};

use crate::granularity::Grain;
use crate::load_cost::LoadCost;

/// A position in a site's [`Menu`]. Level 0 is "closed".
pub type Level = u16;

/// Capacity may fall short of flow by this share, which is rounding in their sums.
pub const FLOW_ROUNDING: f64 = 1e-12;
/// With queues, sizes that all hold the whole flow still differ. Each is given this share more than the last, to keep the order strict.
const AMPLE_STEP: f64 = 1e-6;

/// The sizes of one site that can be part of an optimum: each is larger and dearer than the last.
#[derive(Debug, Clone)]
pub struct Menu {
    /// By level: the most that may pass, and hardly more than the least total capacity of a plan.
    pub capacity: Vec<f64>,
    pub cost: Vec<f64>,
    /// By level: what it counts as against the limit on sites.
    pub connections: Vec<usize>,
    /// 1 for a site that must be open, otherwise 0.
    pub lowest: Level,
    /// By level, in a scenario of probability 1. Its `most` is the level's `capacity`.
    pub load_costs: Vec<LoadCost>,
    /// By level: the capacity as the problem states it.
    pub stated_capacity: Vec<f64>,
}

impl Menu {
    /// No load is above `enough`, and in some scenario none can be above `within_reach`.
    pub(crate) fn new(
        candidate: &Candidate,
        sizing: Capacity,
        operation: Operation,
        enough: f64,
        within_reach: f64,
        grain: Grain,
    ) -> Self {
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
            load_costs: vec![LoadCost::default()],
            stated_capacity: vec![0.0],
        };
        for size in sizes {
            let last = menu.highest() as usize;
            let mut load_cost = LoadCost::new(size.capacity, candidate.min_load, operation);
            let shortens_the_queue = load_cost.has_queue() && size.capacity > menu.stated_capacity[last];
            let ample = if shortens_the_queue { enough.max(menu.capacity[last] * (1.0 + AMPLE_STEP)) } else { enough };
            load_cost.most = grain.fill(load_cost.most).min(ample);
            let most_load = load_cost.most.min(within_reach);
            if most_load < candidate.min_load * (1.0 - FLOW_ROUNDING) {
                continue;
            }
            load_cost.least = load_cost.least.min(most_load);
            if load_cost.most > menu.capacity[last] || (must_open && last == 0) {
                menu.capacity.push(load_cost.most);
                menu.cost.push(size.cost);
                menu.connections.push(size.connections);
                menu.load_costs.push(load_cost);
                menu.stated_capacity.push(size.capacity);
            }
        }
        menu
    }

    /// Whether it can be open without counting against a limit on sites, as the one for unserved flow is.
    pub fn may_go_uncounted(&self) -> bool {
        self.connections[1..].contains(&0)
    }

    /// The capacity of its highest level.
    pub fn largest(&self) -> f64 {
        self.capacity[self.highest() as usize]
    }

    pub fn highest(&self) -> Level {
        (self.capacity.len() - 1) as Level
    }

    /// The cheapest allowed level that holds `load`, or the highest if none does.
    pub fn fitting(&self, load: f64) -> Level {
        let level = self.capacity.partition_point(|&capacity| capacity < load * (1.0 - FLOW_ROUNDING));
        (level as Level).max(self.lowest).min(self.highest())
    }

    /// The cheapest allowed level that is as good as a size of this stated capacity, or the highest if none is.
    pub fn of_size(&self, stated_capacity: f64) -> Level {
        let level =
            self.stated_capacity.partition_point(|&capacity| capacity < stated_capacity * (1.0 - FLOW_ROUNDING));
        (level as Level).max(self.lowest).min(self.highest())
    }

    /// Whether its levels are capacities and nothing more.
    pub fn is_plain(&self) -> bool {
        self.load_costs.iter().all(LoadCost::is_plain)
    }

    pub fn least_load(&self) -> f64 {
        self.load_costs[self.highest() as usize].least
    }
}
