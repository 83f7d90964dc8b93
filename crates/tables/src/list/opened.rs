//! A list with its columns known.

use conloc_sheets::{Cell, Choice, InputError, Location, Notes, Row, Sheet};

use super::header::{Headed, Header, Schema};
use super::record::{Fields, Record};
use super::roles::{Casting, Role};
use super::unclaimed::offer_column;
use super::{extension, sizes};
use crate::names::Names;
use crate::numbers::Notation;
use crate::reading::{ColumnReading, TableReading};
use crate::settings::{MAX_DISTANCE, PlantSettings};
use crate::table::Table;
use crate::vocabulary::{CAPACITY, COST, Column};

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
    pub(super) fields: Fields<'a>,
    pub(super) rows: Vec<&'a Row>,
    pub schema: Schema,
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
        let mut roles = if offers_sizes { sizes::side_by_side(&header, named_sizes) } else { Vec::new() };
        if !roles.is_empty() {
            notes.note(sheet.error(format!("read with {} sizes side by side", roles.len() / 2)));
        }
        extension::cast(&header, schema, settings, &mut roles, notes);
        let roles = Casting { header: &header, schema, settings, known, roles }.complete(notes)?;
        let fields = Fields { sheet, table: schema.table, roles, notation, settings };
        let mut list = Self { header, fields, rows: Vec::new(), schema };
        list.gather_records(notes)?;
        list.set_totals_aside(known, notes);
        list.check_units(notes)?;
        list.doubt_repeats(notes);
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

    /// Whether the user has said which column is this field, or that none is.
    pub fn is_stated(&self, field: Column) -> bool {
        self.fields.settings.column(self.table(), field.name).is_some()
    }

    pub fn states_a_longest_trip(&self) -> bool {
        self.fields.settings.has(MAX_DISTANCE)
    }

    /// Where the columns stand that it reads, or that its settings name.
    pub fn used_columns(&self) -> impl Iterator<Item = Location> {
        let of_fields = self.roles().iter().flat_map(|role| role.added.iter().copied().chain([role.column.position]));
        let selecting = self.fields.settings.only(self.table()).flat_map(|(heading, _)| self.header.named(heading));
        of_fields
            .chain(selecting.chain(self.columns_of_units()).map(|column| column.position))
            .map(|column| self.sheet().locate_column(column))
    }

    /// The choice of taking a column for a field.
    pub fn offer(&self, field: Column, column: &Headed) -> Choice {
        offer_column(&self.header, self.table(), field.name, column)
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
        self.sheet()
            .error(format!("there is a column {:?} but no column {:?}", present.name, absent.name))
            .asking(could_be.map(|column| self.offer(absent, column)))
    }

    pub fn records(&'a self) -> impl Iterator<Item = Record<'a>> {
        self.rows.iter().enumerate().map(|(index, row)| Record { fields: &self.fields, row, index, size: 0 })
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
}
