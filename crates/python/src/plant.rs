//! Reading the plant that a request names.

use std::path::PathBuf;

use conloc::formats::{Input, Loaded, PlantSettings, ReadOptions, SiteList, without_folders};
use conloc::{BuiltSite, Layout};
use pyo3::prelude::*;

use crate::errors::{bad_input, of_input};

pub struct Plant {
    pub path: Option<PathBuf>,
    /// Made from arrays.
    pub layout: Option<Layout>,
    pub options: ReadOptions,
    pub today: Option<PathBuf>,
    pub start: Option<PathBuf>,
    pub strict: bool,
}

impl Plant {
    pub fn input(&self) -> Input<'_> {
        self.layout.as_ref().map_or(Input::at(self.path.as_deref()), Input::Layout)
    }

    /// Keywords override `recorded`, and that the settings table.
    pub fn load(&self, recorded: &PlantSettings) -> PyResult<Loaded> {
        let mut options = self.options.clone();
        options.settings = options.settings.over(recorded);
        self.input().load(&options).map_err(of_input)
    }

    pub fn refuse_warnings(&self, loaded: &Loaded) -> PyResult<()> {
        if self.strict && !loaded.warnings.is_empty() {
            let warnings: String = loaded.warnings.iter().map(|warning| format!("\n  {warning}")).collect();
            return Err(bad_input(format!("strict allows no warning:{warnings}")));
        }
        Ok(())
    }

    /// The layout in use, with its prices.
    pub fn today(&self, loaded: &mut Loaded) -> PyResult<Option<Vec<BuiltSite>>> {
        let given = self.today.as_ref().map(|path| SiteList::read(path, &loaded.options));
        let listed = given.transpose().map_err(of_input)?.or(loaded.today.take());
        listed.map(|list| list.priced(&loaded.instance, &mut loaded.notes)).transpose().map_err(of_input)
    }

    pub fn start(&self, loaded: &Loaded) -> PyResult<Vec<BuiltSite>> {
        let Some(path) = &self.start else { return Ok(Vec::new()) };
        SiteList::read(path, &loaded.options).and_then(|list| list.sizes(&loaded.instance)).map_err(of_input)
    }

    /// They name files without their folders.
    pub fn notes(&self, loaded: &Loaded) -> Vec<String> {
        let paths: Vec<_> =
            self.path.iter().chain(&self.today).chain(self.options.tables.values()).map(PathBuf::as_path).collect();
        loaded.notes.iter().map(|note| without_folders(note, &paths)).collect()
    }
}
