//! A sheet read as a chart, with names along the top and down the side.

use std::collections::{BTreeMap, HashSet};

use super::names::Names;
use super::numbers::{Evidence, Notation, is_number};
use super::record::number_in;
use super::sheet::{Cell, Notes, Row, Sheet};
use super::vocabulary::is_total;
use crate::InputError;

/// Where a chart's names stand.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    header: usize,
    label_column: usize,
    /// The names down the side may also stand to the right of the numbers.
    labels_last: bool,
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
    /// The first row that can be the header. Counting names would not do: where they are numbers, amounts can look like them.
    pub fn find(sheet: &Sheet, side: &Names, top: &Names) -> Option<Self> {
        (0..sheet.header_candidates().len()).find_map(|header| Self::at(sheet, header, side, top))
    }

    fn at(sheet: &Sheet, header: usize, side: &Names, top: &Names) -> Option<Self> {
        let (headings, body) = (&sheet.rows[header], &sheet.rows[header + 1..]);
        let name_columns: Vec<_> =
            headings.cells.iter().filter(|(_, cell)| top.find(&cell.text()).is_some()).map(|cell| cell.0).collect();
        let (&first, &last) = name_columns.first().zip(name_columns.last())?;
        let mut down: BTreeMap<usize, HashSet<usize>> = BTreeMap::new();
        for (column, cell) in body.iter().flat_map(|row| row.cells.iter().take(4).chain(row.cells.iter().rev().take(2)))
        {
            let is_corner = headings
                .cell(*column)
                .is_none_or(|corner| side.find(&corner.text()).is_none() && !names_a_total(corner));
            if is_corner && !(first..=last).contains(column) {
                down.entry(*column).or_default().extend(side.find(&cell.text()));
            }
        }
        // Numbers to the right of the names are more likely totals than labels.
        let merit = |entry: &(&usize, &HashSet<usize>)| (*entry.0 < first, entry.1.len());
        let (&label_column, labels) = down.iter().rev().filter(|entry| !entry.1.is_empty()).max_by_key(merit)?;
        let frame =
            Self { header, label_column, labels_last: label_column > last, matches: name_columns.len() + labels.len() };
        // In a list, a row of names is followed by more names. In a chart it is followed by numbers.
        let mut values = body.iter().flat_map(|row| frame.values(row)).take(1000);
        let is_list = values.any(|(_, cell)| !is_number(cell) && !means_none(cell) && top.find(&cell.text()).is_some());
        (!is_list).then_some(frame)
    }

    /// What the corner cell says, without spaces and case.
    pub fn corner(self, sheet: &Sheet) -> String {
        sheet.rows[self.header]
            .cell(self.label_column)
            .map_or_else(String::new, |cell| cell.text().to_lowercase().split_whitespace().collect())
    }

    /// The cells on the numbers' side of the names.
    fn values(self, row: &Row) -> &[(usize, Cell)] {
        let before = |column: usize| row.cells.partition_point(|cell| cell.0 < column);
        if self.labels_last {
            &row.cells[..before(self.label_column)]
        } else {
            &row.cells[before(self.label_column + 1)..]
        }
    }
}

pub(super) struct Matrix<'a> {
    pub sheet: &'a Sheet,
    pub frame: Frame,
    pub side: &'a Names,
    pub top: &'a Names,
    /// What the numbers are, for messages.
    pub what: &'static str,
    /// Whether a cell stands for no number.
    pub is_empty: fn(&Cell) -> bool,
    pub notation: Notation,
}

/// What a column under the header holds.
#[derive(Clone, Copy, PartialEq)]
enum Heading {
    Name(usize),
    Total,
    Remark,
}

/// Such as "Sum" or "Total outflow". Ask only about a cell that is no known name.
fn names_a_total(cell: &Cell) -> bool {
    let text = cell.text();
    is_total(&text) || text.split_whitespace().next().is_some_and(is_total)
}

/// Written where there is no flow, or no way through.
pub(super) fn means_none(cell: &Cell) -> bool {
    cell.is_dash() || matches!(cell, Cell::Text(text) if ["x", "X", "×", "\\", "/", "."].contains(&&**text))
}

impl Matrix<'_> {
    fn body(&self) -> &[Row] {
        &self.sheet.rows[self.frame.header + 1..]
    }

    fn headings(&self, notes: &mut Notes) -> Result<BTreeMap<usize, Heading>, InputError> {
        let header = &self.sheet.rows[self.frame.header];
        let numeric: HashSet<_> = self
            .body()
            .iter()
            .flat_map(|row| self.frame.values(row))
            .filter(|cell| is_number(&cell.1))
            .map(|cell| cell.0)
            .collect();
        let (mut headings, mut seen) = (BTreeMap::new(), HashSet::new());
        for (column, cell) in self.frame.values(header) {
            let at = |cause: String| self.sheet.cell_error(header, *column, cause);
            let heading = match self.top.find(&cell.text()) {
                Some(name) if !seen.insert(name) => return Err(at(format!("{} heads two columns", cell.quoted()))),
                Some(name) => Heading::Name(name),
                None if names_a_total(cell) => Heading::Total,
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
        let has_numbers = || self.frame.values(row).iter().any(|cell| is_number(&cell.1));
        let skipped = match label.as_deref().map(|label| self.side.find(label).ok_or(label)) {
            Some(Ok(name)) => return Ok(Some(name)),
            _ if row.cells.iter().any(|cell| names_a_total(&cell.1)) => "skipped as a row of totals",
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
        self.notation.own =
            Evidence::gather(self.body().iter().flat_map(|row| self.frame.values(row)).map(|cell| &cell.1));
        let header = self.sheet.take_header(self.frame.header, notes);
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
            self.sheet.check_width(header, row)?;
            let (mut sum, mut stated_total) = (0.0, None);
            for (column, cell) in self.frame.values(row).iter().filter(|cell| !(self.is_empty)(&cell.1)) {
                let at = |cause: String| self.sheet.cell_error(row, *column, cause);
                match headings.get(column) {
                    // Off the diagonal, "n/a" may be an amount that nobody knows.
                    Some(&Heading::Name(top)) if top == side && cell.is_not_applicable() => {}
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
