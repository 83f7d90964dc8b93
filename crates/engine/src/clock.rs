//! Time, and a count of work that does not depend on it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use conloc_model::{Interrupt, StopRule};

const PAIRS_PER_LOOK: usize = 1 << 18;

/// Tells inner loops when to give up, and counts their work in units of about a nanosecond.
/// Unlike time, the count is the same in every run, so decisions may rest on it.
#[derive(Debug, Clone)]
pub struct Clock {
    start: Instant,
    limit: Duration,
    interrupt: Interrupt,
    /// It also expires once this much is spent.
    last_work: u64,
    /// Clones share it.
    spent: Arc<Counter>,
}

/// On a cache line of its own, since other threads watch it.
#[derive(Debug, Default)]
#[repr(align(128))]
struct Counter(AtomicU64);

impl Clock {
    pub fn start(stop: &StopRule) -> Self {
        Self {
            start: Instant::now(),
            limit: stop.time_limit,
            interrupt: stop.interrupt.clone(),
            last_work: u64::MAX,
            spent: Arc::default(),
        }
    }

    pub fn unlimited() -> Self {
        Self::start(&StopRule::default().with_time_limit(Duration::MAX))
    }

    /// The same deadline, with a work count that goes its own way from here.
    pub fn fork(&self) -> Self {
        Self { spent: Arc::new(Counter(self.spent().into())), ..self.clone() }
    }

    /// The same clock, which expires after this much more work at the latest.
    pub fn limited_to(&self, work: u64) -> Self {
        Self { last_work: self.last_work.min(self.spent().saturating_add(work)), ..self.clone() }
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
        self.interrupted() || self.spent() > self.last_work || self.remaining().is_zero()
    }

    /// For a loop over rows of `width` pairs: looks at the time only now and then, and never in a small problem.
    pub fn expired_at(&self, row: usize, width: usize) -> bool {
        (row + 1).is_multiple_of(PAIRS_PER_LOOK.div_ceil(width.max(1))) && self.expired()
    }
}
