//! An input, read but not yet validated.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use conloc_model::{Capacity, Instance, Item, Layout};

use crate::tables::{self, Container};
use crate::{BenchmarkFormat, CsvStyle, DecimalMark, InputError, SiteList, Table, benchmark, files, json};

/// What a file may leave open. By default everything is detected.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Reads a benchmark file in this format, instead of recognising it by its content.
    pub format: Option<BenchmarkFormat>,
    /// Fills in the word `capacity` in an OR-Library file.
    pub site_capacity: Option<f64>,
    /// Files for single tables. They take the place of a folder's or workbook's own.
    pub tables: BTreeMap<Table, PathBuf>,
    pub decimal: Option<DecimalMark>,
    pub delimiter: Option<u8>,
    /// A label of the WHATWG Encoding Standard, for CSV files without a byte-order mark.
    pub encoding: Option<String>,
    /// Places connections freely instead of at listed sites.
    pub anywhere: bool,
}

/// A layout that remembers where it came from, so that validation errors name the place.
#[derive(Debug, Clone)]
pub struct Source {
    pub layout: Layout,
    /// What was skipped or assumed while reading. The user should see it.
    pub notes: Vec<String>,
    /// The table of today's layout, if there is one.
    pub today: Option<SiteList>,
    /// The kind of CSV that the user's spreadsheet program appears to expect.
    pub csv_style: CsvStyle,
    /// The rows that items came from, as errors that still lack their cause.
    pub(crate) places: HashMap<Item, InputError>,
    path: PathBuf,
    /// Why the input makes no sense with discrete sizes, if so.
    pub(crate) needs_capacity: Option<&'static str>,
}

impl Source {
    pub(crate) fn new(layout: Layout, path: &Path) -> Self {
        let (notes, places, csv_style) = Default::default();
        Self { layout, notes, today: None, csv_style, places, path: path.to_owned(), needs_capacity: None }
    }

    /// Reads a JSON instance, a workbook, a folder of CSV files or a public benchmark file, by its content.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        if path.is_dir() {
            return tables::read(Container::Folder(path), options);
        }
        let bytes = files::read_bytes(path)?;
        if tables::is_workbook(&bytes) {
            return tables::read(Container::Workbook(path, &bytes), options);
        }
        let refuse = |cause: &str| InputError::new(path, "", cause);
        let text = tables::encoding::decode(path, &bytes, options.encoding.as_deref(), &mut Vec::new())?;
        let mut source = if text.trim_start().starts_with('{') || text.trim_start().starts_with("[{") {
            Self::new(json::parse_instance(path, &json::text(path, &bytes)?)?, path)
        } else if let Some(parsed) = benchmark::parse(path, &text, options.format, options.site_capacity) {
            parsed.map(|file| Self { needs_capacity: file.needs_capacity, ..Self::new(file.layout, path) })?
        } else if text.trim().is_empty() {
            return Err(refuse("the file is empty"));
        } else {
            return Err(refuse(
                "not a JSON instance, a workbook or a benchmark file; for CSV tables, give their folder, or --departments, --sites and --flows",
            ));
        };
        if !options.tables.is_empty() {
            return Err(refuse("this file is a whole instance, so no tables can be added to it"));
        }
        if options.anywhere {
            source.layout.free_the_sites().map_err(|error| refuse(&error.cause))?;
        }
        Ok(source)
    }

    /// Reads the files in [`ReadOptions::tables`].
    pub fn read_tables(options: &ReadOptions) -> Result<Self, InputError> {
        tables::read(Container::None, options)
    }

    pub fn validate(mut self) -> Result<Instance, InputError> {
        if let Some(cause) = self.needs_capacity.filter(|_| self.layout.capacity == Capacity::Discrete) {
            return Err(InputError::new(&self.path, "", cause));
        }
        Instance::new(self.layout).map_err(|error| match self.places.remove(&error.item) {
            Some(place) => InputError { cause: error.cause, ..place },
            None if error.item == Item::Whole => InputError::new(&self.path, "", error.cause),
            None => InputError::new(&self.path, error.item.to_string(), error.cause),
        })
    }
}
