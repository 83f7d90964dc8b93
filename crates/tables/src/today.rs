//! A list of sites with their sizes: today's layout, or a plan to start from.

use conloc_model::{BuiltSite, Capacity, Instance};
use conloc_sheets::{InputError, Notes, Sheet};

use crate::find::{self, Loader};
use crate::input_file::InputFile;
use crate::list::{List, ListContext, Record};
use crate::measures::Measures;
use crate::names::Names;
use crate::numbers::Notation;
use crate::read_options::ReadOptions;
use crate::schemas::{TODAY, TODAY_ANYWHERE};
use crate::settings::PlantSettings;
use crate::table::Table;
use crate::unused::{self, Unused};
use crate::vocabulary::*;

/// A table of sites and sizes, not yet tied to an instance.
#[derive(Debug, Clone)]
pub struct ListedSites {
    sheet: Sheet,
    notation: Notation,
    settings: PlantSettings,
    /// The units of the plant's other tables.
    measures: Measures,
}

/// Sizes that are listed as in the price list are scaled as it is. Those that a plan lists have been scaled already.
fn with_the_plants_scales(settings: &PlantSettings, sheet: &Sheet) -> PlantSettings {
    let mut inherited = PlantSettings::default();
    let is_our_own = sheet.rows.first().is_some_and(|row| row.cells.iter().any(|cell| cell.1.text() == "use_pct"));
    for field in [CAPACITY.name, COST.name].into_iter().filter(|_| !is_our_own) {
        if let Some(factor) = settings.scale(Table::Options, field).or(settings.scale(Table::Sites, field)) {
            // The factor has passed the same check before.
            let _ = inherited.set("scale", &format!("today.{field}={factor}"));
        }
    }
    settings.over(&inherited)
}

impl ListedSites {
    /// Reads a table of `site, capacity` and an optional `cost`.
    pub fn read(file: &InputFile, options: &ReadOptions) -> Result<Self, InputError> {
        let options = options.completed_by(&options.settings);
        let loader = Loader { encoding: options.encoding.as_deref(), delimiter: options.delimiter };
        let notes = &mut Notes::new();
        let sheet = find::pick(Table::Today, &file.path, loader.sheets(file, notes)?, &options.settings, notes)?;
        Ok(Self::of_sheet(sheet, &options, Measures::default()))
    }

    pub(crate) fn of_sheet(sheet: Sheet, options: &ReadOptions, measures: Measures) -> Self {
        let notation = Notation::of(&sheet, options.decimal);
        let settings = with_the_plants_scales(&options.settings, &sheet);
        Self { sheet, notation, settings, measures }
    }

    /// Looks the sites up, and adds what was skipped to `notes`. A size without a cost gets the price at which its site offers it.
    pub fn priced(&self, instance: &Instance, notes: &mut Vec<String>) -> Result<Vec<BuiltSite>, InputError> {
        let mut said = Notes::new();
        let built = self.resolve(instance, &mut said, price);
        notes.extend(said.warnings.iter().chain(&said.notes).map(|note| note.bare().to_string()));
        built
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
        let Self { sheet, notation, settings, measures } = self;
        let layout = instance.layout();
        let names = Names::new("site", layout.sites.iter().map(|site| &*site.name));
        let context = ListContext { settings, notation: *notation, known: &[&names], named_sizes: &[] };
        let list = List::open(sheet, if layout.anywhere.is_some() { TODAY_ANYWHERE } else { TODAY }, context, notes)?;
        unused::report(Unused::all_in(&list), &[], layout, notes);
        measures.check_further_list(&list, settings)?;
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
    if layout.anywhere.is_none() && layout.sites[site].existing_capacity() == Some(capacity) {
        return Ok(0.0);
    }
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
