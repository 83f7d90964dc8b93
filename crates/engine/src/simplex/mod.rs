//! A dual simplex method for linear programs with soft rows:
//!
//! minimise Σ cost_j y_j + Σ penalty_r max(0, need_r - Σ a_rj y_j), with each y_j within its bounds.
//!
//! A row's price lies between 0 and its penalty. Only the rows that are met exactly, and as many columns, form the basis,
//! so it stays small however many rows there are. Nothing here is exact: its prices are only a guess for a certified bound.

mod inverse;
mod iteration;
mod program;
mod state;

pub use program::{Program, Row};
pub use state::{Basis, Simplex};

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::{Clock, scatter};

    /// A solution and prices of equal value are both optimal.
    #[test]
    fn it_closes_the_duality_gap_cold_and_warm() {
        for seed in 0..400 {
            let mut draws = 0;
            let mut below = |limit: usize| {
                draws += 1;
                (scatter(seed, draws) * limit as f64) as usize
            };
            let columns = 2 + below(25);
            let costs: Vec<_> = (0..columns).map(|_| below(6) as f64).collect();
            let mut rows = Vec::new();
            for _ in 0..1 + below(40) {
                let entries = (0..columns as u32).filter(|_| below(4) == 0).map(|column| (column, 1.0)).collect();
                rows.push(Row { entries, need: 1.0, penalty: [1.0, 3.0, 1e3][below(3)] });
            }
            let all = (0..columns as u32).map(|column| (column, -1.0)).collect();
            rows.push(Row { entries: all, need: -(below(8) as f64), penalty: 1e3 });
            let program = Arc::new(Program::new(costs.clone(), rows));
            let mut simplex = Simplex::new(program.clone());
            for round in 0..4 {
                let bounds: Vec<_> =
                    (0..columns).map(|_| [(0.0, 0.0), (1.0, 1.0), (0.0, 1.0)][below(9).min(2)]).collect();
                if round == 2 {
                    simplex.load(&simplex.basis());
                }
                simplex.restrict(|column| bounds[column]);
                let value = simplex.solve(f64::INFINITY, usize::MAX, &Clock::unlimited());
                let within = |column: usize| simplex.values[column].clamp(bounds[column].0, bounds[column].1);
                let shortfall = |row: &Row| {
                    row.need - row.entries.iter().map(|&(j, a)| f64::from(a) * within(j as usize)).sum::<f64>()
                };
                let primal = (0..columns).map(|column| costs[column] * within(column)).sum::<f64>()
                    + program.rows.iter().map(|row| row.penalty * shortfall(row).max(0.0)).sum::<f64>();
                let (mut reduced, mut dual) = (costs.clone(), 0.0);
                for (row, price) in program.rows.iter().zip(&simplex.prices) {
                    let price = price.clamp(0.0, row.penalty);
                    row.entries
                        .iter()
                        .for_each(|&(column, entry)| reduced[column as usize] -= f64::from(entry) * price);
                    dual += row.need * price;
                }
                dual +=
                    reduced.iter().zip(&bounds).map(|(cost, (low, high))| (cost * low).min(cost * high)).sum::<f64>();
                assert!(
                    (primal - dual).abs() < 1e-4 && (value - dual).abs() < 1e-4,
                    "seed {seed}: {primal}, {dual}, {value}"
                );
            }
        }
    }
}
