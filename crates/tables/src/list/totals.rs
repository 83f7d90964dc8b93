//! Rows that only add up others.

use std::collections::{HashMap, HashSet};

use conloc_sheets::{Cell, Choice, Notes, Row};

use super::opened::List;
use super::record::Record;
use crate::names::Names;
use crate::numbers::is_number;
use crate::vocabulary::{Holds, is_total, mentions_a_total};

/// Printed sums are often rounded.
const ROUNDING: f64 = 0.001;

impl<'a> List<'a> {
    /// "Total" in place of the names. Anything that could be a real record is not.
    pub(super) fn is_labelled_totals(&self, row: &'a Row) -> bool {
        let words = || self.labels(row).filter(|cell| !is_number(cell));
        let says_total = |cell: &Cell| matches!(cell, Cell::Text(text) if is_total(text) || text.split(' ').next().is_some_and(|word| word.eq_ignore_ascii_case("subtotal")));
        let is_numbered = self.labels(row).any(is_number);
        row.cells.iter().any(|cell| says_total(&cell.1))
            && words().all(says_total)
            && (!is_numbered || words().count() > 0)
    }

    fn value(&self, row: &Row, position: usize) -> Option<f64> {
        self.fields.notation.read(row.cell(position)?).ok()
    }

    /// Of the rows that are left: those that speak of a total and add up others, and a last one of bare sums.
    pub(super) fn set_totals_aside(&mut self, known: &[&Names], notes: &mut Notes) {
        let (sheet, sums) = (self.sheet(), self.subtotals(known, notes));
        for (row, _) in self.rows.iter().zip(&sums).filter(|(_, is_sum)| **is_sum) {
            notes.note(sheet.row_error(row, "skipped as a row of totals"));
        }
        self.rows = self.rows.iter().zip(sums).filter(|(_, is_sum)| !is_sum).map(|(row, _)| *row).collect();
        if let Some(sums) = self.rows.last().filter(|_| self.ends_in_bare_sums()) {
            let note = "skipped as a row of totals: it has no name, and holds the sums of the rows above";
            notes.note(sheet.row_error(sums, note));
            self.rows.pop();
        }
    }

    /// By row. One that speaks of a total holds a sum if it lacks a name, or adds up its neighbours or the rows that share its other labels.
    fn subtotals(&self, known: &[&Names], notes: &mut Notes) -> Vec<bool> {
        let is_place =
            |cell: &Cell| known.iter().any(|names| names.kind != "place" && names.find(&cell.text()).is_some());
        let speaks_of_a_total =
            |cell: &&Cell| matches!(cell, Cell::Text(text) if mentions_a_total(text)) && !is_place(cell);
        let suspects: Vec<_> = self.rows.iter().map(|row| self.labels(row).find(speaks_of_a_total)).collect();
        let amounts = self.positions().find(|(field, _)| field.holds == Holds::Goods);
        let (Some((_, position)), true) = (amounts, suspects.iter().any(Option::is_some)) else {
            return vec![false; self.rows.len()];
        };
        let amount = |index: usize| self.value(self.rows[index], position).unwrap_or(0.0);
        let mut groups = HashMap::new();
        let mut sum_of_group = |row: &'a Row| {
            let labels = self.positions().filter(|(field, _)| !field.is_numeric()).map(|(_, position)| position);
            let shared: Vec<_> = labels.filter(|&at| !row.cell(at).as_ref().is_some_and(speaks_of_a_total)).collect();
            let key = |row: &Row| Vec::from_iter(shared.iter().map(|&at| row.cell(at).map(Cell::text)));
            let sums: &HashMap<_, f64> = groups.entry(shared.clone()).or_insert_with(|| {
                let mut sums = HashMap::new();
                for index in (0..self.rows.len()).filter(|&index| suspects[index].is_none()) {
                    *sums.entry(key(self.rows[index])).or_default() += amount(index);
                }
                sums
            });
            sums.get(&key(row)).copied()
        };
        let (mut is_sum, mut doubted) = (vec![false; self.rows.len()], HashSet::new());
        for (index, label) in suspects.iter().enumerate().filter_map(|(index, label)| Some((index, (*label)?))) {
            let (row, is_plain) = (self.rows[index], |other: &usize| suspects[*other].is_none());
            let above = (0..index).rev().take_while(is_plain).map(amount).reduce(|a, b| a + b);
            let below = (index + 1..self.rows.len()).take_while(is_plain).map(amount).reduce(|a, b| a + b);
            let adds_up = |sum: f64| (sum - amount(index)).abs() <= ROUNDING * sum;
            let lacks_a_name = self.cells(row).any(|(field, cell)| field.holds == Holds::Names && cell.is_none());
            is_sum[index] = lacks_a_name || [above, below, sum_of_group(row)].into_iter().flatten().any(adds_up);
            if !is_sum[index] && is_total(&label.text()) && doubted.insert(label.text()) {
                let cause = format!("{} counts like any other row, since it is not the sum of others", label.quoted());
                let skip = Choice::new(self.table().skip_flag(&label.text()), "such rows are totals");
                notes.warn(self.sheet().row_error(row, cause).asking([skip]));
            }
        }
        is_sum
    }

    /// Taken for a record, such a row would offer a size that does not exist.
    fn ends_in_bare_sums(&self) -> bool {
        let Some((last, above)) = self.rows.split_last() else { return false };
        let has_words = |row: &Row| row.cells.iter().any(|cell| !is_number(&cell.1));
        let is_sum = |(_, position)| {
            let sum: f64 = above.iter().filter_map(|row| self.value(row, position)).sum();
            self.value(last, position).is_none_or(|stated| (stated - sum).abs() <= 1e-9 * sum.abs())
        };
        let record = Record { fields: &self.fields, row: last, index: above.len(), size: 0 };
        let unnamed = self.positions().all(|(column, _)| column.is_numeric() || record.cell(column).is_none());
        unnamed
            && !has_words(last)
            && above.iter().filter(|row| has_words(row)).count() > 1
            && self.positions().all(is_sum)
    }
}
