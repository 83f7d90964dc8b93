//! What the user says about an input.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use conloc_sheets::InputError;

use crate::benchmark_format::BenchmarkFormat;
use crate::decimal::DecimalMark;
use crate::input_file::InputFile;
use crate::settings::{self, PlantSettings};
use crate::table::Table;

/// What a file may leave open. By default everything is detected.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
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
    /// A benchmark file's format, where its content cannot tell.
    pub format: Option<BenchmarkFormat>,
    /// Flags by name. They override the input's own settings table, and the fields above override them.
    pub settings: PlantSettings,
    /// Contents for paths in `tables`, which are then not read from disk.
    pub in_memory: Vec<InputFile>,
}

impl ReadOptions {
    #[doc(hidden)]
    pub fn file(&self, path: &Path) -> Result<InputFile, InputError> {
        self.in_memory.iter().find(|file| file.path == path).cloned().map_or_else(|| InputFile::read(path), Ok)
    }

    /// These options with `settings` in place of their own, and with the fields that they leave open filled in from it.
    #[doc(hidden)]
    pub fn completed_by(&self, settings: &PlantSettings) -> Self {
        Self {
            site_capacity: self.site_capacity.or(settings.number(settings::SITE_CAPACITY)),
            tables: self.tables.clone(),
            decimal: self.decimal.or(settings.text(settings::DECIMAL).and_then(DecimalMark::named)),
            delimiter: self.delimiter.or(settings.delimiter()),
            encoding: self.encoding.clone().or(settings.text(settings::ENCODING).map(String::from)),
            anywhere: self.anywhere || settings.switch(settings::ANYWHERE) == Some(true),
            format: self.format.or(settings.text(settings::FORMAT).and_then(|name| name.parse().ok())),
            settings: settings.clone(),
            in_memory: self.in_memory.clone(),
        }
    }
}
