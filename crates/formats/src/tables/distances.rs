//! The tables of distances and aisles.

use conloc_model::{Aisle, Department, Distances, Problem, did_you_mean};

use super::Reader;
use super::list::{List, Schema};
use super::matrix::{Entry, Frame, Matrix, means_none};
use super::names::Names;
use super::sheet::Sheet;
use super::vocabulary::*;
use crate::InputError;

const PAIRS: Schema = Schema { columns: &[DEPARTMENT, SITE, DISTANCE], required: 3 };
const PAIRS_FROM_TO: Schema = Schema { columns: &[DEPARTMENT, TO, DISTANCE], required: 3 };
const AISLES: Schema = Schema { columns: &[FROM, TO, LENGTH, ONE_WAY, TWO_WAY], required: 3 };

const YES: (bool, &str) = (true, "yes y true 1 x ✓ ja oui wahr vrai");
const NO: (bool, &str) = (false, "no n false 0 nein non falsch faux");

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

    fn read_distance_table(&mut self, sheet: &Sheet) -> Result<(), InputError> {
        let entries = match [PAIRS, PAIRS_FROM_TO].into_iter().find(|schema| schema.fits(sheet)) {
            Some(schema) => {
                let list = List::open(sheet, schema, self.notation(sheet), &mut self.notes)?;
                self.distance_list(&list, schema.columns[1])?
            }
            None => self.distance_matrix(sheet)?,
        };
        let (departments, sites) = (self.departments.list.len(), self.sites.list.len());
        Problem::check_size(departments, sites).map_err(|error| sheet.error(error.cause))?;
        let mut matrix = vec![f64::INFINITY; departments * sites];
        for entry in entries {
            matrix[entry.side * sites + entry.top] = entry.value;
        }
        match matrix.iter().filter(|distance| distance.is_infinite()).count() {
            0 => {}
            all if all == matrix.len() => return Err(sheet.error("it holds no distances")),
            some => self.notes.push(
                sheet
                    .error(format!("{some} of {} pairs have no distance, so no way through", matrix.len()))
                    .to_string(),
            ),
        }
        self.layout.distances = Distances::Matrix(matrix);
        Ok(())
    }

    /// Entries have the department as their side.
    fn distance_list(&mut self, list: &List, site_column: Column) -> Result<Vec<Entry>, InputError> {
        let mut known = std::collections::BTreeMap::new();
        for record in list.records() {
            if !self.departments_are_listed() {
                self.add_department(&record.name(DEPARTMENT)?);
            }
            let pair = (record.lookup(DEPARTMENT, &self.departments)?, record.lookup(site_column, &self.sites)?);
            let value =
                if record.cell(DISTANCE).is_none_or(means_none) { f64::INFINITY } else { record.number(DISTANCE)? };
            if known.insert(pair, value).is_some_and(|earlier| earlier != value) {
                return Err(record.error(DISTANCE, "an earlier row gives this pair another distance"));
            }
        }
        Ok(known.into_iter().map(|((side, top), value)| Entry { side, top, value }).collect())
    }

    fn distance_matrix(&mut self, sheet: &Sheet) -> Result<Vec<Entry>, InputError> {
        if !self.departments_are_listed() {
            return Err(self.missing(Table::Departments, "; a matrix of distances needs its names"));
        }
        let (departments, sites) = (&self.departments, &self.sites);
        let framed = |(side, top)| Some((Frame::find(sheet, side, top)?, side, top));
        // If departments and sites share their names, only the corner cell can tell which is which.
        let merit =
            |(frame, side, _): &(Frame, &Names, &Names)| (frame.matches, frame.corner(sheet).starts_with(side.kind));
        let best = [(sites, departments), (departments, sites)].into_iter().filter_map(framed).max_by_key(merit);
        let (frame, side, top) =
            best.ok_or_else(|| not_a_matrix(PAIRS, sheet, "departments down the side and sites along the top"))?;
        self.notes.push(
            sheet
                .error(format!("read as a matrix with {}s down the side and {}s along the top", side.kind, top.kind))
                .to_string(),
        );
        let mut entries = Matrix { sheet, frame, side, top, what: "distance", notation: self.notation(sheet) }
            .entries(&mut self.notes)?;
        if side.kind == sites.kind {
            entries.iter_mut().for_each(|entry| std::mem::swap(&mut entry.side, &mut entry.top));
        }
        Ok(entries)
    }

    fn read_aisles(&mut self) -> Result<(), InputError> {
        let Some(list) = self.list(Table::Aisles, AISLES)? else { return Ok(()) };
        let mut nodes = Names::new("place", self.departments.list.iter().chain(&self.sites.list).map(String::as_str));
        let mut aisles = Vec::new();
        for record in list.records() {
            let (from, to) = (nodes.find_or_add(&record.name(FROM)?), nodes.find_or_add(&record.name(TO)?));
            for (column, node) in [(FROM, from), (TO, to)] {
                if record.name(column)? != nodes.list[node] {
                    self.notes.push(record.error(column, format!("taken for {:?}", nodes.list[node])).to_string());
                }
            }
            let mut aisle = Aisle::new(&nodes.list[from], &nodes.list[to], record.number(LENGTH)?);
            let one_way = record.choice(ONE_WAY, &[YES, NO, (true, "oneway"), (false, "twoway both bothways")])?;
            aisle.one_way = one_way.or(record.choice(TWO_WAY, &[YES, NO])?.map(|both| !both)).unwrap_or(false);
            aisles.push(aisle);
        }
        if aisles.is_empty() {
            return Err(list.sheet.error("it lists no aisles"));
        }
        self.layout.distances = Distances::Aisles(aisles);
        Ok(())
    }

    /// Any name in the aisles is a valid junction, so a misspelling shows only as a place left out, or as a dead end.
    pub(super) fn note_places_off_the_aisles(&mut self) {
        let (Distances::Aisles(aisles), Some(sheet)) = (&self.layout.distances, self.sheets.get(&Table::Aisles)) else {
            return;
        };
        let mut ends = std::collections::BTreeMap::new();
        for end in aisles.iter().flat_map(|aisle| [&*aisle.from, &*aisle.to]) {
            *ends.entry(end).or_insert(0) += 1;
        }
        let is_junction = |name: &&str| !self.departments.has_exactly(name) && !self.sites.has_exactly(name);
        let unreached =
            self.departments.list.iter().chain(&self.sites.list).filter(|name| !ends.contains_key(name.as_str()));
        for name in unreached.take(10) {
            let hint = did_you_mean(name, ends.keys().copied().filter(is_junction))
                .replace("did you mean", "is it misspelt there as");
            self.notes
                .push(sheet.error(format!("no aisle touches {name:?}, so there is no way to it{hint}")).to_string());
        }
        for (name, _) in ends.iter().filter(|(name, count)| **count == 1 && is_junction(name)).take(10) {
            let hint = did_you_mean(name, ends.keys().copied().filter(|other| other != name));
            self.notes.push(
                sheet.error(format!("{name:?} is a dead end, and neither a department nor a site{hint}")).to_string(),
            );
        }
    }
}

pub(super) fn not_a_matrix(schema: Schema, sheet: &Sheet, shape: &str) -> InputError {
    let mut error = schema.missing_column(sheet);
    error.cause += &format!("; a chart with {shape} would do too");
    error
}
