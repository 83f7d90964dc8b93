//! How much of a search's work has gone into plans, and how much they deserve.

/// The appetite shrinks once the work is this many times what it was at the last better plan, but not below this.
const APPETITE_SPAN: f64 = 2.0;
const MIN_APPETITE: f64 = 0.6;

#[derive(Debug, Clone, Default)]
pub(super) struct Pacing {
    /// The work that went into finding plans.
    pub plans: u64,
    /// The best cost when last looked at, and all work when it was first seen.
    last_cost: Option<f64>,
    improved_at: u64,
}

impl Pacing {
    pub fn appetite(&mut self, cost: Option<f64>, work: u64) -> f64 {
        if cost != self.last_cost || cost.is_none() {
            (self.last_cost, self.improved_at) = (cost, work);
        }
        (APPETITE_SPAN * self.improved_at as f64 / work.max(1) as f64).clamp(MIN_APPETITE, 1.0)
    }
}
