//! The convex cost g of a level's load, and its conjugate g*(t), the most of t load - g(load).

use crate::rounding::{add_down, add_up, div_up, mul_up};

/// g is infinite outside `least..=most`.
#[derive(Clone, Copy, Default)]
pub struct Loads {
    pub least: f64,
    pub most: f64,
    /// As stated. It sets the length of the queue.
    pub capacity: f64,
}

/// At a use u = load / capacity, waiting costs weight (u + spread u² / (1 - u)).
#[derive(Clone, Copy)]
pub struct Queue {
    pub weight: f64,
    pub spread: f64,
}

impl Loads {
    /// At least g*(price). However the price is divided between the queue and the limits, the sum of their
    /// conjugates is at least that of their sum. So the division needs no care in rounding.
    pub fn conjugate(&self, queue: Queue, price: f64) -> f64 {
        let of_limits = |price: f64| mul_up(price, if price < 0.0 { self.least } else { self.most });
        if queue.weight <= 0.0 || self.capacity == 0.0 {
            return of_limits(price);
        }
        let slope = |load: f64| {
            let idle = 1.0 - load / self.capacity;
            queue.weight / self.capacity * (1.0 + queue.spread * (1.0 / (idle * idle) - 1.0))
        };
        let for_queue = price.max(slope(self.least.min(self.most))).min(slope(self.most));
        add_up(queue.conjugate(self.capacity, for_queue), of_limits(add_up(price, -for_queue)))
    }
}

impl Queue {
    /// With e = (price capacity / weight - 1) / spread, it is weight spread (√(1 + e) - 1)² if e > 0, and else 0.
    fn conjugate(self, capacity: f64, price: f64) -> f64 {
        let excess = div_up(add_up(div_up(mul_up(price, capacity), self.weight), -1.0), self.spread).max(0.0);
        let root_less_one = div_up(excess, add_down(1.0, add_down(1.0, excess).sqrt().next_down()));
        mul_up(mul_up(self.weight, self.spread), mul_up(root_less_one, root_less_one))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_conjugate_is_just_above_the_best_of_many_loads() {
        let mut operation = conloc_model::Operation::default();
        operation.service_cv = 2.0;
        for (least, most, weight) in [(0.0, 9.99, 3.0), (2.0, 7.0, 3.0), (6.0, 6.0, 0.1), (2.0, 7.0, 0.0)] {
            for price in [-5.0, 0.0, 0.2, 0.4, 1.0, 4.0, 50.0] {
                let loads = (0..=20_000).map(|step| least + (most - least) * f64::from(step) / 20_000.0);
                let gains = loads.map(|load| price * load - weight * operation.expected_queue(load, 10.0));
                let best = gains.fold(f64::MIN, f64::max);
                let found = Loads { least, most, capacity: 10.0 }.conjugate(Queue { weight, spread: 2.5 }, price);
                assert!((best - 1e-13..best + 1e-5).contains(&found), "{found} against {best} at {price}");
            }
        }
    }
}
