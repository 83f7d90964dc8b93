//! The inverse of the basis, dense. It has a line for each basic column, and in each line an entry for each tight row.

use crate::tight::vectorised;

/// Smaller numbers are rounding.
pub(super) const ZERO: f64 = 1e-11;
const MIN_PIVOT: f64 = 1e-8;

vectorised! {
    pub(super) fn add_multiple(to: &mut [f64], factor: f64, from: &[f64]) {
        to.iter_mut().zip(from).for_each(|(to, from)| *to += factor * from);
    }
}

vectorised! {
    pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
        let ((a_runs, a_rest), (b_runs, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
        let mut sums = [0.0; 8];
        for (a, b) in a_runs.iter().zip(b_runs) {
            sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
        }
        std::hint::black_box(sums).iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
    }
}

#[derive(Debug, Default)]
pub(super) struct Inverse {
    pub lines: Vec<Vec<f64>>,
}

/// By hand, since the derived `clone_from` would allocate every line.
impl Clone for Inverse {
    fn clone(&self) -> Self {
        Self { lines: self.lines.clone() }
    }

    fn clone_from(&mut self, other: &Self) {
        self.lines.clone_from(&other.lines);
    }
}

impl Inverse {
    /// Of a square matrix, by Gauss-Jordan elimination. `None` if it is singular. Also returns the work done.
    pub fn of(mut lines: Vec<Vec<f64>>) -> (Option<Self>, u64) {
        let size = lines.len();
        let (mut swaps, mut work) = (Vec::with_capacity(size), 4 * (size * size) as u64);
        for step in 0..size {
            let largest = (step..size).max_by(|&a, &b| lines[a][step].abs().total_cmp(&lines[b][step].abs()));
            let Some(chosen) = largest.filter(|&line| lines[line][step].abs() > MIN_PIVOT) else { return (None, work) };
            lines.swap(step, chosen);
            swaps.push(chosen);
            let mut pivot_line = std::mem::take(&mut lines[step]);
            let pivot = std::mem::replace(&mut pivot_line[step], 1.0);
            pivot_line.iter_mut().for_each(|entry| *entry /= pivot);
            for line in lines.iter_mut().filter(|line| line.get(step).is_some_and(|entry| entry.abs() > ZERO)) {
                let factor = std::mem::take(&mut line[step]);
                add_multiple(line, -factor, &pivot_line);
                work += size as u64 / 6;
            }
            lines[step] = pivot_line;
        }
        for line in &mut lines {
            swaps.iter().enumerate().rev().for_each(|(step, &chosen)| line.swap(step, chosen));
        }
        (Some(Self { lines }), work)
    }

    /// The inverse times a sparse vector.
    pub fn times(&self, vector: &[(usize, f64)], product: &mut Vec<f64>) {
        product.clear();
        product
            .extend(self.lines.iter().map(|line| vector.iter().map(|&(slot, entry)| line[slot] * entry).sum::<f64>()));
    }

    /// Adds `factor` times the outer product. Returns the work done.
    pub fn add_product(&mut self, factor: f64, by_line: &[f64], by_entry: &[f64]) -> u64 {
        let mut work = 0;
        for (line, &weight) in self.lines.iter_mut().zip(by_line).filter(|(_, weight)| weight.abs() > ZERO) {
            add_multiple(line, factor * weight, by_entry);
            work += 5 + by_entry.len() as u64 / 5;
        }
        work
    }
}
