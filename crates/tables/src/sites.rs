//! The table of sites.

use conloc_model::{Anywhere, Item, Problem, Site, SiteStatus};
use conloc_sheets::{Choice, InputError};

use crate::departments::choose_among_the_departments;
use crate::list::{List, Record, offer_column};
use crate::names::Names;
use crate::options::add_sizes;
use crate::reader::Reader;
use crate::schemas::{SITES, SITES_ON_THE_GLOBE, has_positions};
use crate::settings::{self, NONE};
use crate::table::Table;
use crate::vocabulary::*;

const STATUSES: [(SiteStatus, &str); 3] =
    [(SiteStatus::Open, OPEN_WORDS), (SiteStatus::Closed, CLOSED_WORDS), (SiteStatus::Free, FREE_WORDS)];

/// A size from which an amount of 1 is negligible.
const MUCH_LARGER: f64 = 50.0;

/// What the rows of one site have said so far.
#[derive(Default)]
struct Said {
    install_cost: Option<f64>,
    /// A cost on a row without a capacity.
    site_cost: Option<f64>,
    status: Option<SiteStatus>,
    joins: Option<Vec<String>>,
    carries: Option<Vec<String>>,
    handling_cost: Option<f64>,
    min_load: Option<f64>,
}

/// Keeps a value that a site's rows may repeat or leave out, but not change.
fn settle<T: PartialEq>(
    kept: &mut Option<T>,
    new: Option<T>,
    record: &Record,
    column: Column,
) -> Result<(), InputError> {
    match (&kept, new) {
        (Some(old), Some(new)) if *old != new => {
            let what = if column == X { "position" } else { column.name };
            return Err(record.error(column, format!("duplicate site name: an earlier row gives it another {what}")));
        }
        (_, Some(new)) => *kept = Some(new),
        _ => {}
    }
    Ok(())
}

/// A list such as `West|East`, each as it was first spelt. "all" is the same as an empty list.
fn labels(record: &Record, column: Column, spellings: &mut Names) -> Result<Option<Vec<String>>, InputError> {
    let Some(text) = record.label(column)? else { return Ok(None) };
    let is_known = |name: &str| spellings.find(name).is_some();
    if ["all", "any", "*"].contains(&&*text.to_lowercase()) && !is_known(&text) {
        return Ok(Some(Vec::new()));
    }
    let parts: Vec<_> = text.split('|').map(str::trim).filter(|part| !part.is_empty()).collect();
    if let Some(part) = parts.iter().find(|part| part.contains([',', ';']) && !is_known(part)) {
        return Err(record.error(column, format!("{part:?} looks like several names; put | between them")));
    }
    Ok(Some(parts.into_iter().map(|part| spellings.spelling_of(part)).collect()))
}

impl Reader<'_> {
    pub(crate) fn read_sites(&mut self) -> Result<(), InputError> {
        let known = self.labels_in(&[Table::Distances, Table::Costs, Table::Aisles, Table::Options, Table::Today]);
        let named_sizes = self.named_sizes();
        let stand_at_departments = self.sites_stand_at_departments();
        let needs_coordinates = self.needs_coordinates() && !self.places_anywhere && !stand_at_departments;
        let schema = self.with_positions(SITES, SITES_ON_THE_GLOBE, needs_coordinates);
        let known = if stand_at_departments { self.departments.clone() } else { known };
        let Some(mut list) = self.list_with_sizes(schema, &known, &named_sizes)? else {
            if !self.places_anywhere && !self.has(Table::Regions) {
                let lack = self.missing(Table::Sites, ", or --anywhere to place connections freely");
                let ways = [Table::Costs, Table::Distances].into_iter().flat_map(|table| self.inventory.offers(table));
                return Err(lack.asking(ways.chain([choose_among_the_departments()])));
            }
            self.layout.anywhere = Some(Anywhere::default());
            return self.read_options();
        };
        list.both_or_neither(schema.columns[1], schema.columns[2])?;
        self.settle_costs(&mut list)?;
        let said = self.read_site_rows(&list)?;
        for site in self.layout.sites.iter_mut().filter(|_| stand_at_departments) {
            site.position = self.departments.find(&site.name).and_then(|index| self.layout.departments[index].position);
        }
        let has_priced_the_named_sizes = !named_sizes.is_empty() && list.has(CAPACITY);
        if !has_priced_the_named_sizes {
            self.read_options()?;
        }
        for (site, said) in self.layout.sites.iter_mut().zip(said) {
            site.offer.options.iter_mut().for_each(|size| size.cost += said.site_cost.unwrap_or(0.0));
            site.offer.install_cost = said.install_cost.or(said.site_cost).unwrap_or(0.0);
            site.offer.status = said.status.unwrap_or_default();
            site.offer.handling_cost = said.handling_cost.unwrap_or(0.0);
            site.offer.min_load = said.min_load.unwrap_or(0.0);
            site.joins = said.joins.unwrap_or_default();
            site.carries = said.carries.unwrap_or_default();
        }
        self.offer_one_size_each(&list);
        let sites = &self.layout.sites;
        self.doubt_tiny_amounts(&list, EXISTING, sites.iter().filter_map(|site| site.existing), "yes or no")?;
        self.doubt_tiny_amounts(&list, MIN_LOAD, sites.iter().map(|site| site.offer.min_load), "a share")?;
        if self.places_anywhere {
            self.layout.free_the_sites().map_err(|error| list.sheet().error(error.cause))?;
        }
        Ok(())
    }

    /// A shortlist of towns needs no coordinates of its own.
    fn sites_stand_at_departments(&self) -> bool {
        let Some(sheet) =
            self.sheets.get(&Table::Sites).filter(|sheet| !has_positions(sheet, Table::Sites, self.settings))
        else {
            return false;
        };
        let names_a_department =
            sheet.labels().any(|label| label.contains(char::is_alphabetic) && self.departments.find(&label).is_some());
        self.needs_coordinates() && (names_a_department || self.settings.has(settings::CANDIDATES))
    }

    /// Amounts below 1, or an `existing` of 1, beside sizes that are all much larger, are more likely `other`.
    fn doubt_tiny_amounts(
        &self,
        list: &List,
        field: Column,
        amounts: impl Iterator<Item = f64>,
        other: &str,
    ) -> Result<(), InputError> {
        let sizes = self.layout.sites.iter().flat_map(|site| &site.offer.options).map(|size| size.capacity);
        let (largest, smallest_size) = (amounts.fold(0.0, f64::max), sizes.reduce(f64::min).unwrap_or(0.0));
        let is_doubtful =
            (largest > 0.0 && largest < 1.0 || largest == 1.0 && field == EXISTING) && smallest_size >= MUCH_LARGER;
        let Some(role) = list.role(field).filter(|role| is_doubtful && !role.is_stated) else { return Ok(()) };
        let cause = format!("{} is an amount of flow, but these numbers look like {other}", field.name);
        Err(list.header.error_at(&role.column, cause).asking([
            offer_column(&list.header, Table::Sites, field.name, &role.column),
            Choice::new(Table::Sites.column_flag(field.name, NONE), "the column is about something else"),
        ]))
    }

    fn read_site_rows(&mut self, list: &List) -> Result<Vec<Said>, InputError> {
        let (mut said, mut previous) = (Vec::<Said>::new(), None);
        let usual_cost = (!list.has(COST)).then(|| self.settings.number(settings::INSTALL_COST).unwrap_or(0.0));
        let may_repeat = self.is_one_list(Table::Demands, Table::Sites);
        let or_tell_apart = |fault: InputError| fault.asking(list.ways_to_tell_rows_apart(SITE_NAME));
        for record in list.records() {
            let (index, is_new) = self.site_of(&record, previous)?;
            said.resize_with(self.layout.sites.len(), Said::default);
            let (site, said) = (&mut self.layout.sites[index], &mut said[index]);
            settle(&mut site.position, record.position()?, &record, X).map_err(or_tell_apart)?;
            settle(&mut said.install_cost, record.optional_number(INSTALL_COST)?, &record, INSTALL_COST)?;
            settle(&mut said.status, record.choice(STATUS, &STATUSES)?, &record, STATUS)?;
            settle(&mut said.joins, labels(&record, JOINS, &mut self.zones)?, &record, JOINS)?;
            settle(&mut said.carries, labels(&record, CARRIES, &mut self.kinds)?, &record, CARRIES)?;
            settle(&mut said.handling_cost, record.number_of_feature(HANDLING_COST)?, &record, HANDLING_COST)?;
            settle(&mut said.min_load, record.number_of_feature(MIN_LOAD)?, &record, MIN_LOAD)?;
            settle(&mut site.existing, record.number_of_feature(EXISTING)?, &record, EXISTING)?;
            if list.has(COST) && !list.has(CAPACITY) {
                said.site_cost = Some(record.number_or_dash(COST)?);
            }
            let has_size = list.has(CAPACITY) && add_sizes(&mut site.offer, site.existing, usual_cost, &record)?;
            if !has_size && !is_new && !may_repeat {
                let cause = format!("duplicate site name {:?}, and no further size on this row", site.name);
                return Err(or_tell_apart(record.error(SITE_NAME, cause)));
            }
            previous = Some(index);
        }
        if self.layout.sites.is_empty() { Err(list.sheet().error("it lists no sites")) } else { Ok(said) }
    }

    /// Finds or adds the row's site. Merged cells, once saved as CSV, leave the name off all of a site's rows but the first.
    fn site_of(&mut self, record: &Record, previous: Option<usize>) -> Result<(usize, bool), InputError> {
        let position = record.position()?;
        if let Some(index) = previous.filter(|_| record.lacks(SITE_NAME) && position.is_none()) {
            return Ok((index, false));
        }
        let name = record.name(SITE_NAME)?;
        let same_place = |&index: &usize| position.is_none_or(|_| self.layout.sites[index].position == position);
        if let Some(index) = self.sites.find(&name).filter(|index| self.sites.has_exactly(&name) || same_place(index)) {
            return Ok((index, false));
        }
        let index = self.sites.add(&name);
        Problem::check_size(0, index + 1).map_err(|error| record.error(SITE_NAME, error.cause))?;
        self.places.insert(Item::Site(index), record.place());
        self.layout.sites.push(Site::new(name));
        Ok((index, true))
    }
}
