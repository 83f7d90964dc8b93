//! Telling the matrices that a spreadsheet model has worked out from those that hold its data.

use conloc_sheets::{Heading, is_among};

use super::assignment::Assignment;
use super::tableau::{Axis, Tableau};
use crate::chart::{Subject, subject_of_caption};

/// Constraints are sought in the first few rows.
const SAMPLE_ROWS: usize = 30;
/// Captions of a matrix that holds an answer.
const ANSWERS: &str = "decision decisions variables shipped shipment shipments assignment assignments allocation solution flow flows quantity \
                       quantities amount amounts plan";
pub(super) const RELATIONS: &str = "<= >= = ≤ ≥ < >";

impl Tableau {
    /// Row by row. An empty cell counts as 0.
    fn values(&self) -> impl Iterator<Item = f64> {
        self.places(Axis::Rows)
            .flat_map(move |row| self.places(Axis::Columns).map(move |column| self.number(Axis::Rows, row, column)))
    }

    fn number(&self, axis: Axis, position: usize, other: usize) -> f64 {
        self.cell(axis, position, other).and_then(|cell| cell.text().parse().ok()).unwrap_or(0.0)
    }

    /// Whether it holds a model's answer: by its caption, by constraints beside it, or by its numbers.
    pub fn is_an_answer(&self) -> bool {
        let is_telling = |caption: &&Heading| subject_of_caption(caption).is_some() || caption.mentions(ANSWERS);
        let says_so = self.captions().iter().find(is_telling).is_some_and(|caption| {
            !matches!(subject_of_caption(caption), Some(Subject::Money | Subject::Lengths | Subject::Times))
                && caption.mentions(ANSWERS)
        });
        let is_yes_or_no = |row: usize| {
            let mut cells = self.places(Axis::Columns).filter_map(|column| self.cell(Axis::Rows, row, column));
            cells.all(|cell| {
                cell.is_dash() || cell.text().parse().is_ok_and(|it: f64| it.abs().min((it - 1.0).abs()) < 1e-6)
            })
        };
        let meets_the_demands = |&axis: &Axis| {
            let is_met = |place: usize, demands: usize| {
                let sum: f64 = self.places(axis.other()).map(|other| self.number(axis, place, other)).sum();
                (sum - self.number(axis, place, demands)).abs() <= 1e-6 * sum
            };
            self.demands_of(axis).is_some_and(|demands| {
                self.places(axis).all(|place| is_met(place, demands)) && self.values().any(|value| value > 0.0)
            })
        };
        let has_constraints = || {
            let cells = self.block.rows.iter().take(SAMPLE_ROWS).flat_map(|row| &row.cells);
            cells.filter(|cell| is_among(&cell.1.text(), RELATIONS)).count() > 1
        };
        let ends_in_its_sum = |row: usize| {
            let sum: f64 = self.places(Axis::Columns).map(|column| self.number(Axis::Rows, row, column)).sum();
            self.places(Axis::Columns)
                .last()
                .is_some_and(|last| (self.number(Axis::Rows, row, last + 1) - sum).abs() <= 1e-6 * sum)
        };
        let signs = [has_constraints(), self.places(Axis::Rows).all(ends_in_its_sum)];
        // Both together outweigh a caption, which may have been copied from the costs.
        let needed = if matches!(self.subject(), Some(Subject::Money | Subject::Lengths)) { 2 } else { 1 };
        says_so
            || self.places(Axis::Rows).all(is_yes_or_no)
            || Axis::BOTH.iter().any(meets_the_demands)
            || signs.iter().filter(|&&sign| sign).count() >= needed && self.values().any(|value| value == 0.0)
    }

    /// Whether it is 0 just where an answer is, as the costs of that answer's shipments are.
    pub fn follows(&self, answer: &Self) -> bool {
        let zeros = |tableau: &Self| Vec::from_iter(tableau.values().map(|value| value == 0.0));
        let own = zeros(self);
        Axis::BOTH.iter().all(|&axis| self.names(axis).eq(answer.names(axis)))
            && own.contains(&true)
            && own == zeros(answer)
    }
}

impl Assignment<'_> {
    pub(super) fn skip_costs_of_answers(&mut self) {
        let answers: Vec<_> = self.matrices.iter().filter(|tableau| tableau.is_an_answer()).cloned().collect();
        let is_worked_out =
            |tableau: &Tableau| !tableau.is_an_answer() && answers.iter().any(|answer| tableau.follows(answer));
        // Where the only other matrix has those zeros, they stand for routes that do not exist.
        if self.matrices.iter().filter(|tableau| !is_worked_out(tableau)).count() > answers.len() {
            for tableau in self.matrices.extract_if(.., |tableau| is_worked_out(tableau)) {
                self.notes.note(
                    tableau.block.error(format!("{} is skipped as the costs of an answer", tableau.block.area())),
                );
            }
        }
    }
}
