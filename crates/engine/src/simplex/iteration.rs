//! One iteration: choose a fault of the solution, move the prices as far as that pays, and change the basis.

use super::inverse::{ZERO, add_multiple, dot};
use super::state::{NO_SLOT, Simplex, in_slots};

/// Smaller faults do not count.
const FEASIBLE: f64 = 1e-7;
/// A smaller rate of change is no pivot.
const MIN_PIVOT: f64 = 1e-7;
/// A price or a reduced cost may pass its limit by this much, for the sake of a larger pivot (Harris, 1973).
const LEEWAY: f64 = 1e-9;
/// The faults whose edges are measured anew, to find the steepest.
const MEASURED: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Column(usize),
    Row(usize),
}

/// A basic column beyond its bounds, or a row whose surplus contradicts its price.
#[derive(Clone, Copy)]
struct Fault {
    item: Item,
    /// Positive if the value or the surplus is too low.
    size: f64,
    merit: f64,
}

/// Where a column's reduced cost reaches 0, or a row's price one of its limits.
#[derive(Clone, Copy)]
struct Breakpoint {
    item: Item,
    step: f64,
    rate: f64,
}

#[derive(Default)]
pub(super) struct Scratch {
    faults: Vec<Fault>,
    /// The fault's line of the inverse, by slot, and a candidate for that.
    edge: Vec<f64>,
    other_edge: Vec<f64>,
    /// By column: how fast its reduced cost falls.
    rates: Vec<f64>,
    breakpoints: Vec<Breakpoint>,
    /// By slot: the inverse times what enters the basis.
    response: Vec<f64>,
}

impl Simplex {
    /// False if there is no fault left, or rounding leaves no way to mend one.
    pub(super) fn iterate(&mut self, scratch: &mut Scratch) -> bool {
        let Some(fault) = self.steepest_fault(scratch) else { return false };
        self.list_breakpoints(fault, scratch);
        let Some(stop) = self.pass_breakpoints(fault, &mut scratch.breakpoints) else { return false };
        let rise = stop.step * fault.size.signum();
        for (&row, rate) in self.tight.iter().zip(&scratch.edge) {
            self.prices[row as usize] -= rise * rate;
        }
        add_multiple(&mut self.reduced_costs, -stop.step, &scratch.rates);
        match fault.item {
            Item::Row(row) => self.prices[row] += rise,
            Item::Column(column) => self.set_value(column, self.values[column] + fault.size),
        }
        match stop.item {
            Item::Column(column) => self.reduced_costs[column] = 0.0,
            Item::Row(row) => self.prices[row] = if stop.rate > 0.0 { self.program.rows[row].penalty } else { 0.0 },
        }
        if stop.item != fault.item {
            self.exchange(fault.item, stop.item, scratch);
        }
        self.meet_tight_rows();
        self.work += 200 + 2 * self.edge_lengths.len() as u64;
        true
    }

    /// The largest fault for the length of its edge, which it leaves in the scratch.
    fn steepest_fault(&mut self, scratch: &mut Scratch) -> Option<Fault> {
        let columns = self.values.len();
        let key = |item: Item| match item {
            Item::Column(column) => column,
            Item::Row(row) => columns + row,
        };
        let fault =
            |item: Item, size: f64| Fault { item, size, merit: size * size / f64::from(self.edge_lengths[key(item)]) };
        scratch.faults.clear();
        for column in self.basic.iter().map(|&column| column as usize) {
            let (value, (low, high)) = (self.values[column], self.bounds[column]);
            if value < low - FEASIBLE || value > high + FEASIBLE {
                scratch.faults.push(fault(Item::Column(column), value.clamp(low, high) - value));
            }
        }
        for (row, (&surplus, &price)) in self.surpluses.iter().zip(&self.prices).enumerate() {
            if (if price > 0.0 { surplus } else { -surplus }) > FEASIBLE && self.row_slots[row] == NO_SLOT {
                scratch.faults.push(fault(Item::Row(row), -surplus));
            }
        }
        let count = scratch.faults.len().min(MEASURED);
        scratch.faults.select_nth_unstable_by(count.checked_sub(1)?, |a, b| b.merit.total_cmp(&a.merit));
        let mut best: Option<Fault> = None;
        for &fault in &scratch.faults[..count] {
            let length = self.measure(fault.item, &mut scratch.other_edge);
            self.edge_lengths[key(fault.item)] = length as f32;
            let merit = fault.size * fault.size / length;
            if best.is_none_or(|best| merit > best.merit) {
                best = Some(Fault { merit, ..fault });
                std::mem::swap(&mut scratch.edge, &mut scratch.other_edge);
            }
        }
        self.work += 10 * scratch.faults.len() as u64;
        best
    }

    /// Sets how fast the tight rows' prices fall as the item's rises. Returns the squared length of that direction.
    fn measure(&mut self, item: Item, edge: &mut Vec<f64>) -> f64 {
        match item {
            Item::Column(column) => edge.clone_from(&self.inverse.lines[self.column_slots[column] as usize]),
            Item::Row(row) => {
                edge.clear();
                edge.resize(self.tight.len(), 0.0);
                let entries = &self.program.rows[row].entries;
                for (slot, entry) in in_slots(entries, &self.column_slots) {
                    add_multiple(edge, entry, &self.inverse.lines[slot]);
                    self.work += 10 + edge.len() as u64 / 5;
                }
                self.work += 2 * entries.len() as u64;
            }
        }
        dot(edge, edge) + f64::from(matches!(item, Item::Row(_)))
    }

    fn list_breakpoints(&mut self, fault: Fault, scratch: &mut Scratch) {
        let Scratch { edge, rates, breakpoints, .. } = scratch;
        let sign = fault.size.signum();
        rates.clear();
        rates.resize(self.values.len(), 0.0);
        breakpoints.clear();
        let tight = self.tight.iter().zip(edge.iter()).map(|(&row, rate)| (row as usize, -sign * rate));
        let own = if let Item::Row(row) = fault.item { Some((row, sign)) } else { None };
        for (index, rate) in tight.chain(own).filter(|(_, rate)| rate.abs() > ZERO) {
            let (row, price) = (&self.program.rows[index], self.prices[index]);
            row.entries.iter().for_each(|&(column, entry)| rates[column as usize] += rate * f64::from(entry));
            self.work += 10 + row.entries.len() as u64;
            if rate.abs() > MIN_PIVOT {
                let room = if rate > 0.0 { row.penalty - price } else { price };
                breakpoints.push(Breakpoint { item: Item::Row(index), step: room.max(0.0) / rate.abs(), rate });
            }
        }
        for (column, &rate) in rates.iter().enumerate() {
            let (low, high) = self.bounds[column];
            let towards_zero = if self.values[column] > low { -rate } else { rate };
            if towards_zero > MIN_PIVOT && low < high && self.column_slots[column] == NO_SLOT {
                let step = (self.reduced_costs[column] / rate).max(0.0);
                breakpoints.push(Breakpoint { item: Item::Column(column), step, rate });
            }
        }
        self.work += 10 * breakpoints.len() as u64;
    }

    /// Flips columns to their other bound while the fault remains after that. Returns where the step ends.
    fn pass_breakpoints(&mut self, fault: Fault, breakpoints: &mut Vec<Breakpoint>) -> Option<Breakpoint> {
        let lenient = |point: &Breakpoint| point.step + LEEWAY / point.rate.abs();
        let is_row = |point: &&Breakpoint| matches!(point.item, Item::Row(_));
        let furthest = breakpoints.iter().filter(is_row).map(lenient).fold(f64::INFINITY, f64::min);
        breakpoints.retain(|point| point.step <= furthest);
        let mut left = fault.size.abs();
        loop {
            let nearest =
                (0..breakpoints.len()).min_by(|&a, &b| breakpoints[a].step.total_cmp(&breakpoints[b].step))?;
            left -= breakpoints[nearest].rate.abs();
            match breakpoints[nearest].item {
                Item::Column(column) if left > FEASIBLE && breakpoints.len() > 1 => {
                    let (low, high) = self.bounds[column];
                    self.set_value(column, low + high - self.values[column]);
                    breakpoints.swap_remove(nearest);
                    self.work += breakpoints.len() as u64;
                }
                _ => break,
            }
        }
        let limit = breakpoints.iter().map(lenient).fold(f64::INFINITY, f64::min);
        breakpoints
            .iter()
            .filter(|point| point.step <= limit)
            .max_by(|a, b| a.rate.abs().total_cmp(&b.rate.abs()))
            .copied()
    }

    /// The faulty column leaves the basis, or the faulty row becomes tight. The column `freed` enters, or that row goes slack.
    fn exchange(&mut self, faulty: Item, freed: Item, scratch: &mut Scratch) {
        let Scratch { edge, response, .. } = scratch;
        let entering: Vec<_> = match freed {
            Item::Column(column) => in_slots(&self.program.columns[column], &self.row_slots).collect(),
            Item::Row(row) => vec![(self.row_slots[row] as usize, 1.0)],
        };
        self.inverse.times(&entering, response);
        self.work += (entering.len() * edge.len()) as u64;
        let along: f64 = entering.iter().map(|&(slot, entry)| edge[slot] * entry).sum();
        match (faulty, freed) {
            (Item::Row(row), Item::Column(column)) => {
                let entries = &self.program.rows[row].entries;
                let corner =
                    entries.binary_search_by_key(&(column as u32), |entry| entry.0).map_or(0.0, |at| entries[at].1);
                self.inverse.lines.iter_mut().for_each(|line| line.push(0.0));
                self.inverse.lines.push(vec![0.0; edge.len() + 1]);
                (self.column_slots[column], self.row_slots[row]) = (edge.len() as u32, edge.len() as u32);
                self.basic.push(column as u32);
                self.tight.push(row as u32);
                response.push(-1.0);
                edge.push(-1.0);
                self.work += self.inverse.add_product(1.0 / (f64::from(corner) - along), response, edge);
            }
            (Item::Row(row), Item::Row(old)) => {
                let slot = std::mem::replace(&mut self.row_slots[old], NO_SLOT);
                (self.row_slots[row], self.tight[slot as usize]) = (slot, row as u32);
                edge[slot as usize] -= 1.0;
                self.work += self.inverse.add_product(-1.0 / along, response, edge);
            }
            (Item::Column(old), Item::Column(column)) => {
                let slot = std::mem::replace(&mut self.column_slots[old], NO_SLOT);
                (self.column_slots[column], self.basic[slot as usize]) = (slot, column as u32);
                response[slot as usize] -= 1.0;
                self.work += self.inverse.add_product(-1.0 / along, response, edge);
            }
            (Item::Column(column), Item::Row(row)) => {
                self.work += self.inverse.add_product(-1.0 / along, response, edge);
                self.inverse.lines.swap_remove(vacate(&mut self.basic, &mut self.column_slots, column));
                let slot = vacate(&mut self.tight, &mut self.row_slots, row);
                self.inverse.lines.iter_mut().for_each(|line| _ = line.swap_remove(slot));
            }
        }
        if let Item::Column(column) = faulty {
            // Sums have left it a hair off its bound.
            let (low, high) = self.bounds[column];
            self.values[column] = if self.values[column] - low < high - self.values[column] { low } else { high };
        }
    }
}

/// Gives a member's slot to the last member. Returns that slot.
fn vacate(members: &mut Vec<u32>, slots: &mut [u32], member: usize) -> usize {
    let slot = std::mem::replace(&mut slots[member], NO_SLOT);
    members.swap_remove(slot as usize);
    if let Some(&moved) = members.get(slot as usize) {
        slots[moved as usize] = slot;
    }
    slot as usize
}
