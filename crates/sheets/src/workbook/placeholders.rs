//! Tells a formula's result of 0 from the 0 that a program stores because it cannot calculate.

use super::arithmetic::Calculator;
use super::book::{Book, NOT_CALCULATED};

/// Makes every result of 0 or empty text unusable if the workbook was not calculated. One placeholder is enough to
/// doubt them all, since the others may be derived from it.
pub(super) fn mark(book: &mut Book) {
    if !holds_placeholders(book) {
        return;
    }
    for zero in &book.zero_results {
        book.grids[zero.grid].cells.push((zero.position, NOT_CALCULATED));
    }
    for grid in &mut book.grids {
        // What was added last must come first to stay.
        grid.cells.reverse();
        grid.put_in_order();
    }
}

fn holds_placeholders(book: &Book) -> bool {
    let mut calculator = Calculator::new(&book.grids);
    let mut all_confirmed = true;
    for zero in &book.zero_results {
        match calculator.value(&zero.formula, zero.grid) {
            Some(0.0) => all_confirmed &= book.grids[zero.grid].cell(zero.position).is_some(),
            Some(_) if !book.rounds_results => return true,
            _ => all_confirmed = false,
        }
    }
    book.may_be_uncalculated && !book.has_other_results && !all_confirmed
}
