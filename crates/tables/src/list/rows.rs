//! A list with its columns known, and the rows that are its records.

use conloc_model::did_you_mean;
use conloc_sheets::{Cell, Choice, InputError, Notes, Row, Sheet, Unit, words_of};

use super::header::{Headed, Header, Schema};
use super::record::{Fields, Record};
use super::roles::{Casting, Role};
use super::sizes;
use crate::names::Names;
use crate::numbers::{Evidence, Notation, is_number};
use crate::reading::{ColumnReading, TableReading};
use crate::settings::PlantSettings;
use crate::table::Table;
use crate::vocabulary::{CAPACITY, COST, Column, DEMAND, Holds, is_total};

/// What is known before a list is read.
#[derive(Clone, Copy)]
pub struct ListContext<'a, 'b> {
    pub settings: &'a PlantSettings,
    pub notation: Notation,
    /// The names that other tables use. A field takes those of its own kind, or else the first.
    pub known: &'b [&'b Names],
    /// Capacities by the name of their size, for a list that has costs under those names.
    pub named_sizes: &'b [(String, Cell)],
}

pub struct List<'a> {
    pub header: Header<'a>,
    fields: Fields<'a>,
    rows: Vec<&'a Row>,
}

fn unit_in(cell: &Cell) -> Unit {
    Unit::in_heading(&words_of(&format!("unit ({})", cell.text())))
}

impl<'a> List<'a> {
    pub fn open(
        sheet: &'a Sheet,
        schema: Schema,
        context: ListContext<'a, '_>,
        notes: &mut Notes,
    ) -> Result<Self, InputError> {
        let ListContext { settings, notation, known, named_sizes } = context;
        let header = Header::find(sheet, schema, settings);
        sheet.note_rows_above(header.index.unwrap_or(0), notes);
        let offers_sizes = [CAPACITY, COST]
            .iter()
            .all(|field| schema.columns.contains(field) && settings.column(schema.table, field.name).is_none());
        let roles = if offers_sizes { sizes::side_by_side(&header, named_sizes) } else { Vec::new() };
        if !roles.is_empty() {
            notes.push(sheet.error(format!("read with {} sizes side by side", roles.len() / 2)).to_string());
        }
        let roles = Casting { header: &header, schema, settings, known, roles }.complete(notes)?;
        let fields = Fields { sheet, table: schema.table, roles, notation, settings };
        let mut list = Self { header, fields, rows: Vec::new() };
        list.note_unused_columns(schema, notes);
        list.gather_records(notes)?;
        list.refuse_mixed_units()?;
        Ok(list)
    }

    pub fn sheet(&self) -> &'a Sheet {
        self.fields.sheet
    }

    pub fn table(&self) -> Table {
        self.fields.table
    }

    pub fn roles(&self) -> &[Role<'a>] {
        &self.fields.roles
    }

    pub fn role(&self, column: Column) -> Option<&Role<'a>> {
        self.roles().iter().find(|role| role.field == column)
    }

    pub fn has(&self, column: Column) -> bool {
        self.role(column).is_some()
    }

    /// Reads the column of one field as another field as well.
    pub fn read_also_as(&mut self, field: Column, other: Column) {
        let copy = self.role(field).map(|role| Role { field: other, ..role.clone() });
        self.fields.roles.extend(copy);
    }

    pub fn unused_columns(&self) -> impl Iterator<Item = &Headed<'a>> {
        self.header.columns.iter().filter(|column| !self.roles().iter().any(|role| role.takes(column.position)))
    }

    /// Refuses one of two columns that only make sense together.
    pub fn both_or_neither(&self, a: Column, b: Column) -> Result<(), InputError> {
        if self.has(a) == self.has(b) {
            Ok(())
        } else {
            Err(if self.has(a) { self.lacks(b, a) } else { self.lacks(a, b) })
        }
    }

    /// The error for a column without its partner, with the columns that could be that partner.
    pub fn lacks(&self, absent: Column, present: Column) -> InputError {
        let could_be = self.unused_columns().filter(|column| column.is_mostly_numbers());
        self.sheet().error(format!("there is a column {:?} but no column {:?}", present.name, absent.name)).asking(
            could_be.map(|column| super::unclaimed::offer_column(&self.header, self.table(), absent.name, column)),
        )
    }

    pub fn records(&'a self) -> impl Iterator<Item = Record<'a>> {
        self.rows.iter().map(|row| Record { fields: &self.fields, row, size: 0 })
    }

    pub fn reading(&self) -> TableReading {
        let column = |role: &Role| ColumnReading {
            field: role.field.name,
            heading: role.column.text.clone(),
            column: role.column.position,
        };
        let location = self.sheet().locate(self.sheet().area());
        TableReading { table: self.table(), location, columns: self.roles().iter().map(column).collect() }
    }

    /// The columns that say in which unit each row's numbers are.
    fn columns_of_units(&self) -> impl Iterator<Item = &Headed<'a>> {
        let is_of_units = |column: &&Headed| {
            column.heading.mentions("unit units uom period per currency")
                && !column.has_numbers()
                && column.sample.iter().any(|cell| unit_in(cell) != Unit::default())
        };
        self.unused_columns().filter(is_of_units)
    }

    /// What those columns say about a field.
    pub fn unit_in_a_column(&self, field: Column) -> Unit {
        let all = self
            .columns_of_units()
            .filter_map(|column| column.sample.first())
            .map(|cell| unit_in(cell))
            .fold(Unit::default(), Unit::or);
        match field.holds {
            Holds::Coordinates | Holds::Lengths => Unit { length: all.length, ..Unit::default() },
            Holds::Goods => Unit { goods: all.goods, period: all.period, ..Unit::default() },
            _ => Unit { currency: all.currency, ..Unit::default() },
        }
    }

    fn refuse_mixed_units(&self) -> Result<(), InputError> {
        let is_settled =
            self.roles().iter().any(|role| self.fields.settings.scale(self.table(), role.field.name).is_some());
        for column in self.columns_of_units().filter(|_| !is_settled) {
            let mut stated = self.rows.iter().filter_map(|row| Some((row, row.cell(column.position)?)));
            let Some((_, first)) = stated.next() else { continue };
            if let Some((row, other)) = stated.find(|(_, other)| *other != first && unit_in(other) != unit_in(first)) {
                let cause = format!(
                    "this row is in {}, but an earlier one in {}; bring all rows to one unit",
                    other.quoted(),
                    first.quoted()
                );
                let alike = self.roles().iter().find(|role| role.field.is_numeric()).map(|role| {
                    Choice::new(
                        self.table().scale_flag(role.field.name, 1.0),
                        "the numbers count alike, whatever their units",
                    )
                });
                return Err(self.sheet().cell_error(row, column.position, cause).asking(alike));
            }
        }
        Ok(())
    }

    fn note_unused_columns(&self, schema: Schema, notes: &mut Notes) {
        const MAX_NAMED: usize = 20;
        let absent = || schema.columns.iter().filter(|column| !self.has(**column));
        let mut unused = self.unused_columns().filter(|column| !column.text.is_empty() || column.has_numbers());
        for column in unused.by_ref().take(MAX_NAMED) {
            let is_near =
                |field: &&Column| field.is_near(&column.heading) && (!field.is_numeric() || column.has_numbers());
            let hint = match absent().find(is_near) {
                Some(field) => format!(
                    "; to use it, give {}",
                    schema.table.column_flag(field.name, &self.header.reference(column))
                ),
                None if column.heading.key == DEMAND.name && schema.table == Table::Departments => {
                    "; beside a table of flows, demands count only in a table \"demands\"".into()
                }
                None if column.heading.key == "maxdistance" => "; to limit all trips, give --max-distance".into(),
                None => did_you_mean(&column.text, absent().map(|field| field.name)),
            };
            let which = if column.text.is_empty() { "without a heading".into() } else { column.quoted() };
            notes.push(self.header.error_at(column, format!("the column {which} is not used{hint}")).to_string());
        }
        if let more @ 1.. = unused.count() {
            notes.push(self.sheet().error(format!("{more} more columns are not used")).to_string());
        }
    }

    fn gather_records(&mut self, notes: &mut Notes) -> Result<(), InputError> {
        let (sheet, body) = (self.sheet(), self.header.body());
        let is_header = |row: &Row| self.header.row().is_some_and(|header| header.cells == row.cells);
        let mut rows = Vec::new();
        for (index, row) in body.iter().enumerate() {
            let skipped = match () {
                () if is_header(row) => "a repeated header",
                () if row.cells.len() == 1 && body.get(index + 1).is_some_and(is_header) => "a title",
                () if index == 0 && self.is_units(row) => "a row of units",
                () if self.is_totals(row) => "a row of totals",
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
            notes.push(sheet.row_error(row, format!("skipped as {skipped}")).to_string());
        }
        self.rows = rows;
        let numbers = self.rows.iter().flat_map(|row| self.cells(row)).filter(|(column, _)| column.is_numeric());
        self.fields.notation.own = Evidence::gather(numbers.filter_map(|(_, cell)| cell));
        if let Some(sums) = self.rows.last().filter(|_| self.ends_in_bare_sums()) {
            let note = "skipped as a row of totals: it has no name, and holds the sums of the rows above";
            notes.push(sheet.row_error(sums, note).to_string());
            self.rows.pop();
        }
        Ok(())
    }

    fn positions(&self) -> impl Iterator<Item = (Column, usize)> {
        self.roles().iter().map(|role| (role.field, role.column.position))
    }

    fn cells(&self, row: &'a Row) -> impl Iterator<Item = (Column, Option<&'a Cell>)> {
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

    /// "Total" in place of the names. Anything that could be a real record is not.
    fn is_totals(&self, row: &'a Row) -> bool {
        let labels = || {
            self.cells(row)
                .filter(|(column, _)| !column.is_numeric())
                .filter_map(|(_, cell)| cell)
                .filter(|cell| !is_number(cell))
        };
        let says_total = |cell: &Cell| matches!(cell, Cell::Text(text) if is_total(text) || text.split(' ').next().is_some_and(|word| word.eq_ignore_ascii_case("subtotal")));
        let numbered = self.cells(row).any(|(column, cell)| !column.is_numeric() && cell.is_some_and(is_number));
        row.cells.iter().any(|cell| says_total(&cell.1))
            && labels().all(says_total)
            && (!numbered || labels().count() > 0)
    }

    fn is_footnote(&self, row: &Row) -> bool {
        let [(_, Cell::Text(text))] = &row.cells[..] else { return false };
        let lower = text.to_lowercase();
        self.positions().count() > 1
            && (["*", "note:", "notes:", "source:"].iter().any(|start| lower.starts_with(start))
                || lower.split_whitespace().count() > 6)
    }

    /// Taken for a record, such a row would offer a size that does not exist.
    fn ends_in_bare_sums(&self) -> bool {
        let Some((last, above)) = self.rows.split_last() else { return false };
        let has_words = |row: &Row| row.cells.iter().any(|cell| !is_number(&cell.1));
        let value = |row: &Row, position| row.cell(position).and_then(|cell| self.fields.notation.read(cell).ok());
        let is_sum = |(_, position): (Column, usize)| {
            let sum: f64 = above.iter().filter_map(|row| value(row, position)).sum();
            value(last, position).is_none_or(|stated| (stated - sum).abs() <= 1e-9 * sum.abs())
        };
        let record = Record { fields: &self.fields, row: last, size: 0 };
        let unnamed = self.positions().all(|(column, _)| column.is_numeric() || record.cell(column).is_none());
        unnamed
            && !has_words(last)
            && above.iter().filter(|row| has_words(row)).count() > 1
            && self.positions().all(is_sum)
    }
}
