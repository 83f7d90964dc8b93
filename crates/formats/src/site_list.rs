//! A list of sites with their sizes: today's layout, or a plan to start from.

use std::path::{Path, PathBuf};

use conloc_model::{BuiltSite, Instance};
use conloc_sheets::InputError;
use conloc_tables::{ListedSites, ReadOptions};

use crate::json::{self, PlanFile};

/// Sites and sizes as a file lists them, not yet tied to an instance.
#[derive(Debug, Clone)]
pub struct SiteList(Form);

#[derive(Debug, Clone)]
enum Form {
    Table(Box<ListedSites>),
    Plan(PathBuf, Box<PlanFile>),
}

impl SiteList {
    /// Reads a table of `site, capacity` and an optional `cost`, or a plan's JSON.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        let file = options.file(path)?;
        match json::text(path, &file.bytes) {
            Ok(text) if text.trim_start().starts_with('{') => {
                Ok(Self(Form::Plan(path.to_owned(), PlanFile::parse(path, &text)?.into())))
            }
            _ => ListedSites::read(&file, options).map(Self::of_table),
        }
    }

    pub(crate) fn of_table(table: ListedSites) -> Self {
        Self(Form::Table(table.into()))
    }

    /// Looks the sites up, and adds what was skipped to `notes`. A size without a cost gets the price at which its site offers it.
    pub fn priced(&self, instance: &Instance, notes: &mut Vec<String>) -> Result<Vec<BuiltSite>, InputError> {
        match &self.0 {
            Form::Table(table) => table.priced(instance, notes),
            Form::Plan(..) => self.sizes(instance),
        }
    }

    /// The same for a warm start, where costs do not matter and a size need not be on offer.
    pub fn sizes(&self, instance: &Instance) -> Result<Vec<BuiltSite>, InputError> {
        match &self.0 {
            Form::Table(table) => table.sizes(instance),
            Form::Plan(path, plan) => plan.sites(instance).map_err(|cause| InputError::new(path, "sites", cause)),
        }
    }
}
