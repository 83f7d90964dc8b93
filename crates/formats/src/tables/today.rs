//! A list of sites with their sizes: today's layout, or a plan to start from.

use std::path::Path;

use conloc_model::{BuiltSite, Capacity, Instance};

use super::list::{List, Schema};
use super::names::Names;
use super::numbers::Notation;
use super::record::Record;
use super::sheet::{Notes, Sheet};
use super::vocabulary::*;
use super::{gather, notation_alone};
use crate::{InputError, PlanFile, ReadOptions, files};

const BUILT: Schema = Schema { columns: &[BUILT_SITE, CAPACITY, COST], required: 2 };
const PLACED: Schema = Schema { columns: &[CAPACITY, X, Y, COST], required: 3 };

/// Sites and sizes as a file lists them, not yet tied to an instance.
#[derive(Debug, Clone)]
pub struct SiteList(Form);

#[derive(Debug, Clone)]
enum Form {
    Table(Sheet, Notation),
    Plan(std::path::PathBuf, Box<PlanFile>),
}

impl SiteList {
    /// Reads a table of `site, capacity` and an optional `cost`, or a plan's JSON.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        let bytes = files::read_bytes(path)?;
        if let Some(text) = crate::json::text(path, &bytes).ok().filter(|text| text.trim_start().starts_with('{')) {
            return Ok(Self(Form::Plan(path.to_owned(), PlanFile::parse(path, &text)?.into())));
        }
        Ok(Self::of_sheet(gather::pick(Table::Today, path, &bytes, options, &mut Notes::new())?, options))
    }

    pub(super) fn of_sheet(sheet: Sheet, options: &ReadOptions) -> Self {
        let notation = notation_alone(&sheet, options);
        Self(Form::Table(sheet, notation))
    }

    /// Looks the sites up, and adds what was skipped to `notes`. A size without a cost gets the price at which its site offers it.
    pub fn priced(&self, instance: &Instance, notes: &mut Vec<String>) -> Result<Vec<BuiltSite>, InputError> {
        self.resolve(instance, notes, price)
    }

    /// The same for a warm start, where costs do not matter and a size need not be on offer.
    pub fn sizes(&self, instance: &Instance) -> Result<Vec<BuiltSite>, InputError> {
        self.resolve(instance, &mut Notes::new(), |_, _, _| Ok(0.0))
    }

    fn resolve(
        &self,
        instance: &Instance,
        notes: &mut Notes,
        price: impl Fn(&Instance, usize, &Record) -> Result<f64, InputError>,
    ) -> Result<Vec<BuiltSite>, InputError> {
        let (sheet, notation) = match &self.0 {
            Form::Plan(path, plan) => {
                return plan.sites(instance).map_err(|cause| InputError::new(path, "sites", cause));
            }
            Form::Table(sheet, notation) => (sheet, *notation),
        };
        let layout = instance.layout();
        let list = List::open(sheet, if layout.anywhere.is_some() { PLACED } else { BUILT }, notation, notes)?;
        let names = Names::new("site", layout.sites.iter().map(|site| &*site.name));
        let mut built: Vec<BuiltSite> = Vec::new();
        for record in list.records() {
            conloc_model::Problem::check_size(0, built.len() + 1)
                .map_err(|error| record.error(CAPACITY, error.cause))?;
            let site = if layout.anywhere.is_some() { built.len() } else { record.lookup(BUILT_SITE, &names)? };
            if built.iter().any(|earlier| earlier.site == site) {
                return Err(record.error(BUILT_SITE, format!("{:?} is listed twice", names.list[site])));
            }
            let mut entry = BuiltSite::new(site, record.number(CAPACITY)?, price(instance, site, &record)?);
            if layout.anywhere.is_some() {
                entry.position = Some(record.position()?.ok_or_else(|| record.error(X, "\"x\" is empty"))?);
            }
            built.push(entry);
        }
        if built.is_empty() { Err(sheet.error("it lists no sites")) } else { Ok(built) }
    }
}

fn price(instance: &Instance, site: usize, record: &Record) -> Result<f64, InputError> {
    if record.cell(COST).is_some() {
        return record.number_or_dash(COST);
    }
    let (layout, capacity) = (instance.layout(), record.number(CAPACITY)?);
    let offer = layout.anywhere.as_ref().map_or_else(|| &layout.sites[site].offer, |anywhere| &anywhere.offer);
    if layout.capacity == Capacity::Continuous {
        return Ok(offer.install_cost + layout.unit_capacity_cost * capacity);
    }
    let prices = offer.options.iter().filter(|size| size.capacity == capacity).map(|size| size.cost);
    prices.min_by(f64::total_cmp).ok_or_else(|| {
        let offered: Vec<_> = offer.options.iter().take(12).map(|size| size.capacity.to_string()).collect();
        record.error(
            CAPACITY,
            format!(
                "the size {capacity} is not on offer there ({}); give its cost in a \"cost\" column",
                offered.join(", ")
            ),
        )
    })
}
