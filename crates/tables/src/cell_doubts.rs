//! Cells of one column or chart that do not go together.

use conloc_sheets::{Cell, Choice, InputError, Notes, Row, Sheet};

use crate::numbers::Notation;
use crate::settings::PlantSettings;
use crate::table::Table;

/// A number that lost its decimal mark is at least this many times as large as those that kept theirs.
const OUT_OF_LINE: f64 = 10.0;

/// The numbers of one field, each as its row and column.
pub(crate) struct Numbers<'a> {
    pub sheet: &'a Sheet,
    pub table: Table,
    pub field: &'static str,
    pub cells: Vec<(&'a Row, usize)>,
}

impl Numbers<'_> {
    pub fn refuse_mixed_currencies(&self, settings: &PlantSettings) -> Result<(), InputError> {
        let mut priced = self.cells.iter().filter_map(|&(row, column)| Some((row, column, row.currency(column)?)));
        let Some((.., first)) = priced.next().filter(|_| settings.scale(self.table, self.field).is_none()) else {
            return Ok(());
        };
        let Some((row, column, other)) = priced.find(|(.., other)| *other != first) else { return Ok(()) };
        let cause =
            format!("this {} is in {other}, but an earlier one in {first}; bring them to one currency", self.field);
        let alike =
            Choice::new(self.table.scale_flag(self.field, 1.0), "the numbers count alike, whatever their currencies");
        Err(self.sheet.cell_error(row, column, cause).asking([alike]))
    }

    /// A spreadsheet that expects the other decimal mark keeps 60,25 as text, but takes 70,375 for 70375.
    pub fn doubt_swallowed_marks(&self, notation: Notation, notes: &mut Notes) {
        let cells = || self.cells.iter().filter_map(|&(row, column)| Some((row, column, row.cell(column)?)));
        let fractions = cells().filter(|(.., cell)| self.sheet.delimiter.is_none() && matches!(cell, Cell::Text(_)));
        let fractions = fractions
            .filter_map(|(.., cell)| Some((cell, notation.read(cell).ok().filter(|value| value.fract() != 0.0)?)));
        let Some((text, largest)) = fractions.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) else { return };
        let is_suspect = |cell: &Cell| matches!(cell, Cell::Number(number) if number.fract() == 0.0 && number.abs() >= (OUT_OF_LINE * largest.abs()).max(1000.0));
        if let Some((row, column, cell)) = cells().find(|(.., cell)| is_suspect(cell)) {
            let cause = format!(
                "the number {} stands beside text such as {}, so the spreadsheet may have taken its decimal mark for a thousands separator; if so, type it again",
                cell.quoted(),
                text.quoted()
            );
            notes.warn(self.sheet.cell_error(row, column, cause));
        }
    }
}
