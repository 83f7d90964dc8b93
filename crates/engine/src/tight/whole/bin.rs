//! One site in one scenario: the flows that it may take, and what it can earn from them at given prices.

use crate::load_cost::LoadCost;
use crate::menu::FLOW_ROUNDING;

/// A packing differs from the split one in only this many items on each side of the first that does not fit.
pub(super) const CORE_RADIUS: usize = 32;

/// A flow that may use the site, and has other sites left too.
#[derive(Debug, Clone, Copy)]
pub(super) struct Item {
    pub flow: usize,
    pub amount: f64,
    pub unit_cost: f64,
    /// The flow's price less the unit cost.
    pub margin: f64,
    /// The summed weights of the relaxed solutions that took it.
    pub taken: f64,
}

/// One site in one scenario.
#[derive(Debug, Clone, Default)]
pub(super) struct Bin {
    pub items: Vec<Item>,
    /// The first items, in falling order of margin. No other is worth taking.
    pub ranked: usize,
    /// The total of the flows that have no other site left.
    pub assigned: f64,
}

/// A solution for one size, and upper bounds on what any can earn: the margins of its items, less the cost of load.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Packing {
    pub value: f64,
    /// The bound if flows may be split, and the price of load that proves it.
    pub split_value: f64,
    pub threshold: f64,
    /// The solution takes the first `count` items and `fraction` of the next, and then reverses `flips`.
    pub count: usize,
    pub fraction: f64,
    /// Bit `CORE_RADIUS` stands for the item at `count`.
    pub flips: u64,
}

impl Bin {
    /// Computes the margins and ranks the items. With a least load, even those that lose may be needed.
    pub fn price(&mut self, prices: &[f64], has_least_load: bool) {
        let mut ranked = 0;
        for position in 0..self.items.len() {
            let item = &mut self.items[position];
            item.margin = prices[item.flow] - item.unit_cost;
            if item.margin > 0.0 || has_least_load {
                if ranked != position {
                    self.items.swap(ranked, position);
                }
                ranked += 1;
            }
        }
        self.ranked = ranked;
        sort_nearly_sorted(&mut self.items[..ranked]);
    }

    /// The capacity left for the items.
    pub fn room(&self, load_cost: &LoadCost) -> f64 {
        load_cost.most * (1.0 + FLOW_ROUNDING) - self.assigned
    }

    /// Takes items in order while they pay for their load, the last one in part.
    pub fn pack_split(&self, load_cost: &LoadCost) -> Packing {
        let items = &self.items[..self.ranked];
        let mut packing = Packing::default();
        let mut load = self.assigned;
        let mut next_margin = f64::NEG_INFINITY;
        let is_plain = load_cost.is_plain();
        for item in items {
            let wanted = if is_plain { load_cost.most } else { load_cost.most_wanted(item.margin) };
            if load + item.amount > wanted {
                packing.fraction = ((wanted - load) / item.amount).max(0.0);
                next_margin = item.margin;
                break;
            }
            load += item.amount;
            packing.count += 1;
        }
        let taken = &items[..packing.count];
        let last_margin = taken.last().map_or(f64::INFINITY, |item| item.margin);
        let threshold =
            if packing.fraction > 0.0 { next_margin } else { load_cost.slope(load).min(last_margin).max(next_margin) };
        let surplus: f64 = taken.iter().map(|item| item.amount * (item.margin - threshold)).sum();
        let earnings = load_cost.conjugate(threshold);
        let priced_load =
            threshold.abs() * if load_cost.has_queue() { load_cost.most } else { load.max(load_cost.most) };
        let rounding = (taken.len() + 8) as f64 * f64::EPSILON * (surplus + earnings.abs() + priced_load);
        packing.threshold = threshold;
        packing.split_value = surplus + earnings - threshold * self.assigned + rounding + FLOW_ROUNDING * priced_load;
        packing.value = packing.split_value;
        packing
    }

    /// Calls `visit` with each item of the solution and the share of it that is taken.
    pub fn for_each_taken(&mut self, packing: &Packing, mut visit: impl FnMut(&mut Item, f64)) {
        let core_end = packing.count + (64 - packing.flips.leading_zeros() as usize).saturating_sub(CORE_RADIUS);
        for (position, item) in self.items[..core_end].iter_mut().enumerate() {
            let bit = (position + CORE_RADIUS).checked_sub(packing.count);
            let flipped = bit.is_some_and(|bit| packing.flips >> bit & 1 == 1);
            if (position < packing.count) != flipped {
                visit(item, 1.0);
            }
        }
        if packing.fraction > 0.0 {
            visit(&mut self.items[packing.count], packing.fraction);
        }
    }
}

/// Insertion sort, since prices change little between steps. It gives way to a general sort if they changed much.
fn sort_nearly_sorted(items: &mut [Item]) {
    let mut shifts_left = 8 * items.len();
    for next in 1..items.len() {
        let item = items[next];
        let mut position = next;
        while position > 0 && items[position - 1].margin < item.margin {
            items[position] = items[position - 1];
            position -= 1;
        }
        items[position] = item;
        let Some(left) = shifts_left.checked_sub(next - position) else {
            return items.sort_unstable_by(|a, b| b.margin.total_cmp(&a.margin));
        };
        shifts_left = left;
    }
}
