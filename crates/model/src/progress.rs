//! Watching a solver while it runs.

/// (cost - bound) / cost, and 0 for a plan that costs nothing.
pub fn relative_gap(cost: f64, bound: f64) -> f64 {
    if cost > 0.0 { ((cost - bound) / cost).max(0.0) } else { 0.0 }
}

/// Both bounds at one moment.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    pub seconds: f64,
    /// The cost of the best plan so far.
    pub cost: Option<f64>,
    /// No plan costs less than this.
    pub bound: f64,
}

impl Progress {
    pub fn new(seconds: f64, cost: Option<f64>, bound: f64) -> Self {
        Self { seconds, cost, bound }
    }

    pub fn gap(&self) -> Option<f64> {
        self.cost.map(|cost| relative_gap(cost, self.bound))
    }
}

/// Hears of each improvement of either bound. Any `FnMut(Progress)` is one.
pub trait Observer: Send {
    fn observe(&mut self, progress: Progress);
}

impl<F: FnMut(Progress) + Send> Observer for F {
    fn observe(&mut self, progress: Progress) {
        self(progress);
    }
}

/// The observer that ignores everything.
#[derive(Debug, Clone, Copy, Default)]
pub struct Silent;

impl Observer for Silent {
    fn observe(&mut self, _: Progress) {}
}
