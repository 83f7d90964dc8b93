//! Distances as a list of pairs.

use std::collections::HashSet;

use conloc_sheets::{Cell, InputError, Sheet, is_among};

use super::measure_of;
use super::ways::{Place, Ways};
use crate::chart::{Frame, Stranger};
use crate::list::{Record, Schema};
use crate::names::Names;
use crate::reader::Reader;
use crate::schemas::*;
use crate::settings::PlantSettings;
use crate::table::Table;
use crate::vocabulary::*;

fn distance_in(record: &Record, column: Column) -> Result<f64, InputError> {
    if record.cell(column).is_none_or(Cell::means_no_way) { Ok(f64::INFINITY) } else { record.number(column) }
}

/// The form of list that the sheet has, if it is one.
pub(crate) fn list_schema(sheet: &Sheet, table: Table, places: &Names, settings: &PlantSettings) -> Option<Schema> {
    let is_stated = |field: &Column| {
        settings.column(table, field.name).is_some_and(|heading| !is_among(&heading.to_lowercase(), "rows columns"))
    };
    let stated_ends = |schema: &Schema| schema.columns[..2].iter().filter(|field| is_stated(field)).count();
    let most_stated = of_ways(table).iter().map(stated_ends).max().unwrap_or(0);
    let allowed = || of_ways(table).into_iter().filter(|schema| stated_ends(schema) == most_stated);
    let has_ends = |schema: &Schema| Schema { required: 2, ..*schema }.fits(sheet, settings);
    let is_chart = || Frame::find(sheet, places, places).is_some_and(|frame| frame.matches > 2);
    // "from_site" and "to_department" say which way a distance runs, which is more than "site" and "department" do.
    let complete = |schema: &Schema| schema.fits(sheet, settings);
    let directed = allowed().find(|schema| schema.columns[..2] == [FROM, TO] && complete(schema));
    directed
        .or_else(|| allowed().find(complete))
        .or_else(|| allowed().find(has_ends).filter(|_| !is_chart()))
        .or_else(|| allowed().next().filter(|_| most_stated > 0 || is_stated(&measure_of(table))))
}

impl Reader<'_> {
    pub(super) fn distance_list(&mut self, schema: Schema) -> Result<Ways, InputError> {
        let mut ways = Ways::new(self.zone_numbers(), &self.sites);
        let Some(list) = self.list(schema, &self.place_names())? else { return Ok(ways) };
        let [first, second, there, back] = [0, 1, 2, 3].map(|index| schema.columns[index]);
        // Where a department and a site of one name lie apart, the name is shared by chance, as numbers often are.
        let is_apart = |record: Record| {
            record.cell(first) == record.cell(second)
                && distance_in(&record, there).is_ok_and(|distance| distance > 0.0 && distance.is_finite())
        };
        let is_numbered = |record: Record| record.cell(first).is_some_and(crate::numbers::is_number);
        let is_shared = self.sites.list.iter().any(|site| self.departments.find(site).is_some());
        let by_chance = is_shared && list.records().any(|record| is_apart(record) && is_numbered(record));
        ways.names_are_places = [first, second] == [FROM, TO] && !by_chance;
        // Deliveries run from a site, so that is what numbered places in the first column are.
        let starts_at_sites = by_chance && [first, second] == [FROM, TO] && self.layout.is_of_depots() && {
            let is_known = |record: &Record, column: Column, names: &Names| {
                record.cell(column).is_some_and(|cell| names.find(&cell.text()).is_some())
            };
            list.records()
                .all(|record| is_known(&record, first, &self.sites) && is_known(&record, second, &self.departments))
        };
        let [first, second] = if starts_at_sites { [second, first] } else { [first, second] };
        let mut seen = HashSet::new();
        for record in list.records() {
            let mut ends = Vec::new();
            for (column, kind) in [(first, &self.departments), (second, &self.sites)] {
                let name = record.name(column)?;
                let place = Place::named(&name, &self.departments, &self.sites).and_then(|place| match () {
                    () if ways.names_are_places || !is_shared && second == TO => Some(place),
                    () if column == first => place.department.map(|_| Place { site: None, ..place }),
                    () => place.site.map(|_| Place { department: None, ..place }),
                });
                if place.is_none() && seen.insert(name.clone()) {
                    let names = if seen.len() > 20 {
                        &Default::default()
                    } else if ways.names_are_places {
                        &self.place_names()
                    } else {
                        kind
                    };
                    ways.strangers.push(Stranger::new(schema.table, &name, record.error(column, names.unknown(&name))));
                }
                ends.extend(place);
            }
            let [from, to] = ends[..] else { continue };
            let clash = |_| {
                let cause = format!("an earlier row gives this pair another {}", there.name);
                record.error(there, cause).asking(list.versions().into_iter().flat_map(|versions| versions.choices))
            };
            ways.add(from, to, distance_in(&record, there)?).map_err(clash)?;
            if record.cell(back).is_some() {
                ways.add(to, from, distance_in(&record, back)?).map_err(clash)?;
            }
        }
        Ok(ways)
    }
}
