//! What a packing earns as it stands, and the most that the items not yet tried can make of it.

use crate::load_cost::LoadCost;
use crate::menu::FLOW_ROUNDING;

/// A load is a difference of sums. The queue is priced at this share of it, so that rounding cannot make it dearer.
const SURE_SHARE: f64 = 1.0 - 1e-14;

#[derive(Debug, Clone, Copy)]
pub(super) struct Outlook<'a> {
    pub load_cost: &'a LoadCost,
    /// The load at which no room is left.
    pub full_load: f64,
    /// The most gained per unit added, and the least lost per unit removed. Infinite where no item is left.
    pub fill_rate: f64,
    pub shed_rate: f64,
    /// No packing earns more than `split_value`. Without a load cost, each unit of room that it leaves loses `threshold`.
    pub split_value: f64,
    pub threshold: f64,
    /// A state is dropped unless it may beat the best by this.
    pub tolerance: f64,
}

impl Outlook<'_> {
    /// Minus infinity if the load is out of bounds.
    pub fn earnings(&self, room: f64, profit: f64) -> f64 {
        let load = self.full_load - room;
        if room < 0.0 || (self.load_cost.least > 0.0 && load < self.load_cost.least * (1.0 - 2.0 * FLOW_ROUNDING)) {
            return f64::NEG_INFINITY;
        }
        profit - self.load_cost.value(SURE_SHARE * load)
    }

    /// The same as [`bound`](Self::bound), for a size that is a capacity and nothing more.
    pub fn plain_bound(&self, room: f64, profit: f64) -> f64 {
        profit + room * if room >= 0.0 { self.fill_rate.max(0.0) } else { self.shed_rate }
    }

    pub fn bound(&self, room: f64, profit: f64) -> f64 {
        if self.load_cost.is_plain() {
            return self.plain_bound(room, profit);
        }
        let (cost, load) = (self.load_cost, self.full_load - room);
        let moved_at =
            |rate: f64| profit + cost.conjugate(rate) - rate * load + 2.0 * FLOW_ROUNDING * rate.abs() * cost.most;
        if self.fill_rate.is_finite() && load < cost.most_wanted(self.fill_rate) {
            moved_at(self.fill_rate)
        } else if self.shed_rate.is_finite() && load > cost.most_wanted(self.shed_rate) {
            moved_at(self.shed_rate)
        } else {
            self.earnings(room, profit)
        }
    }
}
