//! The table of options: the sizes on offer, and their prices.

use std::collections::HashSet;

use conloc_model::{Candidate, MAX_OPTIONS, SizeOption};
use conloc_sheets::{Cell, InputError, Notes};

use crate::list::{Header, List, Record};
use crate::reader::Reader;
use crate::schemas::OPTIONS;
use crate::table::Table;
use crate::vocabulary::*;

/// Adds each size that the row offers, and returns whether there was any. A list without costs has a `usual_cost`.
pub(crate) fn add_sizes(
    offer: &mut Candidate,
    existing: Option<f64>,
    usual_cost: Option<f64>,
    record: &Record,
) -> Result<bool, InputError> {
    let before = offer.options.len();
    for size in record.sizes().filter(|size| {
        [CAPACITY, COST].iter().any(|&field| size.filled(field).is_some_and(|cell| !cell.is_struck_out()))
    }) {
        if offer.options.len() == MAX_OPTIONS {
            return Err(size.error(CAPACITY, format!("more than the limit of {MAX_OPTIONS} options for one site")));
        }
        let cost = usual_cost.map_or_else(|| size.number_or_dash(COST), Ok)?;
        let kept = existing.filter(|_| size.adds_to_existing()).unwrap_or(0.0);
        offer.options.push(SizeOption::new(kept + size.number(CAPACITY)?, cost));
    }
    Ok(offer.options.len() > before)
}

/// Merged cells, once saved as CSV, name each site once and leave its further rows empty. An empty site means
/// every site, so a price list of that shape has two readings and is refused. Any other mix gets a note.
fn check_rows_without_a_site(list: &List, notes: &mut Notes) -> Result<(), InputError> {
    let names: Vec<_> = list.records().map(|record| record.cell(SITE).map(Cell::text)).collect();
    let mut seen = HashSet::new();
    let each_heads_a_group = matches!(names[..], [Some(_), ..]) && names.iter().flatten().all(|name| seen.insert(name));
    let last_named = names.iter().rposition(Option::is_some).unwrap_or(0);
    if let Some(record) =
        list.records().take(last_named).find(|record| each_heads_a_group && record.cell(SITE).is_none())
    {
        return Err(record.error(
            SITE,
            "\"site\" is empty, which could mean the site above or every site; write the site's name, or \"all\"",
        ));
    }
    let unnamed = names.iter().filter(|name| name.is_none()).count();
    if unnamed > 0 && unnamed < names.len() {
        notes.note(list.sheet().error(format!("rows without a site, which every site offers: {unnamed}")));
    }
    Ok(())
}

impl Reader<'_> {
    /// The capacities of an options table that only names its sizes, and leaves their prices to the sites.
    pub(crate) fn named_sizes(&self) -> Vec<(String, Cell)> {
        let Some(sheet) = self.sheets.get(&Table::Options).filter(|sheet| !OPTIONS.fits(sheet, self.settings)) else {
            return Vec::new();
        };
        let header = Header::find(sheet, OPTIONS, self.settings);
        let [names, capacities] = &header.columns[..] else { return Vec::new() };
        let size =
            |row: &conloc_sheets::Row| Some((row.cell(names.position)?.text(), row.cell(capacities.position)?.clone()));
        header.body().iter().filter_map(size).filter(|_| CAPACITY.fit(&capacities.heading).is_some()).collect()
    }

    pub(crate) fn read_options(&mut self) -> Result<(), InputError> {
        let Some(list) = self.list(OPTIONS, &self.sites.clone())? else { return Ok(()) };
        if self.layout.sites.iter().any(|site| !site.offer.options.is_empty()) {
            self.notes.note(list.sheet().error("these sizes are offered besides those in the sites table"));
        }
        check_rows_without_a_site(&list, &mut self.notes)?;
        let is_all = |name: String| {
            self.sites.find(&name).is_none() && ["all", "any", "*", "-"].contains(&&*name.to_lowercase())
        };
        for record in list.records() {
            if record.cell(SITE).is_some_and(|cell| !is_all(cell.text())) {
                let site = &mut self.layout.sites[record.lookup(SITE, &self.sites)?];
                add_sizes(&mut site.offer, site.existing, None, &record)?;
                continue;
            }
            let offers = self.layout.sites.iter_mut().map(|site| (&mut site.offer, site.existing));
            offers
                .chain(self.layout.anywhere.as_mut().map(|anywhere| (&mut anywhere.offer, None)))
                .try_for_each(|(offer, existing)| add_sizes(offer, existing, None, &record).map(drop))?;
        }
        if list.records().next().is_none() && self.layout.sites.iter().all(|site| site.offer.options.is_empty()) {
            return Err(list.sheet().error("it lists no options"));
        }
        Ok(())
    }

    /// Returns whether there are any sizes at all.
    pub(crate) fn note_sites_without_sizes(&mut self) -> bool {
        let bare: Vec<_> = self
            .layout
            .sites
            .iter()
            .filter(|site| site.offer.options.is_empty() && site.existing_capacity().is_none())
            .collect();
        if let (Some(first), true) = (bare.first(), bare.len() < self.layout.sites.len()) {
            let note = format!("sites that offer no size: {}, such as {:?}", bare.len(), first.name);
            self.notes.warn(self.sheets[&Table::Sites].error(note));
        }
        bare.len() < self.layout.sites.len()
            || self.layout.anywhere.as_ref().is_some_and(|anywhere| !anywhere.offer.options.is_empty())
    }
}
