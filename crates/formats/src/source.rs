//! An input, read but not yet validated.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use conloc_model::{Capacity, Instance, InvalidInstance, Item, Layout, in_depot_words};
use conloc_sheets::{InputError, Notes, encoding, workbook};
use conloc_tables::{
    Container, Doubts, InputFile, LAST_STEP, Plant, PlantSettings, ReadOptions, Table, TableReading, note_surprises,
    settings,
};

use crate::notes::briefly;
use crate::site_list::SiteList;
use crate::table_out::CsvStyle;
use crate::warning::Warning;
use crate::{benchmark, json};

const FORMAT_MISPLACED: &str = "--format is for benchmark files, and this is none";
const LIMIT_MISSING: &str = "the file holds only points, and does not say how many sites may open; give --max-sites P, the p of the p-median problem";
const UNNAMED: &str = "plant";

/// A layout that remembers where it came from, so that validation errors name the place.
#[derive(Debug, Clone)]
pub struct Source {
    /// With the settings applied.
    pub layout: Layout,
    /// What was skipped or assumed while reading. For what is in doubt, see [`Self::validate_with_warnings`].
    pub notes: Vec<String>,
    /// The table of today's layout, if there is one.
    pub today: Option<SiteList>,
    /// The kind of CSV that the user's spreadsheet program appears to expect.
    pub csv_style: CsvStyle,
    /// Those of the options, and those of the settings table that the options do not override.
    pub settings: PlantSettings,
    /// Where each table was found. Empty for an input that is not made of tables.
    pub readings: Vec<TableReading>,
    /// The rows that items came from, as errors that still lack their cause.
    places: HashMap<Item, InputError>,
    path: PathBuf,
    /// Why the input makes no sense with discrete sizes, if so.
    unless_continuous: Option<InputError>,
    /// Whether the input makes no sense until opening a site is limited, or has a cost.
    needs_limit: bool,
    /// What was in doubt while reading.
    doubts: Vec<InputError>,
    /// A benchmark file means exactly what it says.
    is_benchmark: bool,
    /// See [`Plant`].
    is_priced: bool,
    takes_install_cost: bool,
    has_unit_of_length: bool,
}

fn name_of(path: &Path) -> String {
    let stem = std::path::absolute(path).ok().and_then(|path| Some(path.file_stem()?.to_string_lossy().into_owned()));
    stem.unwrap_or_else(|| UNNAMED.into())
}

impl Source {
    /// Reads a JSON instance, a workbook, a folder of CSV files or a public benchmark file, by its content.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        if !path.is_dir() {
            return Self::of_file(&InputFile::read(path)?, true, options);
        }
        let mut notes = Notes::new();
        let files = conloc_tables::files_in_folder(path, &mut notes)?;
        Self::of_tables(&Container { path, files: &files, is_on_disk: true }, name_of(path), options, notes)
    }

    /// Reads the files in [`ReadOptions::tables`].
    pub fn read_tables(options: &ReadOptions) -> Result<Self, InputError> {
        let path = options
            .tables
            .get(&Table::Flows)
            .or(options.tables.get(&Table::Departments))
            .map_or(Path::new("the input"), |path| path);
        Self::of_tables(&Container { path, files: &[], is_on_disk: true }, UNNAMED.into(), options, Notes::new())
    }

    /// Reads files that are in memory: one of any kind, or the tables of one plant. Nothing is read from disk, so a
    /// file that the options or a settings table name must be among them.
    pub fn read_files(files: &[InputFile], options: &ReadOptions) -> Result<Self, InputError> {
        match files {
            [only] => Self::of_file(only, false, options),
            _ => {
                let container = Container { path: Path::new("the input"), files, is_on_disk: false };
                Self::of_tables(&container, UNNAMED.into(), options, Notes::new())
            }
        }
    }

    /// A layout that a program has made, with flags applied to it.
    pub fn of_layout(mut layout: Layout, settings: &PlantSettings) -> Result<Self, InputError> {
        let name = PathBuf::from(&layout.name);
        if settings.switch(settings::ANYWHERE) == Some(true) {
            layout.free_the_sites().map_err(|error| InputError::new(&name, "", error.cause))?;
        }
        Self::with_settings_applied(Plant::new(layout, settings.clone()), &name)
    }

    fn of_file(file: &InputFile, is_on_disk: bool, options: &ReadOptions) -> Result<Self, InputError> {
        let path = &file.path;
        let as_tables = || {
            let container = Container { path, files: std::slice::from_ref(file), is_on_disk };
            Self::of_tables(&container, name_of(path), options, Notes::new())
        };
        if workbook::is_workbook(&file.bytes) {
            return as_tables();
        }
        let (mut notes, mut all_settings) = (Notes::new(), options.settings.clone());
        if let Some(table) = options.tables.get(&Table::Settings).filter(|_| is_on_disk) {
            all_settings =
                all_settings.over(&conloc_tables::settings_in_file(&options.file(table)?, options, &mut notes)?);
        }
        let options = options.completed_by(&all_settings);
        let refuse = |cause: &str| InputError::new(path, "", cause);
        let text = encoding::decode(path, &file.bytes, options.encoding.as_deref(), &mut Notes::new())?;
        let is_json = text.trim_start().starts_with('{') || text.trim_start().starts_with("[{");
        let mut is_priced = true;
        let (mut layout, needs_capacity, needs_limit) = if is_json && options.format.is_some() {
            return Err(refuse(FORMAT_MISPLACED));
        } else if is_json {
            let (layout, states_alpha) = json::parse_instance(path, &json::text(path, &file.bytes)?)?;
            is_priced = states_alpha || layout.costs.is_some();
            (layout, None, false)
        } else if let Some(parsed) = benchmark::parse(path, &text, options.format, options.site_capacity) {
            parsed.map(|file| (file.layout, file.needs_capacity, file.needs_limit))?
        } else if text.trim().is_empty() {
            return Err(refuse("the file is empty"));
        } else if conloc_tables::holds_tables(file, &options) {
            let lacks_a_table = |error: &InputError| {
                error.place.is_empty() && error.cause.contains(" table: name a file") && options.tables.is_empty()
            };
            let with_advice = |error: InputError| {
                error.because(format!("{}. If other files hold more tables, give their folder", error.cause))
            };
            return as_tables().map_err(|error| if lacks_a_table(&error) { with_advice(error) } else { error });
        } else {
            return Err(refuse(
                "the format is not recognised: not a JSON instance, a workbook or a benchmark file; for CSV tables, give their folder, or --departments, --sites and --flows",
            ));
        };
        if options.tables.keys().any(|&table| table != Table::Settings) {
            return Err(refuse("this file is a whole instance, so no tables can be added to it"));
        }
        if all_settings.has(settings::CANDIDATES) {
            return Err(refuse("this file is a whole instance with sites of its own, so --candidates does not apply"));
        }
        if options.anywhere {
            layout.free_the_sites().map_err(|error| refuse(&error.cause))?;
        }
        let plant = Plant {
            notes,
            is_priced,
            unless_continuous: needs_capacity.map(refuse),
            ..Plant::new(layout, all_settings)
        };
        Ok(Self { needs_limit, is_benchmark: !is_json, ..Self::with_settings_applied(plant, path)? })
    }

    fn of_tables(container: &Container, name: String, options: &ReadOptions, notes: Notes) -> Result<Self, InputError> {
        let plant = conloc_tables::read(container, name, options, notes)?;
        if options.format.is_some() || plant.settings.has(settings::FORMAT) {
            return Err(InputError::new(container.path, "", FORMAT_MISPLACED));
        }
        Self::with_settings_applied(plant, container.path)
    }

    fn with_settings_applied(mut plant: Plant, path: &Path) -> Result<Self, InputError> {
        let worded = wording(&plant.layout);
        settings::apply(&plant.settings, &mut plant.layout)
            .map_err(|cause| worded(InputError::new(path, "", cause)).at_step(LAST_STEP))?;
        note_surprises(&plant.settings, &plant.layout, &mut plant.notes);
        Ok(Self {
            layout: plant.layout,
            notes: briefly(plant.notes.notes.into_iter().map(worded)).iter().map(InputError::to_string).collect(),
            today: plant.today.map(SiteList::of_table),
            csv_style: if plant.has_semicolons { CsvStyle::Semicolons } else { CsvStyle::Commas },
            settings: plant.settings,
            readings: plant.readings,
            places: plant.places,
            path: path.to_owned(),
            unless_continuous: plant.unless_continuous,
            needs_limit: false,
            doubts: plant.notes.warnings,
            is_benchmark: false,
            is_priced: plant.is_priced,
            takes_install_cost: plant.takes_install_cost,
            has_unit_of_length: plant.has_unit_of_length,
        })
    }

    pub fn validate(mut self) -> Result<Instance, InputError> {
        self.take_instance()
    }

    /// Also looks at whether the plant makes sense. A clean input gets no warning.
    pub fn validate_with_warnings(mut self) -> Result<(Instance, Vec<Warning>), InputError> {
        let instance = self.take_instance()?;
        let Self { path, settings, places, readings, is_priced, takes_install_cost, has_unit_of_length, .. } = &self;
        let about_the_plant = Doubts {
            instance: &instance,
            path,
            settings,
            places,
            readings,
            is_priced: *is_priced,
            takes_install_cost: *takes_install_cost,
            has_unit_of_length: *has_unit_of_length,
        };
        let about_the_plant = if self.is_benchmark { Vec::new() } else { about_the_plant.all() };
        let doubts = briefly(self.doubts.into_iter().chain(about_the_plant).map(wording(instance.layout())));
        Ok((instance, doubts.iter().map(Warning::of).collect()))
    }

    fn take_instance(&mut self) -> Result<Instance, InputError> {
        let worded = wording(&self.layout);
        if let Some(error) = self.unless_continuous.take().filter(|_| self.layout.capacity == Capacity::Discrete) {
            return Err(worded(error));
        }
        let Layout { capacity, rules, sites, .. } = &self.layout;
        let has_cost = *capacity == Capacity::Continuous && sites.iter().any(|site| site.offer.install_cost > 0.0);
        if self.needs_limit && rules.max_sites.is_none() && !has_cost {
            return Err(InputError::new(&self.path, "", LIMIT_MISSING).at_step(LAST_STEP));
        }
        let placed = |error: InvalidInstance| match self.places.get(&error.item) {
            Some(place) => place.because(error.cause),
            None if error.item == Item::Whole => InputError::new(&self.path, "", error.cause),
            None => InputError::new(&self.path, error.item.to_string(), error.cause),
        };
        Instance::new(std::mem::replace(&mut self.layout, Layout::new("")))
            .map_err(|error| worded(placed(error)).at_step(LAST_STEP))
    }
}

/// Puts a message in the words that suit the plant.
fn wording(layout: &Layout) -> fn(InputError) -> InputError {
    if layout.is_of_depots() { |message| message.reworded(in_depot_words) } else { |message| message }
}
