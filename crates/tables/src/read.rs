//! The order in which the tables are read.

use std::collections::HashMap;

use conloc_model::{Distances, Item, Layout, Metric, in_depot_words};
use conloc_sheets::{Choice, Flag, InputError, Length, Notes, Unit};

use crate::decimal::DecimalMark;
use crate::gather::{Container, Gathered, gather};
use crate::measures::Measures;
use crate::names::Names;
use crate::numbers::Evidence;
use crate::parameters::Parameter;
use crate::read_options::ReadOptions;
use crate::reader::Reader;
use crate::reading::TableReading;
use crate::schemas::has_column;
use crate::settings::{self, NONE, PlantSettings};
use crate::table::Table;
use crate::today::ListedSites;
use crate::unused;
use crate::vocabulary::{ADDED_CAPACITY, CAPACITY, DEMAND};

/// See [`InputError::step`]. Finding the tables is step 0.
pub const LAST_STEP: usize = 100;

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
    /// Whether the input has no need of `--alpha`: it states one, or it has costs in place of distances.
    pub is_priced: bool,
    /// Whether `--install-cost` stands in for a column of costs.
    pub takes_install_cost: bool,
    /// Whether coordinates come with a unit of length.
    pub has_unit_of_length: bool,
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
            is_priced: true,
            takes_install_cost: false,
            has_unit_of_length: false,
        }
    }
}

pub fn read(container: &Container, name: String, options: &ReadOptions, mut notes: Notes) -> Result<Plant, InputError> {
    let Gathered { mut sheets, mut options, implied, inventory, parameters, stated_units } =
        gather(container, options, &mut notes)?;
    let mut settings = options.settings.over(&PlantSettings::of_flags(&implied));
    if !sheets.contains_key(&Table::Demands) {
        settings = settings.over(&about_the_demand_column(&settings));
    }
    let mut reader = Reader {
        input: container.path,
        sheets: &sheets,
        settings: &settings,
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
        inventory: &inventory,
        unused: Vec::new(),
        used_columns: Vec::new(),
        open_settings: Vec::new(),
    };
    reader.read_all().map_err(|error| if reader.is_of_depots() { error.reworded(in_depot_words) } else { error })?;
    reader.note_idle_settings(&options.settings);
    reader.doubt_parameters(&parameters);
    let units = reader.units();
    let Reader {
        layout,
        mut notes,
        mut readings,
        measures,
        places,
        unless_continuous,
        unused,
        used_columns,
        open_settings,
        ..
    } = reader;
    unused::report(unused, &used_columns, &layout, &mut notes);
    stated_units
        .iter()
        .try_for_each(|stated| stated.apply(&units, &mut options.settings, &mut notes))
        .map_err(|error| error.at_step(LAST_STEP))?;

    let decimal = options.decimal.or(Evidence::under_numeric_headings(sheets.values()).mark());
    let has_semicolons = sheets.values().any(|sheet| sheet.delimiter == Some(b';'))
        && sheets.get(&Table::Flows).is_none_or(|sheet| sheet.delimiter == Some(b';'))
        && decimal != Some(DecimalMark::Point);
    let today = match sheets.remove(&Table::Today) {
        Some(sheet) if options.anywhere && sheets.contains_key(&Table::Sites) => {
            notes.note(sheet.error("skipped, because --anywhere drops the sites that it names"));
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
    Ok(Plant {
        is_priced: layout.costs.is_some(),
        takes_install_cost: open_settings.contains(&settings::INSTALL_COST),
        has_unit_of_length: units.length.is_some(),
        layout,
        settings: options.settings,
        notes,
        readings,
        today,
        has_semicolons,
        places,
        unless_continuous,
    })
}

/// What is said about `demands.demand` holds for the departments' column where there is no such table.
fn about_the_demand_column(settings: &PlantSettings) -> PlantSettings {
    let column = settings
        .column(Table::Demands, DEMAND.name)
        .map(|heading| Table::Departments.column_flag(DEMAND.name, heading));
    let scale =
        settings.scale(Table::Demands, DEMAND.name).map(|factor| Table::Departments.scale_flag(DEMAND.name, factor));
    let only = settings.only(Table::Demands).map(|(heading, value)| Table::Departments.only_flag(heading, value));
    PlantSettings::of_flags(&Vec::from_iter(column.into_iter().chain(scale).chain(only)))
}

impl Reader<'_> {
    fn read_all(&mut self) -> Result<(), InputError> {
        if let Some(aisles) = self.sheets.get(&Table::Aisles).filter(|_| self.has(Table::Distances)) {
            let without = |table: Table| Choice::new(table.sheet_flag(NONE), format!("the {table} do not count"));
            return Err(aisles
                .error("there is a distances table too; keep one of the two")
                .asking([Table::Distances, Table::Aisles].map(without)));
        }
        self.choose_the_globe_or_the_plane();
        let steps = [
            Self::read_departments,
            Self::read_sites,
            Self::read_regions,
            Self::read_aisles,
            Self::read_junctions,
            Self::read_flows,
            Self::read_demands,
            Self::finish_scenarios,
            Self::read_distances,
            Self::read_costs,
            Self::reconcile_units,
        ];
        for (number, step) in (1..).zip(steps) {
            step(self).map_err(|error| error.at_step(number))?;
        }
        self.note_places_off_the_aisles();
        if !self.note_sites_without_sizes() && self.unless_continuous.is_none() {
            let cause =
                "no sizes are given: add an options table, or the columns \"capacity\" and \"cost\" to the sites";
            let continuous =
                Choice::new(Flag::new(settings::CAPACITY.name, "continuous"), "a connection can have any size");
            self.unless_continuous = Some(InputError::new(self.input, "", cause).asking([continuous]));
        }
        Ok(())
    }

    /// As far as the tables show before they are read.
    fn is_of_depots(&self) -> bool {
        let has_demands = self.has(Table::Demands)
            || self
                .sheets
                .get(&Table::Departments)
                .is_some_and(|sheet| has_column(sheet, Table::Departments, &DEMAND, self.settings));
        !self.has(Table::Flows)
            && (has_demands || self.settings.has(settings::CANDIDATES) || self.layout.is_of_depots())
    }

    fn reconcile_units(&mut self) -> Result<(), InputError> {
        self.measures.check(self.settings, &mut self.notes)?;
        self.measures.convert_coordinates(&mut self.layout, self.settings, &mut self.notes)
    }

    /// Those of the plant as it was read.
    fn units(&self) -> Unit {
        let length = match self.layout.metric {
            _ if self.layout.distances != Distances::Coordinates => {
                self.measures.distance_unit(self.settings).map(|(_, unit)| unit)
            }
            Metric::GreatCircle => Some(Length::KILOMETRE),
            _ => self.measures.coordinate_unit(self.settings),
        };
        Unit { length, ..self.measures.common_unit(self.settings) }
    }

    fn doubt_parameters(&mut self, parameters: &[Parameter]) {
        let (places, mut doubted) = (self.place_names(), Vec::new());
        for parameter in parameters.iter().filter(|parameter| places.find(parameter.label()).is_none()) {
            let setting = parameter.setting;
            let is_open = self.open_settings.contains(&setting)
                || ![settings::INSTALL_COST, settings::SITE_CAPACITY].contains(&setting);
            let is_in_the_costs = setting == settings::ALPHA && self.has(Table::Costs);
            if is_open && !is_in_the_costs && !self.settings.has(setting) && !doubted.contains(&setting) {
                doubted.push(setting);
                self.notes.warn(parameter.unheeded());
            }
        }
    }

    /// A `--column` or `--scale` that changes nothing is more likely a slip than meant.
    fn note_idle_settings(&mut self, stated: &PlantSettings) {
        for setting in [settings::COLUMN, settings::SCALE, settings::ONLY] {
            for value in stated.texts(setting).filter(|value| !value.ends_with(&format!("={NONE}"))) {
                let Some((table, field)) = value.split_once('=').and_then(|(target, _)| target.split_once('.')) else {
                    continue;
                };
                let table = if table == Table::Demands.name() && !self.has(Table::Demands) {
                    Table::Departments.name()
                } else {
                    table
                };
                let field = if field == ADDED_CAPACITY.name { CAPACITY.name } else { field };
                let reading = self.readings.iter().find(|reading| reading.table.name() == table);
                let is_used = reading.is_some_and(|reading| {
                    let is_a_chart = reading.columns.is_empty();
                    if setting == settings::ONLY {
                        !is_a_chart
                    } else {
                        is_a_chart || reading.columns.iter().any(|column| column.field == field) || field == "amount"
                    }
                });
                if !is_used && table != Table::Today.name() {
                    let cause = format!("{} does not count: no such column is read", Flag::new(setting.name, value));
                    self.notes.warn(InputError::new("", "", cause));
                }
            }
        }
    }
}
