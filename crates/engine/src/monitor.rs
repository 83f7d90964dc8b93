//! The record of both bounds during a solve.

use conloc_model::{Infeasibility, Observer, Outcome, Plan, Progress, StopRule, relative_gap};

use crate::clock::Clock;

/// Keeps the best of each bound, tells the observer, and writes the outcome.
pub struct Monitor<'a> {
    pub clock: Clock,
    stop: &'a StopRule,
    observer: &'a mut dyn Observer,
    cost: Option<f64>,
    bound: f64,
    history: Vec<Progress>,
}

impl<'a> Monitor<'a> {
    pub fn start(stop: &'a StopRule, observer: &'a mut dyn Observer) -> Self {
        Self { clock: Clock::start(stop), stop, observer, cost: None, bound: 0.0, history: Vec::with_capacity(1024) }
    }

    pub fn gap_target(&self) -> f64 {
        self.stop.effective_gap()
    }

    pub fn bound(&self) -> f64 {
        self.bound
    }

    pub fn gap_closed(&self) -> bool {
        self.cost.is_some_and(|cost| relative_gap(cost, self.bound) <= self.gap_target())
    }

    pub fn offer_cost(&mut self, cost: f64) {
        if self.cost.is_none_or(|best| cost < best) {
            self.cost = Some(cost);
            self.announce();
        }
    }

    pub fn offer_bound(&mut self, bound: f64) {
        if bound > self.bound && bound.is_finite() {
            self.bound = bound;
            self.announce();
        }
    }

    fn announce(&mut self) {
        let bound = self.cost.map_or(self.bound, |cost| cost.min(self.bound));
        let now = Progress::new(self.clock.seconds(), self.cost, bound);
        self.observer.observe(now);
        // Points at least 3% apart in time: a few hundred, however long the run.
        if matches!(self.history[..], [.., before, _] if now.seconds < 1.03 * before.seconds) {
            self.history.pop();
        }
        self.history.push(now);
    }

    pub fn finish(mut self, plan: Option<Plan>) -> Outcome {
        let mut outcome = Outcome::new(plan, self.bound, self.stop, self.clock.seconds());
        self.history.push(Progress::new(outcome.seconds, outcome.cost(), outcome.bound));
        outcome.history = self.history;
        outcome
    }

    pub fn finish_infeasible(self, cause: Infeasibility) -> Outcome {
        Outcome::infeasible(cause, self.clock.seconds())
    }
}
