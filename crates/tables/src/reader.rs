//! The state of turning blocks into a layout. Each table's own file adds the methods that read it.

use std::collections::HashMap;
use std::path::Path;

use conloc_model::{Department, Item, Layout};
use conloc_sheets::{Cell, InputError, Location, Notes, Sheet};

use crate::chart::{Grid, caption_unit};
use crate::decimal::DecimalMark;
use crate::find::{Inventory, Sheets};
use crate::list::{List, ListContext, Schema};
use crate::measures::Measures;
use crate::names::Names;
use crate::numbers::{Evidence, Notation};
use crate::reading::TableReading;
use crate::settings::{PlantSettings, Setting};
use crate::table::Table;
use crate::unused::Unused;
use crate::vocabulary::Column;

pub(crate) struct Reader<'a> {
    /// What a message about the input as a whole names.
    pub input: &'a Path,
    pub sheets: &'a Sheets,
    pub settings: &'a PlantSettings,
    pub decimal: Option<DecimalMark>,
    pub places_anywhere: bool,
    /// The zones and kinds met so far, as they were first spelt.
    pub zones: Names,
    pub kinds: Names,
    pub layout: Layout,
    pub departments: Names,
    pub sites: Names,
    pub notes: Notes,
    pub readings: Vec<TableReading>,
    pub measures: Measures,
    /// The rows that items came from, as errors that still lack their cause.
    pub places: HashMap<Item, InputError>,
    /// Why the tables make no sense with discrete sizes, if so.
    pub unless_continuous: Option<InputError>,
    pub inventory: &'a Inventory,
    pub unused: Vec<Unused>,
    pub used_columns: Vec<Location>,
    /// The settings that can stand in for a column which the tables lack.
    pub open_settings: Vec<Setting>,
}

impl<'a> Reader<'a> {
    pub fn has(&self, table: Table) -> bool {
        self.sheets.contains_key(&table)
    }

    pub fn note(&mut self, note: InputError) {
        self.notes.note(note);
    }

    /// Whether a table says how the places are connected.
    pub fn has_ways(&self) -> bool {
        [Table::Distances, Table::Costs, Table::Aisles].into_iter().any(|table| self.has(table))
    }

    /// Whether two tables are read from the same cells.
    pub fn is_one_list(&self, a: Table, b: Table) -> bool {
        let place = |table: Table| self.sheets.get(&table).map(|sheet| sheet.locate(sheet.area()));
        place(a).is_some() && place(a) == place(b)
    }

    pub fn notation(&self, sheet: &Sheet) -> Notation {
        let is_alike = |other: &&Sheet| other.delimiter == sheet.delimiter && !std::ptr::eq(*other, sheet);
        let neighbours = Evidence::under_numeric_headings(self.sheets.values().filter(is_alike));
        Notation { neighbours, ..Notation::of(sheet, self.decimal) }
    }

    /// Whatever could be a name in these tables.
    pub fn labels_in(&self, tables: &[Table]) -> Names {
        let sheets = tables.iter().filter_map(|table| self.sheets.get(table));
        Names::new("place", sheets.flat_map(Sheet::labels))
    }

    /// `known` are the names that other tables use for what this one names.
    pub fn list(&mut self, schema: Schema, known: &Names) -> Result<Option<List<'a>>, InputError> {
        self.list_with_sizes(schema, known, &[])
    }

    pub fn list_with_sizes(
        &mut self,
        schema: Schema,
        known: &Names,
        named_sizes: &[(String, Cell)],
    ) -> Result<Option<List<'a>>, InputError> {
        let Some(sheet) = self.sheets.get(&schema.table) else { return Ok(None) };
        let known = &[known, &self.departments, &self.sites];
        let context = ListContext { settings: self.settings, notation: self.notation(sheet), known, named_sizes };
        let list = List::open(sheet, schema, context, &mut self.notes)?;
        self.readings.push(list.reading());
        self.unused.extend(Unused::all_in(&list));
        self.used_columns.extend(list.used_columns());
        self.measures.add_list(&list);
        Ok(Some(list))
    }

    /// Records that a table was read as a chart of this field.
    pub fn chart_was_read(&mut self, table: Table, field: Column, grid: &Grid) {
        let location = grid.sheet.locate(grid.sheet.area());
        self.readings.push(TableReading { table, location, columns: Vec::new() });
        self.measures.add(table, field, caption_unit(grid), grid.sheet.error(""));
    }

    pub fn missing(&self, table: Table, otherwise: &str) -> InputError {
        let cause = format!("no {table} table: name a file or sheet \"{table}\", or give --{table} FILE{otherwise}");
        self.inventory.explain(table, InputError::new(self.input, "", cause))
    }

    /// The position of a department, which is added if it is new. Without a table of their own, departments are
    /// whatever the flows name.
    pub fn add_department(&mut self, name: &str) -> usize {
        let index = self.departments.find_or_add(name);
        if index == self.layout.departments.len() {
            self.layout.departments.push(Department::new(name));
        }
        index
    }

    /// For each department, the position of its zone.
    pub fn zone_numbers(&self) -> Vec<Option<usize>> {
        self.layout.departments.iter().map(|department| self.zones.find(department.zone.as_ref()?)).collect()
    }

    /// The departments, then the sites that are not named like one.
    pub fn place_names(&self) -> Names {
        Names::new("place", self.departments.list.iter().chain(&self.sites.list).map(String::as_str))
    }
}
