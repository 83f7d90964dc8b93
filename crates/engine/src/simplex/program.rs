//! The numbers of a linear program, by row and by column.

use crate::scatter::scatter;

/// Costs are raised at random by up to this much, since ties among them would make the method stall.
const PERTURBATION: f64 = 1e-7;

#[derive(Debug, Clone)]
pub struct Row {
    /// By column, ascending.
    pub entries: Vec<(u32, f32)>,
    pub need: f64,
    /// Per unit short of the need.
    pub penalty: f64,
}

/// Entries, and the costs and penalties that matter, should be near 1.
#[derive(Debug)]
pub struct Program {
    pub rows: Vec<Row>,
    pub(super) columns: Vec<Vec<(u32, f32)>>,
    pub(super) costs: Vec<f64>,
    pub(super) needs: Vec<f64>,
}

impl Program {
    pub fn new(mut costs: Vec<f64>, rows: Vec<Row>) -> Self {
        let mut columns = vec![Vec::new(); costs.len()];
        for (index, row) in (0..).zip(&rows) {
            row.entries.iter().for_each(|&(column, entry)| columns[column as usize].push((index, entry)));
        }
        costs.iter_mut().enumerate().for_each(|(column, cost)| *cost += PERTURBATION * scatter(0, column));
        Self { needs: rows.iter().map(|row| row.need).collect(), rows, columns, costs }
    }
}
