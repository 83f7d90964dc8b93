//! What one site can earn in one scenario from whole flows, at given prices.

use conloc_engine::{FLOW_ROUNDING, LoadCost};

/// The dynamic program changes only this many items on each side of the first that does not fit.
const CORE_RADIUS: usize = 32;
/// With more states than this it stops, and its highest open bound is the answer.
const MAX_STATES: usize = 200;
/// States that cannot gain more than this share of the value are dropped, and the value is raised by as much.
const TOLERANCE: f64 = 1e-11;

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
    count: usize,
    fraction: f64,
    /// Bit `CORE_RADIUS` stands for the item at `count`.
    flips: u64,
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

#[derive(Debug, Clone, Copy)]
struct State {
    /// Negative if overfull.
    room: f64,
    profit: f64,
    flips: u64,
}

/// The 0-1 knapsack, by dynamic programming outwards from the split solution (Pisinger, 1997).
#[derive(Debug, Default)]
pub(super) struct Knapsack {
    /// From most room to least, each with more profit than the last.
    states: Vec<State>,
    merged: Vec<State>,
    pub work: u64,
}

impl Knapsack {
    /// Lowers a split packing's value to what whole flows can earn. With a queue it stays as it is, and a least load is ignored.
    pub fn make_whole(&mut self, bin: &Bin, load_cost: &LoadCost, packing: &mut Packing) {
        if packing.fraction == 0.0 || packing.threshold <= 0.0 || load_cost.has_queue() {
            return;
        }
        let items = &bin.items[..bin.items[..bin.ranked].partition_point(|item| item.margin > 0.0)];
        let mut best = State { room: bin.room(load_cost), profit: 0.0, flips: 0 };
        for item in &items[..packing.count] {
            best.room -= item.amount;
            best.profit += item.amount * item.margin;
        }
        let tolerance = TOLERANCE * (packing.split_value + packing.threshold * load_cost.most);
        self.states.clear();
        self.states.push(best);
        // The items from `left` up to `right` have been tried both ways.
        let (mut left, mut right) = (packing.count, packing.count);
        let mut open_bound = packing.split_value;
        while !self.states.is_empty() && self.states.len() <= MAX_STATES {
            let adds = right < items.len() && (left == 0 || right - packing.count <= packing.count - left);
            let position = if adds { right } else { left.wrapping_sub(1) };
            let bit = position.wrapping_add(CORE_RADIUS).wrapping_sub(packing.count);
            if position >= items.len() || bit >= 2 * CORE_RADIUS {
                break;
            }
            if adds {
                right += 1
            } else {
                left -= 1
            }
            let item = &items[position];
            self.work += 5;
            if packing.split_value - item.amount * (item.margin - packing.threshold).abs() <= best.profit {
                continue;
            }
            let amount = if adds { item.amount } else { -item.amount };
            let change = State { room: -amount, profit: amount * item.margin, flips: 1 << bit };
            let fill_rate = items.get(right).map_or(0.0, |item| item.margin);
            let shed_rate = if left > 0 { items[left - 1].margin } else { f64::INFINITY };
            let bound =
                |state: &State| state.profit + state.room * if state.room >= 0.0 { fill_rate } else { shed_rate };
            open_bound = self.merge(change, bound, tolerance, &mut best);
        }
        let finished = self.states.is_empty() || (left == 0 && right == items.len());
        let most = if finished { best.profit } else { open_bound.max(best.profit) };
        packing.value = packing.split_value.min(most + 2.0 * tolerance);
        packing.fraction = 0.0;
        packing.flips = best.flips;
    }

    /// Adds each state's changed twin, and keeps the states that may beat `best`. Returns their highest bound.
    fn merge(&mut self, change: State, bound: impl Fn(&State) -> f64, tolerance: f64, best: &mut State) -> f64 {
        let states = &self.states[..];
        self.merged.clear();
        self.work += 12 * states.len() as u64;
        let (mut kept, mut changed) = (0, 0);
        let mut most_profit = f64::NEG_INFINITY;
        let mut highest_bound = f64::NEG_INFINITY;
        while kept < states.len() || changed < states.len() {
            let takes_kept = changed == states.len()
                || (kept < states.len() && states[kept].room >= states[changed].room + change.room);
            let state = if takes_kept {
                kept += 1;
                states[kept - 1]
            } else {
                let State { room, profit, flips } = states[changed];
                changed += 1;
                State { room: room + change.room, profit: profit + change.profit, flips: flips | change.flips }
            };
            if state.profit <= most_profit {
                continue;
            }
            most_profit = state.profit;
            if state.room >= 0.0 && state.profit > best.profit {
                *best = state;
            }
            let bound = bound(&state);
            if bound > best.profit + tolerance {
                highest_bound = if bound > highest_bound { bound } else { highest_bound };
                if self.merged.last().is_some_and(|last| last.room == state.room) {
                    self.merged.pop();
                }
                self.merged.push(state);
            }
        }
        std::mem::swap(&mut self.states, &mut self.merged);
        highest_bound
    }
}
