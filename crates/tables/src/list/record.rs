//! One row of a list, read cell by cell.

use conloc_model::{MAX_NUMBER, Point, did_you_mean, number_fault};
use conloc_sheets::{Cell, Choice, InputError, Row, Sheet, is_among};

use super::roles::Role;
use crate::names::Names;
use crate::numbers::Notation;
use crate::settings::{NONE, PlantSettings};
use crate::table::Table;
use crate::vocabulary::{ADDED_CAPACITY, AMOUNT, CAPACITY, Column, DEMAND, EXISTING, LAT, LON, X, Y, ZONE, as_word};

/// What all rows of a list share.
pub struct Fields<'a> {
    pub sheet: &'a Sheet,
    pub table: Table,
    pub roles: Vec<Role<'a>>,
    pub notation: Notation,
    pub settings: &'a PlantSettings,
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub(super) fields: &'a Fields<'a>,
    pub row: &'a Row,
    /// Its position among the records.
    pub(super) index: usize,
    /// Where sizes stand side by side, the one whose capacity and cost this record gives.
    pub(super) size: usize,
}

impl<'a> Record<'a> {
    fn role(&self, column: Column) -> Option<&'a Role<'a>> {
        self.fields.roles.iter().find(|role| role.field == column && role.size.is_none_or(|size| size == self.size))
    }

    /// This row once for each of its sizes that stand side by side, or just once.
    pub fn sizes(self) -> impl Iterator<Item = Self> {
        let last = self.fields.roles.iter().filter_map(|role| role.size).max();
        (0..=last.unwrap_or(0)).map(move |size| Self { size, ..self })
    }

    pub fn cell(&self, column: Column) -> Option<&'a Cell> {
        let role = self.role(column)?;
        let position = role.column.position;
        // An amount merged over several flows could be each one's or their sum, so it is left to be refused.
        let merged =
            || self.fields.sheet.merged_over(self.row, position).filter(|_| column != AMOUNT && column != DEMAND);
        let cell = self.row.cell(position).or_else(merged)?;
        match &role.constant {
            // A size is on offer where its price is filled in.
            Some(constant) => (!cell.means_no_way()).then_some(constant),
            None => Some(cell),
        }
    }

    /// The cell, unless it only says that there is no value.
    pub fn filled(&self, column: Column) -> Option<&'a Cell> {
        self.cell(column).filter(|cell| !cell.is_dash() && !cell.is_missing())
    }

    /// The row's place, with the cause still to be filled in.
    pub fn place(&self) -> InputError {
        self.fields.sheet.row_error(self.row, "")
    }

    pub fn error(&self, column: Column, cause: impl Into<String>) -> InputError {
        match self.role(column) {
            Some(role) => self.fields.sheet.cell_error(self.row, role.column.position, cause),
            None => self.fields.sheet.row_error(self.row, cause),
        }
    }

    fn required<T>(&self, column: Column, value: Option<T>) -> Result<T, InputError> {
        value.ok_or_else(|| {
            // A joined file may have no row to point to.
            let is_a_name = |role: &&Role| role.field.name == "name" && role.field != column;
            let name = self.fields.roles.iter().find(is_a_name).and_then(|role| self.row.cell(role.column.position));
            let whose = name.map_or_else(String::new, |name| format!(" for {:?}", name.text()));
            self.error(column, format!("{:?} is empty{whose}", column.name))
        })
    }

    /// Whether the list has this column, and the row has nothing in it.
    pub fn lacks(&self, column: Column) -> bool {
        self.role(column).is_some() && self.cell(column).is_none()
    }

    pub fn adds_to_existing(&self) -> bool {
        self.role(CAPACITY).is_some_and(|role| role.adds_to_existing)
    }

    /// In a list without names, the record's number.
    pub fn name(&self, column: Column) -> Result<String, InputError> {
        if self.role(column).is_none() {
            return Ok((self.index + 1).to_string());
        }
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

    /// The cell's number, with the columns that are to be added to it, times its `--scale`.
    fn read(&self, column: Column, signed: bool) -> Result<Option<f64>, InputError> {
        let Fields { sheet, table, notation, settings, .. } = self.fields;
        let (Some(role), Some(cell)) = (self.role(column), self.cell(column)) else { return Ok(None) };
        if column == CAPACITY && is_among(&as_word(&cell.text()), "unlimited inf infinite infinity ∞ nolimit") {
            return Ok(Some(MAX_NUMBER));
        }
        let mut value = notation.quantity(cell, column.name, signed).map_err(|cause| self.error(column, cause))?;
        for &position in &role.added {
            if let Some(cell) = self.row.cell(position).filter(|cell| !cell.is_dash()) {
                let part = notation.quantity(cell, column.name, signed);
                value += part.map_err(|cause| sheet.cell_error(self.row, position, cause))?;
            }
        }
        // What exists is a capacity like the others, unless it states a unit of its own.
        let of_capacities =
            || settings.scale(Table::Sites, CAPACITY.name).or(settings.scale(Table::Options, CAPACITY.name));
        value *= settings
            .scale(*table, column.name)
            .or_else(|| settings.scale(*table, ADDED_CAPACITY.name).filter(|_| role.adds_to_existing))
            .or_else(|| of_capacities().filter(|_| column == EXISTING && role.column.heading.unit.rate().is_empty()))
            .unwrap_or(1.0);
        number_fault(value, column.name, signed).map_or(Ok(Some(value)), |cause| Err(self.error(column, cause)))
    }

    /// A number that is 0 or more. A dash or NA is an empty cell.
    pub fn optional_number(&self, column: Column) -> Result<Option<f64>, InputError> {
        self.filled(column).map_or(Ok(None), |_| self.read(column, false))
    }

    pub fn number(&self, column: Column) -> Result<f64, InputError> {
        self.required(column, self.read(column, false)?)
    }

    /// An accounting format shows 0 as a dash.
    pub fn number_or_dash(&self, column: Column) -> Result<f64, InputError> {
        let stands_alone = self.role(column).is_some_and(|role| role.added.is_empty());
        if stands_alone && self.cell(column).is_some_and(Cell::is_dash) { Ok(0.0) } else { self.number(column) }
    }

    pub fn coordinate(&self, column: Column) -> Result<f64, InputError> {
        self.required(column, self.read(column, true)?)
    }

    /// A fraction, or a percentage with its sign in the cell or in the heading.
    pub fn share(&self, column: Column) -> Result<f64, InputError> {
        let Some(cell) = self.cell(column).and_then(|cell| Cell::from_text(cell.text().strip_suffix('%')?)) else {
            let in_percent = self.role(column).is_some_and(|role| {
                let exceeds_one = |cell: &&Cell| self.fields.notation.read(cell).is_ok_and(|value| value > 1.0);
                role.column.heading.mentions("% percent pct") && role.column.sample.iter().any(exceeds_one)
            });
            return Ok(self.number(column)? / if in_percent { 100.0 } else { 1.0 });
        };
        let percent = self.fields.notation.quantity(&cell, column.name, false);
        Ok(percent.map_err(|cause| self.error(column, cause))? / 100.0)
    }

    pub fn position(&self) -> Result<Option<Point>, InputError> {
        let [x, y] = if self.role(LAT).is_some() { [LON, LAT] } else { [X, Y] };
        if [x, y].iter().all(|&axis| self.cell(axis).is_none_or(Cell::is_missing)) {
            return Ok(None);
        }
        if x == LON {
            return Ok(Some(Point {
                x: self.degrees(x, "w west", "e east")?,
                y: self.degrees(y, "s south", "n north")?,
            }));
        }
        Ok(Some(Point { x: self.coordinate(x)?, y: self.coordinate(y)? }))
    }

    /// Under a heading such as "lon (°W)", the numbers count the other way.
    fn degrees(&self, column: Column, negative: &str, positive: &str) -> Result<f64, InputError> {
        let (value, heading) = (self.coordinate(column)?, self.role(column).map(|role| &role.column.heading));
        if !heading.is_some_and(|heading| heading.mentions(negative) && !heading.mentions(positive)) {
            Ok(value)
        } else if value < 0.0 {
            Err(self.error(column, "both the heading and a minus sign give the hemisphere; keep one of the two"))
        } else {
            Ok(-value)
        }
    }

    /// A number in a column that switches a feature on. If it is none, the column may be about something else.
    pub fn number_of_feature(&self, column: Column) -> Result<Option<f64>, InputError> {
        self.optional_number(column).map_err(|error| error.asking([self.offer_to_ignore(column)]))
    }

    fn offer_to_ignore(&self, column: Column) -> Choice {
        Choice::new(self.fields.table.column_flag(column.name, NONE), "the column is about something else")
    }

    /// A zone or a kind, if the cell has one.
    pub fn label(&self, column: Column) -> Result<Option<String>, InputError> {
        if column == ZONE && self.cell(column).is_some_and(|cell| cell.text() == "NA") {
            let cause = "\"NA\" could be a zone or a missing value; spell the name out, or leave the cell empty";
            return Err(self.error(column, cause).asking([self.offer_to_ignore(column)]));
        }
        // pandas writes floor 1 as "1.0" in a column with a gap.
        let whole = |name: String| {
            name.strip_suffix(".0").filter(|digits| digits.parse::<i64>().is_ok()).map_or(name.clone(), String::from)
        };
        self.filled(column).map(|_| self.name(column).map(whole)).transpose()
    }

    /// The value whose words include the cell's. Each entry's first word is the one that a message offers.
    pub fn choice<T: Copy>(&self, column: Column, choices: &[(T, &str)]) -> Result<Option<T>, InputError> {
        let Some(cell) = self.filled(column) else { return Ok(None) };
        let word = as_word(&cell.text());
        let usual = || choices.iter().filter_map(|choice| choice.1.split(' ').next());
        let chosen = choices.iter().find(|choice| is_among(&word, choice.1));
        chosen.map(|choice| Some(choice.0)).ok_or_else(|| {
            let (expected, hint) = (usual().collect::<Vec<_>>().join(", "), did_you_mean(&word, usual()));
            self.error(column, format!("{} is {}, expected one of {expected}{hint}", column.name, cell.quoted()))
                .asking([self.offer_to_ignore(column)])
        })
    }
}
