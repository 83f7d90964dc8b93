//! How connections are run: headroom, queues, and whether a flow may be split.

use crate::error::{InvalidInstance, Item};
use crate::validate::non_negative;

/// What holds at every open site, in every scenario.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Operation {
    /// No load is above this share of its capacity. Default 1.
    pub max_use: f64,
    /// Each flow uses one site, or goes unserved as a whole. Default false.
    pub no_split: bool,
    /// What one unit costs that is, on average, waiting or being served at a site. Default 0: no queues.
    pub waiting_cost: f64,
    /// The standard deviation of a service time over its mean. Default 1.
    pub service_cv: f64,
}

impl Default for Operation {
    fn default() -> Self {
        Self { max_use: 1.0, no_split: false, waiting_cost: 0.0, service_cv: 1.0 }
    }
}

impl Operation {
    pub fn has_queues(&self) -> bool {
        self.waiting_cost > 0.0
    }

    /// The mean number of units at an M/G/1 queue (Pollaczek and Khinchine). Infinite from full use on.
    pub fn expected_queue(&self, load: f64, capacity: f64) -> f64 {
        if load <= 0.0 {
            return 0.0;
        } else if load >= capacity {
            return f64::INFINITY;
        }
        let (used, idle) = (load / capacity, (capacity - load) / capacity);
        used + used * used * (1.0 + self.service_cv * self.service_cv) / (2.0 * idle)
    }

    pub(crate) fn validate(&self) -> Result<(), InvalidInstance> {
        non_negative(self.max_use, Item::Whole, "max_use")?;
        if self.max_use == 0.0 || self.max_use > 1.0 {
            let hint = if (1.0..=100.0).contains(&self.max_use) { "; write 85 percent as 0.85" } else { "" };
            let cause = format!("max_use is {}, but must be above 0 and at most 1{hint}", self.max_use);
            return Err(InvalidInstance::new(Item::Whole, "max_use", cause));
        }
        non_negative(self.waiting_cost, Item::Whole, "waiting_cost")?;
        non_negative(self.service_cv, Item::Whole, "service_cv")
    }
}
