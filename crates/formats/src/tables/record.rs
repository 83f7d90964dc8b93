//! One row of a list, read cell by cell.

use conloc_model::{Point, did_you_mean, number_fault};

use super::list::List;
use super::names::Names;
use super::numbers::Notation;
use super::sheet::{Cell, Row};
use super::vocabulary::{AMOUNT, Column, X, Y};
use crate::InputError;

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub list: &'a List<'a>,
    pub row: &'a Row,
}

/// `what` names the number in a message.
pub(super) fn number_in(cell: &Cell, notation: &Notation, what: &str, signed: bool) -> Result<f64, String> {
    let value = notation.read(cell).map_err(|fault| format!("{what} {fault}"))?;
    number_fault(value, what, signed).map_or(Ok(value), Err)
}

impl Record<'_> {
    pub fn cell(&self, column: Column) -> Option<&Cell> {
        let position = self.list.position(column)?;
        // An amount merged over several flows could be each one's or their sum, so it is left to be refused.
        self.row.cell(position).or_else(|| self.list.sheet.merged_over(self.row, position).filter(|_| column != AMOUNT))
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

    /// An accounting format shows 0 as a dash.
    pub fn number_or_dash(&self, column: Column) -> Result<f64, InputError> {
        if self.cell(column).is_some_and(Cell::is_dash) { Ok(0.0) } else { self.number(column) }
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
