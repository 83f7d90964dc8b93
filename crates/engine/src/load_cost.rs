//! The cost g(load) of an open size. A largest use, a least load and a queue are all parts of this one convex function.
//! Handling is linear, so [`Prepared`](crate::Prepared) adds it to the unit costs instead.
//!
//! The bound needs its conjugate, g*(t) = max over loads of t load - g(load). Routing needs its slope, which is a site's price.

use conloc_model::Operation;

/// A queue is endless at full use, so a load stays this share below it.
const LEAST_IDLE_SHARE: f64 = 1e-9;

/// Infinite outside `least..=most`. Without a queue it is 0 within.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct LoadCost {
    pub least: f64,
    pub most: f64,
    /// The cost of one unit in the queue, or 0.
    weight: f64,
    /// The capacity as stated: the rate at which the queue is served.
    rate: f64,
    /// (1 + C²) / 2, where C is the service time's coefficient of variation.
    variability: f64,
}

impl LoadCost {
    /// Any load up to `most`, at no cost.
    pub fn up_to(most: f64) -> Self {
        Self { most, ..Self::default() }
    }

    /// For a size of this stated capacity, at a site with this least load.
    pub fn new(capacity: f64, least: f64, operation: Operation) -> Self {
        let share =
            if operation.has_queues() { operation.max_use.min(1.0 - LEAST_IDLE_SHARE) } else { operation.max_use };
        let weight = if capacity > 0.0 { operation.waiting_cost } else { 0.0 };
        let variability = 0.5 * (1.0 + operation.service_cv * operation.service_cv);
        Self { least, most: share * capacity, weight, rate: capacity, variability }
    }

    pub fn has_queue(&self) -> bool {
        self.weight > 0.0
    }

    /// Whether it is a capacity and nothing more.
    pub fn is_plain(&self) -> bool {
        !self.has_queue() && self.least == 0.0
    }

    /// The same in a scenario of this probability.
    pub fn weighted(self, probability: f64) -> Self {
        Self { weight: self.weight * probability, ..self }
    }

    /// The same with loads counted in `amount_unit`s and money in `value_unit`s.
    pub(crate) fn in_units(self, amount_unit: f64, value_unit: f64) -> Self {
        Self {
            least: self.least / amount_unit,
            most: self.most / amount_unit,
            weight: self.weight / value_unit,
            rate: self.rate / amount_unit,
            ..self
        }
    }

    /// The share of time in use and the share idle. A load that rounding has put past `most` counts as `most`.
    fn used_and_idle(&self, load: f64) -> (f64, f64) {
        let load = load.min(self.most).max(0.0);
        (load / self.rate, (self.rate - load) / self.rate)
    }

    /// g(load), for a load within the limits.
    pub fn value(&self, load: f64) -> f64 {
        if !self.has_queue() {
            return 0.0;
        }
        let (used, idle) = self.used_and_idle(load);
        self.weight * (used + self.variability * used * used / idle)
    }

    /// g'(load), for a load within the limits.
    pub fn slope(&self, load: f64) -> f64 {
        if !self.has_queue() {
            return 0.0;
        }
        let (used, idle) = self.used_and_idle(load);
        self.weight / self.rate * (1.0 + self.variability * used * (1.0 + idle) / (idle * idle))
    }

    /// The load at which the slope is `price`, within the limits. Where all loads are as good, the largest.
    pub fn most_wanted(&self, price: f64) -> f64 {
        if !self.has_queue() {
            return if price >= 0.0 { self.most } else { self.least };
        }
        let excess = ((price * self.rate / self.weight - 1.0) / self.variability).clamp(0.0, 1e300);
        // This is 1 - 1 / root, without the cancellation at light loads.
        let root = (1.0 + excess).sqrt();
        (self.rate * (excess / (root * (1.0 + root)))).min(self.most).max(self.least)
    }

    /// The same, but the smallest.
    pub fn least_wanted(&self, price: f64) -> f64 {
        if price == 0.0 { self.least } else { self.most_wanted(price) }
    }

    /// g*(price). For every load within the limits, price x load - g(load) is at most this.
    pub fn conjugate(&self, price: f64) -> f64 {
        let load = self.most_wanted(price);
        price * load - self.value(load)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_conjugate_is_the_most_that_any_load_earns() {
        let mut operation = Operation::default();
        for (waiting_cost, service_cv, max_use, least) in
            [(0.0, 1.0, 0.8, 20.0), (7.0, 0.0, 1.0, 0.0), (3.0, 2.0, 0.9, 35.0)]
        {
            (operation.waiting_cost, operation.service_cv, operation.max_use) = (waiting_cost, service_cv, max_use);
            let cost = LoadCost::new(100.0, least, operation);
            for price in [-2.0, 0.0, 0.05, 0.4, 30.0] {
                let loads = (0..=100_000).map(|step| least + (cost.most - least) * f64::from(step) / 1e5);
                let earned = loads.map(|load| price * load - waiting_cost * operation.expected_queue(load, 100.0));
                let best = earned.fold(f64::MIN, f64::max);
                assert!((-1e-9..1e-4).contains(&(cost.conjugate(price) - best)), "{cost:?} at {price}");
            }
            assert!((cost.slope(50.0) - (cost.value(50.001) - cost.value(49.999)) / 0.002).abs() < 1e-6);
        }
    }
}
