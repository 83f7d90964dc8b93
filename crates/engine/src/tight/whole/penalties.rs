//! How much less a site earns if it must take a certain flow, or must leave it.

use super::bin::{Bin, Item, Packing};
use crate::load_cost::LoadCost;

/// The tables have at most this many steps of load, and this many entries.
const MAX_STEPS: f64 = 1024.0;
const MAX_ENTRIES: usize = 1 << 16;

/// Lower bounds on the fall of a packing's value.
#[derive(Debug, Clone, Copy)]
pub(super) struct Penalty {
    pub if_taken: f64,
    pub if_left: f64,
}

impl Penalty {
    /// From the bound for split flows, in which each item earns its margin above the threshold.
    pub fn by_threshold(item: &Item, packing: &Packing) -> Self {
        let surplus = item.amount * (item.margin - packing.threshold) * (1.0 - 1e-12);
        let spent = packing.split_value - packing.value;
        Self { if_taken: (-surplus - spent).max(0.0), if_left: (surplus - spent).max(0.0) }
    }
}

/// The best profits for every load, from the items before each item and from those after it.
/// Amounts are rounded down to steps, which can only raise a profit, and is exact for small whole numbers.
#[derive(Debug, Clone, Default)]
pub(super) struct Tables {
    /// Row i: from the first i items.
    before: Vec<f64>,
    after: Vec<f64>,
    scratch: Vec<f64>,
    pub work: u64,
}

/// `to[load]` becomes the best of `from` with and without one more item.
fn add_item(from: &[f64], steps: usize, profit: f64, to: &mut [f64]) {
    let steps = steps.min(from.len());
    to[..steps].copy_from_slice(&from[..steps]);
    for ((to, &without), &rest) in to[steps..].iter_mut().zip(&from[steps..]).zip(from) {
        *to = if rest + profit > without { rest + profit } else { without };
    }
}

/// The best way to share `steps` of load between two tables.
fn best_division(first: &[f64], second: &[f64], steps: usize) -> f64 {
    let sums = first[..=steps].iter().zip(second[..=steps].iter().rev()).map(|(a, b)| a + b);
    sums.fold(0.0, |best, sum| if sum > best { sum } else { best })
}

impl Tables {
    /// Raises `penalties`, which are in the order of the bin's items. Does nothing where the tables would be too large.
    pub fn sharpen(&mut self, bin: &Bin, load_cost: &LoadCost, packing: &Packing, penalties: &mut [Penalty]) {
        let room = bin.room(load_cost);
        if !load_cost.is_plain() || room <= 0.0 || packing.threshold <= 0.0 {
            return;
        }
        let is_whole = room < MAX_STEPS && bin.items.iter().all(|item| item.amount.fract() == 0.0);
        // A power of two, so that dividing by it is exact.
        let step = if is_whole { 1.0 } else { (room / MAX_STEPS).log2().ceil().exp2() };
        let steps_of = |amount: f64| (amount / step) as usize;
        let (items, last) = (&bin.items[..bin.ranked], steps_of(room));
        let width = last + 1;
        if (items.len() + 1) * width > MAX_ENTRIES {
            return;
        }
        self.work += (2 * items.len() * width) as u64;
        self.before.resize(self.before.len().max((items.len() + 1) * width), 0.0);
        self.before[..width].fill(0.0);
        for (index, item) in items.iter().enumerate() {
            let (from, to) = self.before[index * width..][..2 * width].split_at_mut(width);
            add_item(from, steps_of(item.amount), item.amount * item.margin, to);
        }
        let all = &self.before[items.len() * width..][..width];
        let value = packing.value - 1e-12 * packing.split_value;
        for (item, penalty) in bin.items.iter().zip(&mut *penalties).skip(items.len()) {
            let rest = last.checked_sub(steps_of(item.amount)).map_or(f64::NEG_INFINITY, |steps| all[steps]);
            penalty.if_taken = penalty.if_taken.max(value - rest - item.amount * item.margin * (1.0 - 1e-12));
        }
        self.after.clear();
        self.after.resize(width, 0.0);
        self.scratch.resize(width, 0.0);
        for (index, item) in items.iter().enumerate().rev() {
            let (before, penalty) = (&self.before[index * width..][..width], &mut penalties[index]);
            let (steps, profit) = (steps_of(item.amount), item.amount * item.margin);
            let without = best_division(before, &self.after, last);
            penalty.if_left = penalty.if_left.max(value - without);
            // If the best packing needs the item, taking it costs nothing.
            if without >= all[last] * (1.0 - 1e-12) && steps <= last {
                let with = profit + best_division(before, &self.after, last - steps);
                penalty.if_taken = penalty.if_taken.max(value - with);
            }
            add_item(&self.after, steps, profit, &mut self.scratch);
            std::mem::swap(&mut self.after, &mut self.scratch);
        }
    }
}
