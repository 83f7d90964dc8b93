//! The order in which the tables are read.

use std::collections::HashMap;

use conloc_model::{Distances, Item, Layout, Metric};
use conloc_sheets::{Choice, Flag, InputError, Notes};

use crate::coordinates::look_like_degrees;
use crate::decimal::DecimalMark;
use crate::gather::{Container, Gathered, gather};
use crate::measures::Measures;
use crate::names::Names;
use crate::numbers::Evidence;
use crate::read_options::ReadOptions;
use crate::reader::Reader;
use crate::reading::TableReading;
use crate::settings::{self, NONE, PlantSettings};
use crate::table::Table;
use crate::today::ListedSites;

/// A plant as its tables give it, before its settings are applied.
pub struct Plant {
    pub layout: Layout,
    pub settings: PlantSettings,
    pub notes: Notes,
    pub readings: Vec<TableReading>,
    pub today: Option<ListedSites>,
    /// Whether the user's CSV files have semicolons and decimal commas.
    pub has_semicolons: bool,
    pub places: HashMap<Item, InputError>,
    pub unless_continuous: Option<InputError>,
}

impl Plant {
    /// One that did not come from tables.
    pub fn new(layout: Layout, settings: PlantSettings) -> Self {
        Self {
            layout,
            settings,
            notes: Notes::new(),
            readings: Vec::new(),
            today: None,
            has_semicolons: false,
            places: HashMap::new(),
            unless_continuous: None,
        }
    }
}

pub fn read(container: &Container, name: String, options: &ReadOptions, mut notes: Notes) -> Result<Plant, InputError> {
    let Gathered { mut sheets, options } = gather(container, options, &mut notes)?;
    let mut reader = Reader {
        input: container.path,
        sheets: &sheets,
        settings: &options.settings,
        decimal: options.decimal,
        places_anywhere: options.anywhere,
        layout: Layout::new(name),
        departments: Names::none("department"),
        sites: Names::none("site"),
        zones: Names::none("zone"),
        kinds: Names::none("kind"),
        notes,
        readings: Vec::new(),
        measures: Measures::default(),
        places: HashMap::new(),
        unless_continuous: None,
    };
    reader.read_all()?;
    let Reader { layout, mut notes, mut readings, measures, places, unless_continuous, .. } = reader;

    let decimal = options.decimal.or(Evidence::under_numeric_headings(sheets.values()).mark());
    let has_semicolons = sheets.values().any(|sheet| sheet.delimiter == Some(b';'))
        && sheets.get(&Table::Flows).is_none_or(|sheet| sheet.delimiter == Some(b';'))
        && decimal != Some(DecimalMark::Point);
    let today = match sheets.remove(&Table::Today) {
        Some(sheet) if options.anywhere && sheets.contains_key(&Table::Sites) => {
            notes.push(sheet.error("skipped, because --anywhere drops the sites that it names").to_string());
            None
        }
        Some(sheet) => {
            readings.push(TableReading {
                table: Table::Today,
                location: sheet.locate(sheet.area()),
                columns: Vec::new(),
            });
            Some(ListedSites::of_sheet(sheet, &options, measures))
        }
        None => None,
    };
    Ok(Plant { layout, settings: options.settings, notes, readings, today, has_semicolons, places, unless_continuous })
}

impl Reader<'_> {
    fn read_all(&mut self) -> Result<(), InputError> {
        if let Some(aisles) = self.sheets.get(&Table::Aisles).filter(|_| self.has(Table::Distances)) {
            let without = |table: Table| {
                Choice::new(Flag::new("sheet", format!("{table}={NONE}")), format!("the {table} do not count"))
            };
            return Err(aisles
                .error("there is a distances table too; keep one of the two")
                .asking([Table::Distances, Table::Aisles].map(without)));
        }
        self.choose_the_globe_or_the_plane();
        self.read_departments()?;
        self.read_sites()?;
        self.read_regions()?;
        self.read_aisles()?;
        self.read_junctions()?;
        self.read_flows()?;
        self.read_demands()?;
        self.finish_scenarios()?;
        self.read_distances()?;
        self.note_places_off_the_aisles();
        self.reconcile_units()?;
        self.note_idle_settings();
        if !self.note_sites_without_sizes() && self.unless_continuous.is_none() {
            let cause = "no sizes are given: add an options table, or the columns \"capacity\" and \"cost\" to the sites, or give --capacity continuous";
            self.unless_continuous = Some(InputError::new(self.input, "", cause));
        }
        Ok(())
    }

    fn reconcile_units(&mut self) -> Result<(), InputError> {
        self.measures.check(self.settings, &mut self.notes)?;
        self.measures.convert_coordinates(&mut self.layout, self.settings, &mut self.notes)?;
        let has_no_unit =
            self.measures.coordinate_unit(self.settings).is_none() && self.layout.metric != Metric::GreatCircle;
        if self.layout.distances == Distances::Coordinates && has_no_unit && look_like_degrees(&self.layout) {
            let note = "the coordinates may be degrees, but are taken as x and y on a plane, where a degree east counts as much as a degree north; if they are, head the columns lon and lat";
            self.note(InputError::new(self.input, "", note));
        }
        Ok(())
    }

    /// A `--column` or `--scale` that changes nothing is more likely a slip than meant.
    fn note_idle_settings(&mut self) {
        for setting in [settings::COLUMN, settings::SCALE] {
            for value in self.settings.texts(setting) {
                let Some((table, field)) = value.split_once('=').and_then(|(target, _)| target.split_once('.')) else {
                    continue;
                };
                let reading = self.readings.iter().find(|reading| reading.table.name() == table);
                let is_used = reading.is_some_and(|reading| {
                    reading.columns.is_empty()
                        || reading.columns.iter().any(|column| column.field == field)
                        || field == "amount"
                });
                if !is_used && table != Table::Today.name() && !value.ends_with(&format!("={NONE}")) {
                    self.notes
                        .push(format!("{} does not count: no such column is read", Flag::new(setting.name, value)));
                }
            }
        }
    }
}
