//! The table of distances, as a list or a matrix.

use std::collections::BTreeMap;

use conloc_model::{Department, Distances, Problem};

use super::Reader;
use super::list::{List, Schema};
use super::matrix::{Frame, Matrix, means_none};
use super::names::Names;
use super::sheet::{Cell, Sheet};
use super::vocabulary::*;
use crate::InputError;

const PAIRS: Schema = Schema { columns: &[DEPARTMENT, SITE, DISTANCE], required: 3 };
const PAIRS_FROM_TO: Schema = Schema { columns: &[DEPARTMENT, TO, DISTANCE], required: 3 };

fn means_no_way(cell: &Cell) -> bool {
    means_none(cell)
        || cell.is_not_applicable()
        || matches!(cell, Cell::Text(text) if ["none", "inf", "∞"].iter().any(|word| text.eq_ignore_ascii_case(word)))
}

/// The distances read so far. A place is a position in the departments followed by the sites.
struct Pairs {
    departments: usize,
    /// By department and site.
    known: BTreeMap<(usize, usize), f64>,
    /// Those between two departments or two sites.
    unused: usize,
}

impl Pairs {
    /// An error is another distance that the same two places were given, in either direction.
    fn add(&mut self, a: usize, b: usize, distance: f64) -> Result<(), f64> {
        let (department, site) = (a.min(b), a.max(b));
        if department >= self.departments || site < self.departments {
            self.unused += 1;
            return Ok(());
        }
        let earlier = self.known.insert((department, site - self.departments), distance);
        earlier.filter(|&earlier| earlier != distance).map_or(Ok(()), Err)
    }
}

const ONE_DISTANCE: &str = "a distance holds both ways; where the ways differ, give an aisles table instead";

impl Reader<'_> {
    pub(super) fn read_distances(&mut self) -> Result<(), InputError> {
        match (self.sheets.get(&Table::Distances), self.sheets.get(&Table::Aisles)) {
            (Some(_), Some(aisles)) => Err(aisles.error("there is a distances table too; keep one of the two")),
            (Some(sheet), None) => self.read_distance_table(sheet),
            _ => self.read_aisles(),
        }
    }

    /// Without a table of their own, departments are whatever the other tables name.
    pub(super) fn departments_are_listed(&self) -> bool {
        self.sheets.contains_key(&Table::Departments)
    }

    pub(super) fn add_department(&mut self, name: &str) -> usize {
        let index = self.departments.find_or_add(name);
        if index == self.layout.departments.len() {
            self.layout.departments.push(Department::new(name));
        }
        index
    }

    /// The departments, then the sites.
    pub(super) fn place_names(&self) -> Names {
        Names::new("place", self.departments.list.iter().chain(&self.sites.list).map(String::as_str))
    }

    /// The same, if a name alone tells a department from a site.
    fn distinct_place_names(&self) -> Option<Names> {
        let shared = self.sites.list.iter().any(|site| self.departments.find(site).is_some());
        (!shared).then(|| self.place_names())
    }

    fn no_pairs(&self) -> Pairs {
        Pairs { departments: self.departments.list.len(), known: BTreeMap::new(), unused: 0 }
    }

    fn read_distance_table(&mut self, sheet: &Sheet) -> Result<(), InputError> {
        let pairs = match [PAIRS, PAIRS_FROM_TO].into_iter().find(|schema| schema.fits(sheet)) {
            Some(schema) => {
                let list = List::open(sheet, schema, self.notation(sheet), &mut self.notes)?;
                self.distance_list(&list, schema.columns[1])?
            }
            None => self.distance_matrix(sheet)?,
        };
        let (departments, sites) = (self.departments.list.len(), self.sites.list.len());
        Problem::check_size(departments, sites).map_err(|error| sheet.error(error.cause))?;
        let mut matrix = vec![f64::INFINITY; departments * sites];
        for ((department, site), distance) in pairs.known {
            matrix[department * sites + site] = distance;
        }
        match matrix.iter().filter(|distance| distance.is_infinite()).count() {
            0 => {}
            all if all == matrix.len() => return Err(sheet.error("it holds no distance from a department to a site")),
            some => self.notes.push(
                sheet
                    .error(format!("{some} of {} pairs have no distance, so no way through", matrix.len()))
                    .to_string(),
            ),
        }
        if pairs.unused > 0 {
            let note = format!("distances between two departments or two sites, which are not used: {}", pairs.unused);
            self.notes.push(sheet.error(note).to_string());
        }
        self.layout.distances = Distances::Matrix(matrix);
        Ok(())
    }

    fn distance_list(&mut self, list: &List, site_column: Column) -> Result<Pairs, InputError> {
        if !self.departments_are_listed() {
            for record in list.records() {
                self.add_department(&record.name(DEPARTMENT)?);
            }
        }
        // Under "from" and "to", either column may hold either kind of place.
        let places = self.distinct_place_names().filter(|_| site_column == TO);
        let mut pairs = self.no_pairs();
        for record in list.records() {
            let (a, b) = match &places {
                Some(places) => (record.lookup(DEPARTMENT, places)?, record.lookup(TO, places)?),
                None => (
                    record.lookup(DEPARTMENT, &self.departments)?,
                    pairs.departments + record.lookup(site_column, &self.sites)?,
                ),
            };
            let distance =
                if record.cell(DISTANCE).is_none_or(means_no_way) { f64::INFINITY } else { record.number(DISTANCE)? };
            pairs.add(a, b, distance).map_err(|_| {
                record.error(DISTANCE, format!("an earlier row gives this pair another distance; {ONE_DISTANCE}"))
            })?;
        }
        Ok(pairs)
    }

    fn distance_matrix(&mut self, sheet: &Sheet) -> Result<Pairs, InputError> {
        if !self.departments_are_listed() {
            return Err(self.missing(Table::Departments, "; a matrix of distances needs its names"));
        }
        let (departments, sites, places) = (&self.departments, &self.sites, self.distinct_place_names());
        let framed = |(side, top)| Some((Frame::find(sheet, side, top)?, side, top));
        // If departments and sites share their names, only the corner cell can tell which is which.
        let merit =
            |(frame, side, _): &(Frame, &Names, &Names)| (frame.matches, frame.corner(sheet).starts_with(side.kind));
        // Among equals the last wins.
        let shapes = places.iter().map(|all| (all, all)).chain([(sites, departments), (departments, sites)]);
        let (frame, side, top) = shapes
            .filter_map(framed)
            .max_by_key(merit)
            .ok_or_else(|| not_a_matrix(PAIRS, sheet, "departments down the side and sites along the top"))?;
        self.notes.push(
            sheet
                .error(format!("read as a matrix with {}s down the side and {}s along the top", side.kind, top.kind))
                .to_string(),
        );
        let notation = self.notation(sheet);
        let matrix = Matrix { sheet, frame, side, top, what: "distance", is_empty: means_no_way, notation };
        let mut pairs = self.no_pairs();
        let [first_side, first_top] =
            [side, top].map(|names| if names.kind == sites.kind { pairs.departments } else { 0 });
        for entry in matrix.entries(&mut self.notes)? {
            pairs.add(first_side + entry.side, first_top + entry.top, entry.value).map_err(|back| {
                let (from, to) = (&side.list[entry.side], &top.list[entry.top]);
                sheet.error(format!(
                    "from {from:?} to {to:?} is {}, but the way back is {back}; {ONE_DISTANCE}",
                    entry.value
                ))
            })?;
        }
        Ok(pairs)
    }
}

pub(super) fn not_a_matrix(schema: Schema, sheet: &Sheet, shape: &str) -> InputError {
    let mut error = schema.missing_column(sheet);
    error.cause += &format!("; a chart with {shape} would do too");
    error
}
