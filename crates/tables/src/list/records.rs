//! Which rows of a list are its records.

use conloc_model::did_you_mean;
use conloc_sheets::{Cell, InputError, Notes, Row};

use super::opened::List;
use crate::numbers::{Evidence, is_number};
use crate::vocabulary::Column;

/// In `--only`: every value counts.
pub const EVERY_VALUE: &str = "all";

impl<'a> List<'a> {
    pub(super) fn gather_records(&mut self, notes: &mut Notes) -> Result<(), InputError> {
        let (sheet, body) = (self.sheet(), self.header.body());
        let is_header = |row: &Row| self.header.row().is_some_and(|header| header.cells == row.cells);
        let mut rows = Vec::new();
        for (index, row) in body.iter().enumerate() {
            let skipped = match () {
                () if is_header(row) => "a repeated header",
                () if row.cells.len() == 1 && body.get(index + 1).is_some_and(is_header) => "a title",
                () if index == 0 && self.is_units(row) => "a row of units",
                () if self.is_labelled_totals(row) => "a row of totals",
                () if self.is_footnote(row) => "a footnote",
                () => {
                    let widest = self.header.row().unwrap_or(&body[0]);
                    sheet.check_width(widest, row)?;
                    self.check_for_split_number(widest, row)?;
                    if self.cells(row).any(|(_, cell)| cell.is_some()) {
                        rows.push(row);
                        continue;
                    } else if !row.cells.iter().any(|cell| is_number(&cell.1)) {
                        continue;
                    }
                    "lying outside the table's columns"
                }
            };
            notes.note(sheet.row_error(row, format!("skipped as {skipped}")));
        }
        self.rows = rows;
        let numbers = self.rows.iter().flat_map(|row| self.cells(row)).filter(|(column, _)| column.is_numeric());
        self.fields.notation.own = Evidence::gather(numbers.filter_map(|(_, cell)| cell));
        self.select(notes)
    }

    pub(super) fn positions(&self) -> impl Iterator<Item = (Column, usize)> {
        self.roles().iter().map(|role| (role.field, role.column.position))
    }

    pub(super) fn cells(&self, row: &'a Row) -> impl Iterator<Item = (Column, Option<&'a Cell>)> {
        self.positions().map(|(column, position)| (column, row.cell(position)))
    }

    /// An unquoted 1,200 can spill into a column that is not used, and shows only in the row's length.
    fn check_for_split_number(&self, header: &Row, row: &Row) -> Result<(), InputError> {
        if self.sheet().delimiter != Some(b',') || row.fields <= header.fields {
            return Ok(());
        }
        let digits = |position: usize| {
            row.cell(position)
                .map(Cell::text)
                .filter(|text| text.len() <= 3 && text.bytes().all(|byte| byte.is_ascii_digit()))
        };
        for (_, position) in
            self.positions().filter(|used| used.0.is_numeric() && self.positions().all(|other| other.1 != used.1 + 1))
        {
            if let (Some(first), Some(second)) = (digits(position), digits(position + 1)) {
                let cause = format!(
                    "the row is longer than the header; if {first},{second} is one number, it needs quotes around it"
                );
                return Err(self.sheet().cell_error(row, position + 1, cause));
            }
        }
        Ok(())
    }

    /// No names, and no numbers where numbers belong.
    fn is_units(&self, row: &'a Row) -> bool {
        let is_unit = |(column, cell): (Column, Option<&Cell>)| match cell {
            Some(Cell::Text(text)) if column.is_numeric() => {
                !text.trim_start_matches(|c: char| !c.is_alphanumeric()).starts_with(char::is_numeric)
                    && !cell.is_some_and(is_number)
            }
            Some(cell) => !column.is_numeric() && (cell.is_dash() || cell.text().starts_with(['(', '['])),
            None => true,
        };
        self.cells(row).all(is_unit) && self.cells(row).any(|(column, cell)| column.is_numeric() && cell.is_some())
    }

    /// Leaves out the rows that `--skip` and `--only` rule out.
    fn select(&mut self, notes: &mut Notes) -> Result<(), InputError> {
        let (sheet, table, settings) = (self.sheet(), self.table(), self.fields.settings);
        let mut rows = std::mem::take(&mut self.rows);
        let count = rows.len();
        for (heading, value) in settings.only(table).filter(|(_, value)| *value != EVERY_VALUE) {
            let refuse = |cause: String| sheet.error(format!("--only {table}.{heading}={value}: {cause}"));
            let [column] = self.header.named(heading)[..] else {
                let hint = did_you_mean(heading, self.header.columns.iter().map(|column| &*column.text));
                return Err(refuse(format!("no single column has this heading{hint}")));
            };
            let has_it = |cell: &Cell| cell.text().to_lowercase() == value.trim().to_lowercase();
            rows.retain(|row| {
                row.cell(column.position).or_else(|| sheet.merged_over(row, column.position)).is_some_and(has_it)
            });
            if rows.is_empty() {
                return Err(refuse("no row has this value".into()));
            }
        }
        rows.retain(|row| !self.labels(row).any(|cell| settings.skips(table, &cell.text())));
        if rows.len() < count {
            notes.note(sheet.error(format!("rows left out by --skip or --only: {}", count - rows.len())));
        }
        self.rows = rows;
        Ok(())
    }

    /// A row's names, zones and kinds.
    pub(super) fn labels(&self, row: &'a Row) -> impl Iterator<Item = &'a Cell> {
        self.cells(row).filter(|(column, _)| !column.is_numeric()).filter_map(|(_, cell)| cell)
    }

    fn is_footnote(&self, row: &Row) -> bool {
        let [(_, Cell::Text(text))] = &row.cells[..] else { return false };
        let lower = text.to_lowercase();
        self.positions().count() > 1
            && (["*", "note:", "notes:", "source:"].iter().any(|start| lower.starts_with(start))
                || lower.split_whitespace().count() > 6)
    }
}
