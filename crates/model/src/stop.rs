//! When a solver stops.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// A switch that asks running solvers for their best answer now. Clones share the switch.
#[derive(Debug, Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A solver stops at the first of these that applies.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct StopRule {
    /// (cost - bound) / cost at which a plan counts as optimal. Default 1e-4.
    pub gap: f64,
    /// Default 60 s.
    pub time_limit: Duration,
    pub interrupt: Interrupt,
}

impl Default for StopRule {
    fn default() -> Self {
        Self { gap: 1e-4, time_limit: Duration::from_secs(60), interrupt: Interrupt::default() }
    }
}

impl StopRule {
    /// The gap that rounding error can cause. A smaller requested gap means this one.
    pub const ROUNDING_GAP: f64 = 1e-9;
    /// The gap at which the first plan ends a search.
    pub const ANY_PLAN: f64 = 1.0;

    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// The gap a solver has to reach.
    pub fn effective_gap(&self) -> f64 {
        self.gap.max(Self::ROUNDING_GAP)
    }
}
