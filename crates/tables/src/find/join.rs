//! One table that is spread over several blocks: more columns about the same places, or more places under the same header.

use std::collections::HashMap;

use conloc_sheets::{Cell, InputError, Notes, Row, Sheet};

use super::content::names_in;
use super::named_list::NamedList;
use crate::list::{Header, Schema};
use crate::names::Names;
use crate::schemas::{self, has_column};
use crate::settings::PlantSettings;
use crate::table::Table;
use crate::vocabulary::*;

/// The fields that another block can bring to a table.
fn joinable(table: Table) -> Schema {
    let columns: &[Column] = match table {
        Table::Sites => {
            &[X, Y, LAT, LON, CAPACITY, COST, INSTALL_COST, STATUS, JOINS, CARRIES, EXISTING, HANDLING_COST, MIN_LOAD]
        }
        Table::Departments => &[X, Y, LAT, LON, DEMAND, ZONE],
        _ => &[X, Y, LAT, LON, DEMAND],
    };
    Schema { table, columns, required: 0 }
}

/// The schema that finds a table's header and its names.
fn naming(table: Table) -> Schema {
    match table {
        Table::Sites => schemas::SITES,
        Table::Demands => schemas::DEMANDS,
        _ => schemas::CUSTOMERS,
    }
}

/// A table of names and numbers in the usual form, if it has its names along the top or lacks its headings.
pub(super) fn straightened(block: &Sheet, table: Table, names: &Names, settings: &PlantSettings) -> Option<Sheet> {
    let has_a_field = joinable(table).fits_in_part(block, settings)
        && names_of(block, table, settings).list.iter().any(|name| names.find(name).is_some());
    let list = NamedList::of(block, names, joinable(table)).filter(|_| !has_a_field)?;
    let says_a_field = list.columns(joinable(table)).any(|(_, field)| field.is_some());
    says_a_field.then_some(list.sheet)
}

pub(super) fn names_of(block: &Sheet, table: Table, settings: &PlantSettings) -> Names {
    names_in(block, naming(table), settings)
}

/// A block with columns that a table lacks.
pub(super) struct Supplement {
    list: NamedList,
    /// Those that are new to the table.
    pub fields: Vec<Column>,
    pub repeats_fields: bool,
}

impl Supplement {
    /// One that only repeats the table's fields is another version of it, and no supplement.
    pub fn of(block: &Sheet, main: &Sheet, table: Table, settings: &PlantSettings) -> Option<Self> {
        let (names, schema) = (names_of(main, table, settings), joinable(table));
        let mut list = NamedList::of(block, &names, schema)?;
        let is_there = |field: Column| {
            schema
                .columns
                .iter()
                .any(|known| *known == field && has_column(main, table, known, &PlantSettings::default()))
        };
        let columns: Vec<_> = list.columns(schema).collect();
        let fields: Vec<_> = columns.iter().filter_map(|(_, field)| field.filter(|&field| !is_there(field))).collect();
        // A cost under another heading may be a second one, and the user must say how the two go together.
        let is_headed_otherwise = |column: usize| {
            main.header_candidates()
                .iter()
                .all(|row| row.cells.iter().all(|cell| Some(&cell.1) != list.header().cell(column)))
        };
        let is_new = |&(column, field): &(usize, Option<Column>)| {
            field.is_none_or(|field| !is_there(field) || field == COST && is_headed_otherwise(column))
        };
        let kept: Vec<_> = columns.iter().filter(|column| is_new(column)).map(|column| column.0).collect();
        let is_a_version = fields.is_empty() && kept.len() < columns.len();
        // Many columns of unknown meaning are more likely a matrix.
        let is_unknown = columns.iter().all(|(_, field)| field.is_none());
        if kept.is_empty() || is_a_version || is_unknown && (columns.len() > 1 || table != Table::Sites) {
            return None;
        }
        let is_dropped =
            |position: usize| columns.iter().any(|column| column.0 == position) && !kept.contains(&position);
        list.sheet = list.sheet.without_columns(is_dropped);
        Some(Self { list, fields, repeats_fields: kept.len() < columns.len() })
    }

    /// Puts its columns beside the table's, name by name.
    pub fn join(
        self,
        main: &mut Sheet,
        table: Table,
        settings: &PlantSettings,
        notes: &mut Notes,
    ) -> Result<(), InputError> {
        let (part, key) = (&self.list.sheet, self.list.key);
        let (names, header) = (names_of(main, table, settings), Header::find(main, naming(table), settings));
        header.check_widths()?;
        part.rows.iter().try_for_each(|row| part.check_width(self.list.header(), row))?;
        let known_in = |row: &Row| names.find(&row.cell(key)?.text());
        let by_name: HashMap<_, _> = part.rows[1..].iter().filter_map(|row| Some((known_in(row)?, row))).collect();
        let matches = |column: usize| {
            header
                .body()
                .iter()
                .filter_map(|row| names.find(&row.cell(column)?.text()))
                .filter(|name| by_name.contains_key(name))
                .count()
        };
        let own_key = header
            .columns
            .iter()
            .map(|column| column.position)
            .rev()
            .max_by_key(|&column| matches(column))
            .unwrap_or(0);
        let name_in = |row: &Row| names.find(&row.cell(own_key)?.text());
        let is_complete = header.body().iter().filter_map(name_in).all(|name| by_name.contains_key(&name));
        let is_stranger = |row: &&Row| {
            row.cells.len() > 1 && known_in(row).is_none() && row.cell(key).is_some_and(|cell| !is_total(&cell.text()))
        };
        if let Some(row) = part.rows[1..].iter().find(is_stranger) {
            let name = row.cell(key).map(Cell::text).unwrap_or_default();
            let stranger = part.cell_error(row, key, format!("among the {table}, {}", names.unknown(&name)));
            if !is_complete {
                return Err(stranger);
            }
            notes.warn(stranger.because(format!("{name:?} is left out, since the {table} do not list it")));
        }
        let header_row = header.row().map(|row| row.number);
        let values = part.without_columns(|column| column == key);
        let value_row = |number: usize| {
            values.rows.binary_search_by_key(&number, |row| row.number).ok().map(|index| &values.rows[index])
        };
        main.add_beside(&values, |row| {
            value_row(if Some(row.number) == header_row {
                self.list.header().number
            } else {
                by_name.get(&name_in(row)?)?.number
            })
        });
        let how = if self.list.is_in_order { "in their order, since it has no names" } else { "by name" };
        notes.note(part.error(format!("joined to the {table} {how}")));
        Ok(())
    }
}

/// Whether a block has the table's header, and none of its names.
pub(super) fn continues(block: &Sheet, main: &Sheet, table: Table, settings: &PlantSettings) -> bool {
    let header = |sheet: &Sheet| Header::find(sheet, naming(table), settings).row().map(|row| row.cells.clone());
    let names = names_of(main, table, settings);
    header(main).is_some()
        && header(block) == header(main)
        && names_of(block, table, settings).list.iter().all(|name| names.find(name).is_none())
}

pub(super) fn append(
    block: &Sheet,
    main: &mut Sheet,
    table: Table,
    settings: &PlantSettings,
    notes: &mut Notes,
) -> Result<(), InputError> {
    let header = Header::find(block, naming(table), settings);
    header.check_widths()?;
    Header::find(main, naming(table), settings).check_widths()?;
    main.add_below(block, header.body());
    notes.note(block.error(format!("read as more rows of the {table}")));
    Ok(())
}
