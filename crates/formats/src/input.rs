//! From wherever a plant comes from to a validated instance. The command, the page and Python share it.

use std::path::Path;
use std::time::{Duration, Instant};

use conloc_model::{Instance, Layout};
use conloc_sheets::{Choice, InputError};
use conloc_tables::{InputFile, PlantSettings, ReadOptions, TableReading};

use crate::notes::without_folders;
use crate::site_list::SiteList;
use crate::source::Source;
use crate::table_out::CsvStyle;
use crate::warning::Warning;

/// Trying a choice reads the whole input again. Those that are left after this long are offered untried.
const TRIAL_TIME: Duration = Duration::from_secs(10);

#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Input<'a> {
    Path(&'a Path),
    /// Only those that the options name.
    Tables,
    Files(&'a [InputFile]),
    Layout(&'a Layout),
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loaded {
    pub instance: Instance,
    pub notes: Vec<String>,
    /// They name files without their folders.
    pub warnings: Vec<Warning>,
    pub today: Option<SiteList>,
    pub csv_style: CsvStyle,
    pub readings: Vec<TableReading>,
    /// With every setting that applied, wherever it was given.
    pub options: ReadOptions,
}

impl<'a> Input<'a> {
    pub fn at(path: Option<&'a Path>) -> Self {
        path.map_or(Self::Tables, Self::Path)
    }

    pub fn read(self, options: &ReadOptions) -> Result<Source, InputError> {
        match self {
            Self::Path(path) => Source::read(path, options),
            Self::Tables => Source::read_tables(options),
            Self::Files(files) => Source::read_files(files, options),
            Self::Layout(layout) => Source::of_layout(layout.clone(), &options.settings),
        }
    }

    /// A refusal offers only choices that get further.
    pub fn load(self, options: &ReadOptions) -> Result<Loaded, InputError> {
        self.load_once(options).map_err(|refusal| self.with_tried_choices(refusal, options))
    }

    fn load_once(self, options: &ReadOptions) -> Result<Loaded, InputError> {
        let mut source = self.read(options)?;
        let (notes, readings) = (std::mem::take(&mut source.notes), source.readings.clone());
        let (today, csv_style, mut options) = (source.today.take(), source.csv_style, options.clone());
        options.settings = source.settings.clone();
        let (instance, mut warnings) = source.validate_with_warnings()?;
        let paths = self.paths(&options);
        warnings.iter_mut().for_each(|warning| warning.message = without_folders(&warning.message, &paths));
        Ok(Loaded { instance, notes, warnings, today, csv_style, readings, options })
    }

    fn with_tried_choices(self, mut refusal: InputError, options: &ReadOptions) -> InputError {
        if !self.can_be_read_again(options) {
            return refusal;
        }
        let (started, asked, step) = (Instant::now(), refusal.bare(), refusal.step);
        let gets_further = |choice: &Choice| {
            let mut options = options.clone();
            options.settings = PlantSettings::of_flags(&choice.flags).over(&options.settings);
            self.load_once(&options).err().is_none_or(|next| next.step >= step && next.bare() != asked)
        };
        refusal.choices.retain(|choice| started.elapsed() > TRIAL_TIME || gets_further(choice));
        refusal
    }

    /// Those that the user named.
    pub fn paths<'o>(self, options: &'o ReadOptions) -> Vec<&'o Path>
    where
        'a: 'o,
    {
        let own = if let Self::Path(path) = self { Some(path) } else { None };
        own.into_iter().chain(options.tables.values().map(|path| &**path)).collect()
    }

    /// A pipe gives its contents only once.
    pub fn can_be_read_again(self, options: &ReadOptions) -> bool {
        let is_stream = |path: &Path| path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
        !self.paths(options).into_iter().any(is_stream)
    }
}
