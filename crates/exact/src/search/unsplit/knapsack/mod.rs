//! The 0-1 knapsack, by dynamic programming outwards from the split solution (Pisinger, 1997).
//!
//! Its states are kept in a list, or in a table by load if all amounts are small whole numbers. The table has fewer
//! branches to mispredict, and is faster.

mod list;
mod states;
mod table;

use conloc_engine::LoadCost;
use list::List;
use states::{Outlook, State, States};
use table::Table;

use super::bin::{Bin, CORE_RADIUS, Packing};

/// The largest amount for which the table is used.
const MAX_TABLE_AMOUNT: f64 = 250.0;
/// States that cannot gain more than this share of the value are dropped, and the value is raised by as much.
const TOLERANCE: f64 = 1e-11;

#[derive(Debug, Default)]
pub(super) struct Knapsack {
    list: List,
    table: Table,
    uses_table: bool,
    pub work: u64,
}

impl Knapsack {
    /// For items with these amounts.
    pub fn new(amounts: &[f64]) -> Self {
        let uses_table = amounts.iter().all(|&amount| amount.fract() == 0.0 && amount <= MAX_TABLE_AMOUNT);
        Self { uses_table, ..Self::default() }
    }

    /// Lowers a split packing's value to what whole flows can earn. With a queue it stays as it is, and a least load is ignored.
    pub fn make_whole(&mut self, bin: &Bin, load_cost: &LoadCost, packing: &mut Packing) {
        if packing.fraction == 0.0 || packing.threshold <= 0.0 || load_cost.has_queue() {
            return;
        }
        self.work += if self.uses_table {
            solve(&mut self.table, bin, bin.room(load_cost).floor(), packing)
        } else {
            solve(&mut self.list, bin, bin.room(load_cost), packing)
        };
    }
}

/// Returns the work done.
fn solve(states: &mut impl States, bin: &Bin, room: f64, packing: &mut Packing) -> u64 {
    let items = &bin.items[..bin.items[..bin.ranked].partition_point(|item| item.margin > 0.0)];
    let mut first = State { room, profit: 0.0, flips: 0 };
    for item in &items[..packing.count] {
        first.room -= item.amount;
        first.profit += item.amount * item.margin;
    }
    states.start(first);
    let threshold = packing.threshold;
    let tolerance = TOLERANCE * (packing.split_value + threshold * (room + bin.assigned));
    let split_value = first.profit + threshold * first.room;
    // The items from `left` up to `right` have been tried both ways.
    let (mut left, mut right) = (packing.count, packing.count);
    let outlook = |left: usize, right: usize| Outlook {
        fill_rate: items.get(right).map_or(0.0, |item| item.margin),
        shed_rate: if left > 0 { items[left - 1].margin } else { f64::INFINITY },
        split_value,
        threshold,
        tolerance,
    };
    while states.can_go_on() {
        let adds = right < items.len() && (left == 0 || right - packing.count <= packing.count - left);
        let position = if adds { right } else { left.wrapping_sub(1) };
        let bit = position.wrapping_add(CORE_RADIUS).wrapping_sub(packing.count);
        if position >= items.len() || bit >= 2 * CORE_RADIUS {
            break;
        }
        right += usize::from(adds);
        left -= usize::from(!adds);
        let item = &items[position];
        if split_value - item.amount * (item.margin - threshold).abs() > states.best_profit() {
            let amount = if adds { item.amount } else { -item.amount };
            states.branch(State { room: -amount, profit: amount * item.margin, flips: 1 << bit }, outlook(left, right));
        }
    }
    let most = states.best_profit().max(states.highest_bound(outlook(left, right)));
    packing.value = packing.split_value.min(most + 2.0 * tolerance);
    packing.fraction = 0.0;
    packing.flips = states.best_flips();
    5 * (right - left) as u64 + states.take_work()
}

#[cfg(test)]
mod tests {
    use super::super::bin::Item;
    use super::*;

    #[test]
    fn list_and_table_find_the_best_of_all_subsets() {
        let mut state = 1u64;
        let mut below = |limit: u64| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            ((state >> 33) % limit) as f64
        };
        for round in 0..600 {
            let unit = if round % 2 == 0 { 1.0 } else { 0.37 };
            let amounts: Vec<_> = (0..10).map(|_| unit * (1.0 + below(30))).collect();
            let prices: Vec<_> = (0..10).map(|_| 0.1 * below(40) - 0.5).collect();
            let item = |(flow, &amount)| Item { flow, amount, unit_cost: 0.0, margin: 0.0, taken: 0.0 };
            let mut bin = Bin { items: amounts.iter().enumerate().map(item).collect(), ranked: 0, assigned: 3.0 };
            let load_cost = LoadCost::up_to(3.0 + unit * (0.5 + below(120)));
            bin.price(&prices, false);
            let mut packing = bin.pack_split(&load_cost);
            Knapsack::new(&amounts).make_whole(&bin, &load_cost, &mut packing);

            let total =
                |set: u32, each: &dyn Fn(usize) -> f64| (0..10).filter(|flow| set >> flow & 1 == 1).map(each).sum();
            let profit = |set: u32| -> f64 { total(set, &|flow| amounts[flow] * prices[flow]) };
            let fits = |&set: &u32| total(set, &|flow| amounts[flow]) <= bin.room(&load_cost);
            let best = (0..1 << 10).filter(fits).map(profit).fold(0.0, f64::max);
            assert!((0.0..1e-6).contains(&(packing.value - best)), "round {round}: {} for {best}", packing.value);
            let mut taken = 0;
            bin.clone().for_each_taken(&packing, |item, _| taken |= 1 << item.flow);
            assert!(fits(&taken) && (profit(taken) - best).abs() < 1e-6, "round {round}");
        }
    }
}
