//! A basis with its solution and prices. Its prices are always feasible, so every basis is a warm start for any bounds.

use std::sync::Arc;

use super::inverse::{Inverse, ZERO, dot};
use super::program::Program;
use crate::clock::Clock;

/// The inverse is computed afresh after this many changes.
const PIVOTS_PER_INVERSION: usize = 1000;
pub(super) const NO_SLOT: u32 = u32::MAX;

/// Enough to set a [`Simplex`] up again.
#[derive(Debug, Clone, Default)]
pub struct Basis {
    columns: Vec<u32>,
    tight_rows: Vec<u32>,
    /// Those that are priced at their penalty.
    short_rows: Vec<u32>,
}

impl Basis {
    pub fn bytes(&self) -> usize {
        size_of::<u32>() * (self.columns.len() + self.tight_rows.len() + self.short_rows.len())
    }
}

#[derive(Debug, Clone)]
pub struct Simplex {
    pub program: Arc<Program>,
    /// By column.
    pub values: Vec<f64>,
    pub(super) bounds: Vec<(f64, f64)>,
    pub(super) reduced_costs: Vec<f64>,
    /// By row. A surplus is by how much its need is passed.
    pub prices: Vec<f64>,
    pub(super) surpluses: Vec<f64>,
    /// The basis by slot, and the slots by column and by row.
    pub(super) basic: Vec<u32>,
    pub(super) tight: Vec<u32>,
    pub(super) column_slots: Vec<u32>,
    pub(super) row_slots: Vec<u32>,
    pub(super) inverse: Inverse,
    /// By column and then by row: the squared length of its edge when that was last computed.
    pub(super) edge_lengths: Vec<f32>,
    pivots: usize,
    pub(super) work: u64,
}

impl Simplex {
    pub fn new(program: Arc<Program>) -> Self {
        let (columns, rows) = (program.columns.len(), program.rows.len());
        Self {
            values: vec![0.0; columns],
            bounds: vec![(0.0, 1.0); columns],
            reduced_costs: program.costs.clone(),
            prices: vec![0.0; rows],
            surpluses: program.rows.iter().map(|row| -row.need).collect(),
            basic: Vec::new(),
            tight: Vec::new(),
            column_slots: vec![NO_SLOT; columns],
            row_slots: vec![NO_SLOT; rows],
            inverse: Inverse::default(),
            edge_lengths: vec![1.0; columns + rows],
            pivots: 0,
            work: 0,
            program,
        }
    }

    pub fn basis(&self) -> Basis {
        let is_short = |&row: &u32| self.row_slots[row as usize] == NO_SLOT && self.prices[row as usize] > 0.0;
        let short_rows = (0..self.prices.len() as u32).filter(is_short).collect();
        Basis { columns: self.basic.clone(), tight_rows: self.tight.clone(), short_rows }
    }

    /// The work of a copy.
    pub fn size(&self) -> u64 {
        (self.basic.len().pow(2) / 3 + 2 * self.edge_lengths.len()) as u64
    }

    /// Computes everything afresh for this basis. If rounding has spoilt it, the empty basis takes its place.
    pub fn load(&mut self, basis: &Basis) {
        let program = self.program.clone();
        (self.basic, self.tight, self.pivots) = (basis.columns.clone(), basis.tight_rows.clone(), 0);
        self.column_slots.fill(NO_SLOT);
        self.row_slots.fill(NO_SLOT);
        (0..).zip(&self.basic).for_each(|(slot, &column)| self.column_slots[column as usize] = slot);
        (0..).zip(&self.tight).for_each(|(slot, &row)| self.row_slots[row as usize] = slot);
        let mut matrix = vec![vec![0.0; self.basic.len()]; self.basic.len()];
        for (line, &row) in matrix.iter_mut().zip(&self.tight) {
            in_slots(&program.rows[row as usize].entries, &self.column_slots)
                .for_each(|(slot, entry)| line[slot] = entry);
        }
        let (inverse, work) = Inverse::of(matrix);
        self.work += work + 4 * program.rows.iter().map(|row| row.entries.len() as u64).sum::<u64>();
        let Some(inverse) = inverse else { return self.load(&Basis::default()) };
        self.inverse = inverse;

        self.prices.fill(0.0);
        self.reduced_costs.clone_from(&program.costs);
        basis.short_rows.iter().for_each(|&row| self.raise_price(row as usize, program.rows[row as usize].penalty));
        let mut by_slot = vec![0.0; self.basic.len()];
        for (line, &column) in self.inverse.lines.iter().zip(&self.basic) {
            super::inverse::add_multiple(&mut by_slot, self.reduced_costs[column as usize], line);
        }
        basis.tight_rows.iter().zip(by_slot).for_each(|(&row, price)| self.raise_price(row as usize, price));
        for (surplus, row) in self.surpluses.iter_mut().zip(&program.rows) {
            let terms = row.entries.iter().map(|&(column, entry)| f64::from(entry) * self.values[column as usize]);
            *surplus = terms.sum::<f64>() - row.need;
        }
        self.settle();
    }

    fn raise_price(&mut self, row: usize, rise: f64) {
        self.prices[row] += rise;
        for &(column, entry) in &self.program.rows[row].entries {
            self.reduced_costs[column as usize] -= rise * f64::from(entry);
        }
    }

    pub fn restrict(&mut self, bounds: impl Fn(usize) -> (f64, f64)) {
        self.bounds.iter_mut().enumerate().for_each(|(column, old)| *old = bounds(column));
        self.work += 4 * self.edge_lengths.len() as u64;
        self.settle();
    }

    /// Puts each column outside the basis at the bound that its reduced cost favours.
    fn settle(&mut self) {
        for column in 0..self.values.len() {
            let ((low, high), cost) = (self.bounds[column], self.reduced_costs[column]);
            if self.column_slots[column] == NO_SLOT {
                let is_high = if cost.abs() > ZERO { cost < 0.0 } else { self.values[column] >= high };
                self.set_value(column, if is_high { high } else { low });
            }
        }
        self.meet_tight_rows();
    }

    pub(super) fn set_value(&mut self, column: usize, value: f64) {
        let change = value - std::mem::replace(&mut self.values[column], value);
        if change != 0.0 {
            let entries = &self.program.columns[column];
            entries.iter().for_each(|&(row, entry)| self.surpluses[row as usize] += change * f64::from(entry));
            self.work += 5 + entries.len() as u64;
        }
    }

    /// Moves the basic columns so that the tight rows have no surplus.
    pub(super) fn meet_tight_rows(&mut self) {
        let surpluses: Vec<_> = self.tight.iter().map(|&row| self.surpluses[row as usize]).collect();
        let missed: Vec<_> =
            surpluses.iter().copied().enumerate().filter(|(_, surplus)| surplus.abs() > ZERO).collect();
        let mut changes = Vec::new();
        if missed.len() * 8 < surpluses.len() {
            self.inverse.times(&missed, &mut changes);
        } else {
            changes.extend(self.inverse.lines.iter().map(|line| dot(line, &surpluses)));
        }
        self.work += (surpluses.len() * (3 + missed.len().min(surpluses.len() / 8))) as u64;
        for (slot, change) in changes.into_iter().enumerate().filter(|(_, change)| change.abs() > 0.01 * ZERO) {
            let column = self.basic[slot] as usize;
            self.set_value(column, self.values[column] - change);
        }
    }

    /// That of the prices, and so about a lower bound.
    fn value(&self) -> f64 {
        dot(&self.prices, &self.program.needs) + dot(&self.reduced_costs, &self.values)
    }

    /// Stops at the optimum, once the value reaches `goal`, or after so many iterations. Returns the value.
    pub fn solve(&mut self, goal: f64, iterations: usize, clock: &Clock) -> f64 {
        self.iterate_towards(goal, iterations, clock);
        self.value()
    }

    /// True if it ended before that, at the optimum or for lack of time.
    pub fn iterate_up_to(&mut self, iterations: usize, clock: &Clock) -> bool {
        self.iterate_towards(f64::INFINITY, iterations, clock)
    }

    fn iterate_towards(&mut self, goal: f64, iterations: usize, clock: &Clock) -> bool {
        let mut scratch = super::iteration::Scratch::default();
        for iteration in 0..iterations {
            if self.pivots >= PIVOTS_PER_INVERSION.max(4 * self.basic.len()) {
                self.load(&self.basis());
            }
            let stops = iteration % 4 == 0 && (self.value() >= goal || clock.expired());
            let has_ended = stops || !self.iterate(&mut scratch);
            clock.spend(std::mem::take(&mut self.work));
            if has_ended {
                return true;
            }
            self.pivots += 1;
        }
        false
    }
}

/// The entries that lie in the basis, by their slots.
pub(super) fn in_slots<'e>(entries: &'e [(u32, f32)], slots: &'e [u32]) -> impl Iterator<Item = (usize, f64)> + 'e {
    let placed = entries.iter().map(|&(index, entry)| (slots[index as usize], entry));
    placed.filter(|&(slot, _)| slot != NO_SLOT).map(|(slot, entry)| (slot as usize, entry.into()))
}
