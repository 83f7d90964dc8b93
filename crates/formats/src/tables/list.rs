//! A sheet read as a header with one record on each row below it.

use conloc_model::did_you_mean;

use super::numbers::{Evidence, Notation, is_number};
use super::record::Record;
use super::sheet::{Cell, Notes, Row, Sheet};
use super::vocabulary::{Column, is_total};
use crate::InputError;

/// The columns of one kind of table. The first `required` must be there.
#[derive(Clone, Copy)]
pub(super) struct Schema {
    pub columns: &'static [Column],
    pub required: usize,
}

impl Schema {
    fn found_in(&self, row: &Row) -> Vec<bool> {
        let has =
            |column: &Column| row.cells.iter().take(MAX_COLUMNS).any(|(_, cell)| column.rank(&cell.text()).is_some());
        self.columns.iter().map(has).collect()
    }

    /// Of the rows with every required column, the first with the most columns.
    fn header(&self, sheet: &Sheet) -> Result<usize, usize> {
        let merits = sheet.header_candidates().iter().map(|row| {
            let found = self.found_in(row);
            (found[..self.required].iter().all(|&found| found), found.iter().filter(|&&found| found).count())
        });
        match merits.enumerate().rev().max_by_key(|(_, merit)| *merit) {
            Some((index, (true, _))) => Ok(index),
            best => Err(best.map_or(0, |best| best.0)),
        }
    }

    pub fn fits(&self, sheet: &Sheet) -> bool {
        self.header(sheet).is_ok()
    }

    pub fn missing_column(&self, sheet: &Sheet) -> InputError {
        let needed = self.columns[..self.required].iter().map(|column| column.name).collect::<Vec<_>>().join(", ");
        let Some(row) = sheet.rows.get(self.header(sheet).unwrap_or_else(|closest| closest)) else {
            return sheet.error(format!("it is empty; expected a header with {needed}"));
        };
        let missing =
            self.columns.iter().zip(self.found_in(row)).find(|(_, found)| !found).map_or("", |(column, _)| column.name);
        let headings: Vec<_> = row.cells.iter().take(12).map(|(_, cell)| cell.quoted()).collect();
        let hint = if headings.len() == 1 && sheet.delimiter.is_some() {
            "; if these are several columns, give --delimiter"
        } else {
            ""
        };
        sheet.row_error(
            row,
            format!("no column {missing:?}: expected a header with {needed}, found {}{hint}", headings.join(", ")),
        )
    }
}

/// Headings further right than this many are not looked at.
const MAX_COLUMNS: usize = 1000;

pub(super) struct List<'a> {
    pub sheet: &'a Sheet,
    positions: Vec<(Column, usize)>,
    rows: Vec<&'a Row>,
    pub notation: Notation,
}

fn positions(sheet: &Sheet, header: &Row, schema: Schema) -> Result<Vec<(Column, usize)>, InputError> {
    let mut found = Vec::new();
    for column in schema.columns {
        let ranked = header
            .cells
            .iter()
            .take(MAX_COLUMNS)
            .filter_map(|(position, cell)| Some((column.rank(&cell.text())?, *position, cell)));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by_key(|entry| (entry.0, entry.1));
        match ranked[..] {
            [first, second, ..] if first.0 == second.0 => {
                let cause = format!(
                    "{} and {} could both be the {}; rename or remove one",
                    first.2.quoted(),
                    second.2.quoted(),
                    column.name
                );
                return Err(sheet.cell_error(header, second.1, cause));
            }
            [first, ..] => found.push((*column, first.1)),
            [] => {}
        }
    }
    Ok(found)
}

impl<'a> List<'a> {
    pub fn open(sheet: &'a Sheet, schema: Schema, notation: Notation, notes: &mut Notes) -> Result<Self, InputError> {
        let at = schema.header(sheet).map_err(|_| schema.missing_column(sheet))?;
        let header = sheet.take_header(at, notes);
        let mut list = Self { sheet, positions: positions(sheet, header, schema)?, rows: Vec::new(), notation };
        let absent = || schema.columns.iter().filter(|column| !list.has(**column)).map(|column| column.name);
        for (position, cell) in
            header.cells.iter().filter(|cell| list.positions.iter().all(|used| used.1 != cell.0)).take(20)
        {
            let note = format!("the column {} is not used{}", cell.quoted(), did_you_mean(&cell.text(), absent()));
            notes.push(sheet.cell_error(header, *position, note).to_string());
        }
        for (index, row) in sheet.rows[at + 1..].iter().enumerate() {
            let skipped = match () {
                () if row.cells == header.cells => "a repeated header",
                () if index == 0 && list.is_units(row) => "a row of units",
                () if list.is_totals(row) => "a row of totals",
                () if list.is_footnote(row) => "a footnote",
                () => {
                    sheet.check_width(header, row)?;
                    list.check_for_split_number(header, row)?;
                    let is_record = list.cells(row).any(|(_, cell)| cell.is_some());
                    list.rows.extend(is_record.then_some(row));
                    continue;
                }
            };
            notes.push(sheet.row_error(row, format!("skipped as {skipped}")).to_string());
        }
        let numbers = list.rows.iter().flat_map(|row| list.cells(row)).filter(|(column, _)| column.numeric);
        list.notation.own = Evidence::gather(numbers.filter_map(|(_, cell)| cell));
        if let Some(sums) = list.rows.last().filter(|_| list.ends_in_bare_sums()) {
            notes.push(
                sheet
                    .row_error(sums, "skipped as a row of totals: it has no name, and holds the sums of the rows above")
                    .to_string(),
            );
            list.rows.pop();
        }
        Ok(list)
    }

    fn cells(&self, row: &'a Row) -> impl Iterator<Item = (Column, Option<&'a Cell>)> {
        self.positions.iter().map(|&(column, position)| (column, row.cell(position)))
    }

    /// An unquoted 1,200 can spill into a column that is not used, and shows only in the row's length.
    fn check_for_split_number(&self, header: &Row, row: &Row) -> Result<(), InputError> {
        if self.sheet.delimiter != Some(b',') || row.fields <= header.fields {
            return Ok(());
        }
        let digits = |position: usize| {
            row.cell(position)
                .map(Cell::text)
                .filter(|text| text.len() <= 3 && text.bytes().all(|byte| byte.is_ascii_digit()))
        };
        for &(_, position) in self
            .positions
            .iter()
            .filter(|used| used.0.numeric && self.positions.iter().all(|other| other.1 != used.1 + 1))
        {
            if let (Some(first), Some(second)) = (digits(position), digits(position + 1)) {
                let cause = format!(
                    "the row is longer than the header; if {first},{second} is one number, it needs quotes around it"
                );
                return Err(self.sheet.cell_error(row, position + 1, cause));
            }
        }
        Ok(())
    }

    /// No names, and no numbers where numbers belong.
    fn is_units(&self, row: &'a Row) -> bool {
        let is_unit = |(column, cell): (Column, Option<&Cell>)| match cell {
            Some(Cell::Text(text)) if column.numeric => {
                !text.trim_start_matches(|c: char| !c.is_alphanumeric()).starts_with(char::is_numeric)
                    && !cell.is_some_and(is_number)
            }
            Some(cell) => !column.numeric && (cell.is_dash() || cell.text().starts_with(['(', '['])),
            None => true,
        };
        self.cells(row).all(is_unit) && self.cells(row).any(|(column, cell)| column.numeric && cell.is_some())
    }

    /// "Total" in place of the names. Anything that could be a real record is not.
    fn is_totals(&self, row: &'a Row) -> bool {
        let labels = || {
            self.cells(row)
                .filter(|(column, _)| !column.numeric)
                .filter_map(|(_, cell)| cell)
                .filter(|cell| !is_number(cell))
        };
        let says_total = |cell: &Cell| matches!(cell, Cell::Text(text) if is_total(text));
        let numbered = self.cells(row).any(|(column, cell)| !column.numeric && cell.is_some_and(is_number));
        row.cells.iter().any(|cell| says_total(&cell.1))
            && labels().all(says_total)
            && (!numbered || labels().count() > 0)
    }

    fn is_footnote(&self, row: &Row) -> bool {
        let [(_, Cell::Text(text))] = &row.cells[..] else { return false };
        let lower = text.to_lowercase();
        self.positions.len() > 1
            && (["*", "note:", "notes:", "source:"].iter().any(|start| lower.starts_with(start))
                || lower.split_whitespace().count() > 6)
    }

    /// Taken for a record, such a row would offer a size that does not exist.
    fn ends_in_bare_sums(&self) -> bool {
        let Some((last, above)) = self.rows.split_last() else { return false };
        let has_words = |row: &Row| row.cells.iter().any(|cell| !is_number(&cell.1));
        let value = |row: &Row, position| row.cell(position).and_then(|cell| self.notation.read(cell).ok());
        let is_sum = |&(_, position): &(Column, usize)| {
            let sum: f64 = above.iter().filter_map(|row| value(row, position)).sum();
            value(last, position).is_none_or(|stated| (stated - sum).abs() <= 1e-9 * sum.abs())
        };
        let record = Record { list: self, row: last };
        let unnamed = self.positions.iter().all(|&(column, _)| column.numeric || record.cell(column).is_none());
        unnamed
            && !has_words(last)
            && above.iter().filter(|row| has_words(row)).count() > 1
            && self.positions.iter().all(is_sum)
    }

    pub fn has(&self, column: Column) -> bool {
        self.position(column).is_some()
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.positions.iter().find(|known| known.0.name == column.name).map(|known| known.1)
    }

    /// Refuses one of two columns that only make sense together.
    pub fn both_or_neither(&self, a: Column, b: Column) -> Result<(), InputError> {
        let (present, absent) = if self.has(a) { (a, b) } else { (b, a) };
        if self.has(a) == self.has(b) {
            return Ok(());
        }
        Err(self.sheet.error(format!("there is a column {:?} but no column {:?}", present.name, absent.name)))
    }

    pub fn records(&'a self) -> impl Iterator<Item = Record<'a>> {
        self.rows.iter().map(|row| Record { list: self, row })
    }
}
