//! Time, and the record of both bounds during a solve.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use conloc_model::{Infeasibility, Interrupt, Observer, Outcome, Plan, Progress, StopRule, relative_gap};

/// Tells inner loops when to give up, and counts their work in units of about a nanosecond.
/// Unlike time, the count is the same in every run, so decisions may rest on it.
#[derive(Debug, Clone)]
pub struct Clock {
    start: Instant,
    limit: Duration,
    interrupt: Interrupt,
    /// Clones share it.
    spent: Arc<Counter>,
}

/// On a cache line of its own, since other threads watch it.
#[derive(Debug, Default)]
#[repr(align(128))]
struct Counter(AtomicU64);

impl Clock {
    pub fn start(stop: &StopRule) -> Self {
        Self { start: Instant::now(), limit: stop.time_limit, interrupt: stop.interrupt.clone(), spent: Arc::default() }
    }

    pub fn unlimited() -> Self {
        Self::start(&StopRule::default().with_time_limit(Duration::MAX))
    }

    /// The same deadline, with a work count that goes its own way from here.
    pub fn fork(&self) -> Self {
        Self { spent: Arc::new(Counter(self.spent().into())), ..self.clone() }
    }

    pub fn spend(&self, work: u64) {
        self.spent.0.fetch_add(work, Ordering::AcqRel);
    }

    pub fn spent(&self) -> u64 {
        self.spent.0.load(Ordering::Acquire)
    }

    pub fn seconds(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    pub fn remaining(&self) -> Duration {
        self.limit.saturating_sub(self.start.elapsed())
    }

    pub fn interrupted(&self) -> bool {
        self.interrupt.is_raised()
    }

    pub fn expired(&self) -> bool {
        self.interrupted() || self.remaining().is_zero()
    }
}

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
