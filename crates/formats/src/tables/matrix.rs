//! A sheet read as a chart, with names along the top and down the side.

use std::collections::{BTreeMap, HashSet};

use super::list::number_in;
use super::names::Names;
use super::numbers::{Evidence, Notation, is_number};
use super::sheet::{Cell, Notes, Row, Sheet};
use super::vocabulary::is_total;
use crate::InputError;

/// Where a chart's names stand.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    header: usize,
    label_column: usize,
    /// How many names were recognised.
    pub matches: usize,
}

/// A filled cell, by positions in the lists of names.
pub(super) struct Entry {
    pub side: usize,
    pub top: usize,
    pub value: f64,
}

impl Frame {
    /// The row with the most names of `top`, and the column with the most of `side` below it.
    pub fn find(sheet: &Sheet, side: &Names, top: &Names) -> Option<Self> {
        let named =
            |row: &Row| row.cells.iter().filter_map(|(_, cell)| top.find(&cell.text())).collect::<HashSet<_>>().len();
        let counts = sheet.header_candidates().iter().map(named);
        let (header, across) = counts.enumerate().rev().max_by_key(|entry| entry.1).filter(|entry| entry.1 > 0)?;
        let mut down: BTreeMap<usize, HashSet<usize>> = BTreeMap::new();
        for (column, cell) in sheet.rows[header + 1..].iter().flat_map(|row| row.cells.iter().take(4)) {
            down.entry(*column).or_default().extend(side.find(&cell.text()));
        }
        let (&label_column, labels) =
            down.iter().rev().max_by_key(|entry| entry.1.len()).filter(|entry| !entry.1.is_empty())?;
        let beside = sheet.rows[header]
            .cells
            .iter()
            .any(|(column, cell)| *column > label_column && top.find(&cell.text()).is_some());
        // In a list, a row of names is followed by more names. In a chart it is followed by numbers.
        let body = sheet.rows[header + 1..].iter().flat_map(|row| &row.cells).filter(|cell| cell.0 > label_column);
        let is_list = body
            .take(1000)
            .any(|(_, cell)| !is_number(cell) && top.find(&cell.text()).is_some() && cell.text().len() > 1);
        (beside && !is_list).then_some(Self { header, label_column, matches: across + labels.len() })
    }
}

pub(super) struct Matrix<'a> {
    pub sheet: &'a Sheet,
    pub frame: Frame,
    pub side: &'a Names,
    pub top: &'a Names,
    /// What the numbers are, for messages.
    pub what: &'static str,
    pub notation: Notation,
}

/// What a column under the header holds.
#[derive(Clone, Copy, PartialEq)]
enum Heading {
    Name(usize),
    Total,
    Remark,
}

/// Written where there is no flow, or no way through.
pub(super) fn means_none(cell: &Cell) -> bool {
    cell.is_dash() || matches!(cell, Cell::Text(text) if ["x", "X", "×", "\\", "/", "."].contains(&&**text))
}

impl Matrix<'_> {
    fn body(&self) -> &[Row] {
        &self.sheet.rows[self.frame.header + 1..]
    }

    fn values<'r>(&self, row: &'r Row) -> &'r [(usize, Cell)] {
        &row.cells[row.cells.partition_point(|cell| cell.0 <= self.frame.label_column)..]
    }

    fn headings(&self, notes: &mut Notes) -> Result<BTreeMap<usize, Heading>, InputError> {
        let header = &self.sheet.rows[self.frame.header];
        let numeric: HashSet<_> = self
            .body()
            .iter()
            .flat_map(|row| self.values(row))
            .filter(|cell| is_number(&cell.1))
            .map(|cell| cell.0)
            .collect();
        let (mut headings, mut seen) = (BTreeMap::new(), HashSet::new());
        for (column, cell) in self.values(header) {
            let at = |cause: String| self.sheet.cell_error(header, *column, cause);
            let heading = match self.top.find(&cell.text()) {
                Some(name) if !seen.insert(name) => return Err(at(format!("{} heads two columns", cell.quoted()))),
                Some(name) => Heading::Name(name),
                None if is_total(&cell.text()) => Heading::Total,
                None if numeric.contains(column) => return Err(at(self.top.unknown(&cell.text()))),
                None => Heading::Remark,
            };
            if !matches!(heading, Heading::Name(_)) {
                notes.push(at(format!("the column {} is not used", cell.quoted())).to_string());
            }
            headings.insert(*column, heading);
        }
        Ok(headings)
    }

    /// The row's position in `side`, or `None` for a row to skip.
    fn label(&self, row: &Row, notes: &mut Notes) -> Result<Option<usize>, InputError> {
        let (column, label) = (self.frame.label_column, row.cell(self.frame.label_column).map(Cell::text));
        let has_numbers = || self.values(row).iter().any(|cell| is_number(&cell.1));
        let skipped = match label.as_deref().map(|label| self.side.find(label).ok_or(label)) {
            Some(Ok(name)) => return Ok(Some(name)),
            _ if row.cells.iter().any(|cell| is_total(&cell.1.text())) => "skipped as a row of totals",
            _ if !has_numbers() => "skipped: it has no known name and no numbers",
            Some(Err(unknown)) => return Err(self.sheet.cell_error(row, column, self.side.unknown(unknown))),
            None => {
                return Err(self.sheet.cell_error(
                    row,
                    column,
                    format!("the row has numbers but names no {}", self.side.kind),
                ));
            }
        };
        notes.push(self.sheet.row_error(row, skipped).to_string());
        Ok(None)
    }

    pub fn entries(mut self, notes: &mut Notes) -> Result<Vec<Entry>, InputError> {
        self.notation.own = Evidence::gather(self.body().iter().flat_map(|row| self.values(row)).map(|cell| &cell.1));
        let headings = self.headings(notes)?;
        let (mut entries, mut seen) = (Vec::new(), HashSet::new());
        for row in self.body() {
            let Some(side) = self.label(row, notes)? else { continue };
            if !seen.insert(side) {
                return Err(self.sheet.cell_error(
                    row,
                    self.frame.label_column,
                    format!("{:?} has two rows", self.side.list[side]),
                ));
            }
            self.sheet.check_width(&self.sheet.rows[self.frame.header], row)?;
            let (mut sum, mut stated_total) = (0.0, None);
            for (column, cell) in self.values(row).iter().filter(|cell| !means_none(&cell.1)) {
                let at = |cause: String| self.sheet.cell_error(row, *column, cause);
                match headings.get(column) {
                    Some(&Heading::Name(top)) => {
                        let value = number_in(cell, &self.notation, self.what, false).map_err(at)?;
                        entries.push(Entry { side, top, value });
                        sum += value;
                    }
                    Some(Heading::Total) => stated_total = self.notation.read(cell).ok(),
                    None if is_number(cell) => {
                        return Err(at(format!("a number in a column that names no {}", self.top.kind)));
                    }
                    _ => {}
                }
            }
            if let Some(stated) = stated_total.filter(|stated: &f64| (stated - sum).abs() > 0.005 * sum) {
                notes.push(
                    self.sheet
                        .row_error(row, format!("its total says {stated}, but its cells add up to {sum}"))
                        .to_string(),
                );
            }
        }
        Ok(entries)
    }
}
