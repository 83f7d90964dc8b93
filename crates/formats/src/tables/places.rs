//! The tables of departments, sites, options and regions.

use std::collections::HashSet;

use conloc_model::{
    Anywhere, Candidate, Department, Item, MAX_OPTIONS, Point, Problem, Region, Site, SiteStatus, SizeOption,
};

use super::Reader;
use super::list::{List, Schema};
use super::record::Record;
use super::sheet::Cell;
use super::vocabulary::*;
use crate::InputError;

const DEPARTMENTS: Schema = Schema { columns: &[DEPARTMENT_NAME, X, Y], required: 1 };
const SITES: Schema = Schema { columns: &[SITE_NAME, X, Y, CAPACITY, COST, INSTALL_COST, STATUS], required: 1 };
const OPTIONS: Schema = Schema { columns: &[CAPACITY, COST, SITE], required: 2 };
const REGIONS: Schema = Schema { columns: &[KIND, X1, Y1, X2, Y2], required: 5 };

const STATUSES: [(SiteStatus, &str); 3] = [
    (SiteStatus::Open, "open mustopen mustbeopen required forced mandatory"),
    (SiteStatus::Closed, "closed close mustclose mustbeclosed forbidden excluded blocked"),
    (SiteStatus::Free, "free optional candidate any"),
];

/// What the rows of one site have said so far.
#[derive(Default)]
struct Said {
    install_cost: Option<f64>,
    status: Option<SiteStatus>,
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

fn add_option(offer: &mut Candidate, record: &Record) -> Result<(), InputError> {
    if offer.options.len() == MAX_OPTIONS {
        return Err(record.error(CAPACITY, format!("more than the limit of {MAX_OPTIONS} options for one site")));
    }
    let cost = record.number_or_dash(COST)?;
    offer.options.push(SizeOption::new(record.number(CAPACITY)?, cost));
    Ok(())
}

/// Merged cells, once saved as CSV, name each site once and leave its further rows empty. An empty site means
/// every site, so a price list of that shape has two readings and is refused. Any other mix gets a note.
fn check_rows_without_a_site(list: &List, notes: &mut Vec<String>) -> Result<(), InputError> {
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
        notes.push(list.sheet.error(format!("rows without a site, which every site offers: {unnamed}")).to_string());
    }
    Ok(())
}

impl Reader<'_> {
    fn needs_coordinates(&self) -> bool {
        !self.sheets.contains_key(&Table::Distances) && !self.sheets.contains_key(&Table::Aisles)
    }

    pub(super) fn read_departments(&mut self) -> Result<(), InputError> {
        let schema = Schema { required: if self.needs_coordinates() { 3 } else { 1 }, ..DEPARTMENTS };
        let Some(list) = self.list(Table::Departments, schema)? else {
            return if self.needs_coordinates() { Err(self.missing(Table::Departments, "")) } else { Ok(()) };
        };
        list.both_or_neither(X, Y)?;
        for record in list.records() {
            let mut department = Department::new(record.name(DEPARTMENT_NAME)?);
            if self.departments.has_exactly(&department.name) {
                return Err(record.error(DEPARTMENT_NAME, format!("duplicate department name {:?}", department.name)));
            }
            department.position = record.position()?;
            self.places.insert(Item::Department(self.departments.add(&department.name)), record.place());
            self.layout.departments.push(department);
        }
        if self.layout.departments.is_empty() { Err(list.sheet.error("it lists no departments")) } else { Ok(()) }
    }

    pub(super) fn read_sites(&mut self) -> Result<(), InputError> {
        let Some(list) = self.list(Table::Sites, SITES)? else {
            if !self.options.anywhere && !self.sheets.contains_key(&Table::Regions) {
                return Err(self.missing(Table::Sites, ", or --anywhere to place connections freely"));
            }
            self.layout.anywhere = Some(Anywhere::default());
            self.read_options()?;
            return self.read_regions();
        };
        list.both_or_neither(X, Y)?;
        list.both_or_neither(CAPACITY, COST)?;
        let (mut said, mut previous) = (Vec::<Said>::new(), None);
        for record in list.records() {
            let (index, is_new) = self.site_of(&record, previous)?;
            said.resize_with(self.layout.sites.len(), Said::default);
            let (site, said) = (&mut self.layout.sites[index], &mut said[index]);
            settle(&mut site.position, record.position()?, &record, X)?;
            settle(&mut said.install_cost, record.optional_number(INSTALL_COST)?, &record, INSTALL_COST)?;
            settle(&mut said.status, record.choice(STATUS, &STATUSES)?, &record, STATUS)?;
            (site.offer.install_cost, site.offer.status) =
                (said.install_cost.unwrap_or(0.0), said.status.unwrap_or_default());
            if record.optional_number(CAPACITY)?.or(record.optional_number(COST)?).is_some() {
                add_option(&mut site.offer, &record)?;
            } else if !is_new {
                return Err(record.error(
                    SITE_NAME,
                    format!("duplicate site name {:?}, and no further size on this row", site.name),
                ));
            }
            previous = Some(index);
        }
        if self.layout.sites.is_empty() {
            return Err(list.sheet.error("it lists no sites"));
        }
        self.read_options()?;
        if self.options.anywhere {
            self.layout.free_the_sites().map_err(|error| list.sheet.error(error.cause))?;
        }
        self.read_regions()
    }

    /// Finds or adds the row's site. Merged cells, once saved as CSV, leave the name off all of a site's rows but the first.
    fn site_of(&mut self, record: &Record, previous: Option<usize>) -> Result<(usize, bool), InputError> {
        let position = record.position()?;
        if let Some(index) = previous.filter(|_| record.cell(SITE_NAME).is_none() && position.is_none()) {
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

    fn read_options(&mut self) -> Result<(), InputError> {
        let Some(list) = self.list(Table::Options, OPTIONS)? else { return Ok(()) };
        if self.layout.sites.iter().any(|site| !site.offer.options.is_empty()) {
            self.notes.push(list.sheet.error("these sizes are offered besides those in the sites table").to_string());
        }
        check_rows_without_a_site(&list, &mut self.notes)?;
        let is_all = |name: String| {
            self.sites.find(&name).is_none() && ["all", "any", "*", "-"].contains(&&*name.to_lowercase())
        };
        for record in list.records() {
            if record.cell(SITE).is_some_and(|cell| !is_all(cell.text())) {
                add_option(&mut self.layout.sites[record.lookup(SITE, &self.sites)?].offer, &record)?;
                continue;
            }
            let offers = self.layout.sites.iter_mut().map(|site| &mut site.offer);
            offers
                .chain(self.layout.anywhere.as_mut().map(|anywhere| &mut anywhere.offer))
                .try_for_each(|offer| add_option(offer, &record))?;
        }
        if list.records().next().is_none() && self.layout.sites.iter().all(|site| site.offer.options.is_empty()) {
            return Err(list.sheet.error("it lists no options"));
        }
        Ok(())
    }

    /// Returns whether there are any sizes at all.
    pub(super) fn note_sites_without_sizes(&mut self) -> bool {
        let bare: Vec<_> = self.layout.sites.iter().filter(|site| site.offer.options.is_empty()).collect();
        if let (Some(first), true) = (bare.first(), bare.len() < self.layout.sites.len()) {
            let note = format!("sites that offer no size: {}, such as {:?}", bare.len(), first.name);
            self.notes.push(self.sheets[&Table::Sites].error(note).to_string());
        }
        bare.len() < self.layout.sites.len()
            || self.layout.anywhere.as_ref().is_some_and(|anywhere| !anywhere.offer.options.is_empty())
    }

    fn read_regions(&mut self) -> Result<(), InputError> {
        let Some(list) = self.list(Table::Regions, REGIONS)? else { return Ok(()) };
        let Some(anywhere) = &mut self.layout.anywhere else {
            return Err(list.sheet.error("regions are for connections placed anywhere, but there is a sites table; remove one, or give --anywhere"));
        };
        let mut regions = Vec::new();
        for record in list.records() {
            let corner = |x, y| Ok::<_, InputError>(Point { x: record.coordinate(x)?, y: record.coordinate(y)? });
            let (a, b) = (corner(X1, Y1)?, corner(X2, Y2)?);
            let kinds =
                [(Region::Segment(a, b), "segment wall line"), (Region::Rectangle(a, b), "rectangle area box rect")];
            self.places.insert(Item::Region(regions.len()), record.place());
            regions.push(
                record
                    .choice(KIND, &kinds)?
                    .ok_or_else(|| record.error(KIND, "\"kind\" is empty; write segment or rectangle"))?,
            );
        }
        self.places.insert(Item::Regions, list.sheet.error(""));
        anywhere.regions = Some(regions);
        Ok(())
    }
}
