//! The 0-1 knapsack, by dynamic programming outwards from the split solution (Pisinger, 1997).
//!
//! Its states are kept in a list, or in a table by load if all amounts are small whole numbers. The table has fewer
//! branches to mispredict, and is faster.

mod list;
mod outlook;
mod states;
mod table;

use list::List;
use outlook::Outlook;
use states::{State, States};
use table::Table;

use super::bin::{Bin, CORE_RADIUS, Packing};
use crate::load_cost::LoadCost;

/// The largest amount for which the table is used.
const MAX_TABLE_AMOUNT: f64 = 250.0;
/// States that cannot gain more than this share of the value are dropped, and the value is raised by as much.
const TOLERANCE: f64 = 1e-11;
/// A size that no set of flows fits loses this many times the money at stake. The cover cannot take an infinite value.
const MISFIT_LOSS: f64 = 10.0;

#[derive(Debug, Clone, Default)]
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

    /// Lowers a split packing's value to what whole flows can earn.
    pub fn make_whole(&mut self, bin: &Bin, load_cost: &LoadCost, packing: &mut Packing) {
        if packing.fraction == 0.0 {
            return;
        }
        self.work += if self.uses_table && load_cost.is_plain() {
            solve(&mut self.table, bin, load_cost, bin.room(load_cost).floor(), packing)
        } else {
            solve(&mut self.list, bin, load_cost, bin.room(load_cost), packing)
        };
    }
}

/// Returns the work done.
fn solve(states: &mut impl States, bin: &Bin, load_cost: &LoadCost, room: f64, packing: &mut Packing) -> u64 {
    let items = &bin.items[..bin.ranked];
    let mut first = State { room, profit: 0.0, flips: 0 };
    for item in &items[..packing.count] {
        first.room -= item.amount;
        first.profit += item.amount * item.margin;
    }
    let (threshold, full_load) = (packing.threshold, room + bin.assigned);
    let at_stake = packing.split_value.abs() + first.profit.abs() + threshold.abs() * full_load;
    let tolerance = TOLERANCE * at_stake;
    // The table has rounded the room down, which makes this the lower of the two.
    let split_value = if load_cost.is_plain() { first.profit + threshold * first.room } else { packing.split_value };
    // The items from `left` up to `right` have been tried both ways.
    let (mut left, mut right) = (packing.count, packing.count);
    let outlook = |left: usize, right: usize| Outlook {
        load_cost,
        full_load,
        fill_rate: items.get(right).map_or(f64::NEG_INFINITY, |item| item.margin),
        shed_rate: if left > 0 { items[left - 1].margin } else { f64::INFINITY },
        split_value,
        threshold,
        tolerance,
    };
    states.start(first, outlook(left, right).earnings(first.room, first.profit));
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
        if split_value - item.amount * (item.margin - threshold).abs() > states.best_earnings() {
            let amount = if adds { item.amount } else { -item.amount };
            states
                .branch(State { room: -amount, profit: amount * item.margin, flips: 1 << bit }, &outlook(left, right));
        }
    }
    let most = states.best_earnings().max(states.highest_bound(&outlook(left, right)));
    packing.value = packing.split_value.min(most.max(split_value - MISFIT_LOSS * at_stake) + 2.0 * tolerance);
    if states.best_earnings().is_finite() {
        packing.fraction = 0.0;
        packing.flips = states.best_flips();
    }
    5 * (right - left) as u64 + states.take_work()
}

#[cfg(test)]
mod tests {
    use super::super::bin::Item;
    use super::*;

    #[test]
    fn list_and_table_find_the_best_of_all_subsets_under_any_load_cost() {
        let mut state = 1u64;
        let mut below = |limit: u64| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            ((state >> 33) % limit) as f64
        };
        for round in 0..3000 {
            let unit = if round % 2 == 0 { 1.0 } else { 0.37 };
            let amounts: Vec<_> = (0..10).map(|_| unit * (1.0 + below(30))).collect();
            let prices: Vec<_> = (0..10).map(|_| 0.1 * below(40) - 0.5).collect();
            let item = |(flow, &amount)| Item { flow, amount, unit_cost: 0.0, margin: 0.0, taken: 0.0 };
            let mut bin = Bin { items: amounts.iter().enumerate().map(item).collect(), ranked: 0, assigned: 3.0 };
            let capacity = 3.0 + unit * (0.5 + below(120));
            let mut operation = conloc_model::Operation::default();
            operation.waiting_cost = if round % 3 == 0 { 0.5 + below(20) } else { 0.0 };
            let least = if round % 5 < 2 { (0.01 * below(90) * capacity).min(amounts.iter().sum()) } else { 0.0 };
            let load_cost = LoadCost::new(capacity, least, operation);
            bin.price(&prices, least > 0.0);
            let mut packing = bin.pack_split(&load_cost);
            Knapsack::new(&amounts).make_whole(&bin, &load_cost, &mut packing);

            let total = |set: u32, each: &dyn Fn(usize) -> f64| -> f64 {
                (0..10).filter(|flow| set >> flow & 1 == 1).map(each).sum()
            };
            let load = |set: u32| 3.0 + total(set, &|flow| amounts[flow]);
            let profit = |set: u32| total(set, &|flow| amounts[flow] * prices[flow]) - load_cost.value(load(set));
            let fits = |&set: &u32| (least * (1.0 - 1e-12)..=load_cost.most).contains(&load(set));
            let Some(best) = (0..1 << 10).filter(fits).map(profit).reduce(f64::max) else { continue };
            assert!((0.0..1e-6).contains(&(packing.value - best)), "round {round}: {} for {best}", packing.value);
            let mut taken = 0;
            bin.clone().for_each_taken(&packing, |item, _| taken |= 1 << item.flow);
            assert!(fits(&taken) && (profit(taken) - best).abs() < 1e-6, "round {round}");
        }
    }
}
