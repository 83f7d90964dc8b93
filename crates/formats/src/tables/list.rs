//! A sheet read as a header with one record on each row below it.

use conloc_model::{Point, did_you_mean, number_fault};

use super::names::Names;
use super::numbers::{Evidence, Notation, is_number};
use super::sheet::{Cell, Notes, Row, Sheet};
use super::vocabulary::{Column, X, Y, is_total};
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
    notation: Notation,
}

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    list: &'a List<'a>,
    row: &'a Row,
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
        let header = &sheet.rows[at];
        let mut list = Self { sheet, positions: positions(sheet, header, schema)?, rows: Vec::new(), notation };
        if at > 0 {
            notes.push(sheet.row_error(header, "taken as the header; the rows above it are skipped").to_string());
        }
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

    /// No names, and no digits where numbers belong.
    fn is_units(&self, row: &'a Row) -> bool {
        let is_unit = |(column, cell): (Column, Option<&Cell>)| match cell {
            Some(Cell::Text(text)) if column.numeric => !text.contains(|c: char| c.is_ascii_digit()),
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

    pub fn has(&self, column: Column) -> bool {
        self.position(column).is_some()
    }

    fn position(&self, column: Column) -> Option<usize> {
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

/// `what` names the number in a message.
pub(super) fn number_in(cell: &Cell, notation: &Notation, what: &str, signed: bool) -> Result<f64, String> {
    let value = notation.read(cell).map_err(|fault| format!("{what} {fault}"))?;
    number_fault(value, what, signed).map_or(Ok(value), Err)
}

impl Record<'_> {
    pub fn cell(&self, column: Column) -> Option<&Cell> {
        self.row.cell(self.list.position(column)?)
    }

    /// The row's place, with the cause still to be filled in.
    pub fn place(&self) -> InputError {
        self.list.sheet.row_error(self.row, "")
    }

    pub fn error(&self, column: Column, cause: impl Into<String>) -> InputError {
        match self.list.position(column) {
            Some(position) => self.list.sheet.cell_error(self.row, position, cause),
            None => self.list.sheet.row_error(self.row, cause),
        }
    }

    fn required<T>(&self, column: Column, value: Option<T>) -> Result<T, InputError> {
        value.ok_or_else(|| self.error(column, format!("{:?} is empty", column.name)))
    }

    pub fn name(&self, column: Column) -> Result<String, InputError> {
        match self.required(column, self.cell(column))? {
            Cell::Unusable(what) => {
                Err(self.error(column, format!("{:?} is {what}, not a name; format the cell as text", column.name)))
            }
            cell => Ok(cell.text()),
        }
    }

    /// The position in `names` of the name in this column.
    pub fn lookup(&self, column: Column, names: &Names) -> Result<usize, InputError> {
        let name = self.name(column)?;
        names.find(&name).ok_or_else(|| self.error(column, names.unknown(&name)))
    }

    fn read(&self, column: Column, signed: bool) -> Result<Option<f64>, InputError> {
        let read =
            |cell| number_in(cell, &self.list.notation, column.name, signed).map_err(|cause| self.error(column, cause));
        self.cell(column).map(read).transpose()
    }

    /// A number that is 0 or more. A dash is an empty cell.
    pub fn optional_number(&self, column: Column) -> Result<Option<f64>, InputError> {
        if self.cell(column).is_some_and(Cell::is_dash) { Ok(None) } else { self.read(column, false) }
    }

    pub fn number(&self, column: Column) -> Result<f64, InputError> {
        self.required(column, self.read(column, false)?)
    }

    pub fn coordinate(&self, column: Column) -> Result<f64, InputError> {
        self.required(column, self.read(column, true)?)
    }

    /// A fraction, or a percentage with its sign.
    pub fn share(&self, column: Column) -> Result<f64, InputError> {
        match self.cell(column).and_then(|cell| Cell::from_text(cell.text().strip_suffix('%')?)) {
            Some(cell) => Ok(number_in(&cell, &self.list.notation, column.name, false)
                .map_err(|cause| self.error(column, cause))?
                / 100.0),
            None => self.number(column),
        }
    }

    pub fn position(&self) -> Result<Option<Point>, InputError> {
        if self.cell(X).or(self.cell(Y)).is_none() {
            return Ok(None);
        }
        Ok(Some(Point { x: self.coordinate(X)?, y: self.coordinate(Y)? }))
    }

    /// The value whose words include the cell's. Each entry's first word is the one that a message offers.
    pub fn choice<T: Copy>(&self, column: Column, choices: &[(T, &str)]) -> Result<Option<T>, InputError> {
        let Some(cell) = self.cell(column).filter(|cell| !cell.is_dash()) else { return Ok(None) };
        let word: String = cell.text().to_lowercase().chars().filter(|c| !" _-".contains(*c)).collect();
        let usual = || choices.iter().filter_map(|choice| choice.1.split(' ').next());
        let chosen = choices.iter().find(|choice| choice.1.split(' ').any(|known| known == word.trim_end_matches('.')));
        chosen.map(|choice| Some(choice.0)).ok_or_else(|| {
            let (expected, hint) = (usual().collect::<Vec<_>>().join(", "), did_you_mean(&word, usual()));
            self.error(column, format!("{} is {}, expected one of {expected}{hint}", column.name, cell.quoted()))
        })
    }
}
