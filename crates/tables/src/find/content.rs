//! Which tables a block could be, by what it holds.

use conloc_sheets::{Heading, Sheet};

use super::blocks::caption;
use crate::chart::{Frame, Subject, subject_of_caption};
use crate::list::{Header, Schema};
use crate::names::Names;
use crate::numbers::is_number;
use crate::schemas::{self, *};
use crate::settings::PlantSettings;
use crate::table::Table;
use crate::vocabulary::*;

/// Judges blocks. It knows the names of places once their tables are found.
pub(super) struct Judge<'a> {
    pub settings: &'a PlantSettings,
    pub departments: Names,
    pub sites: Names,
}

pub(super) fn has_numbers(block: &Sheet) -> bool {
    block.rows.iter().flat_map(|row| &row.cells).any(|cell| is_number(&cell.1))
}

/// Rows of numbers, as many as in a small chart. Its names may be missing, or unknown.
fn is_grid_of_numbers(block: &Sheet) -> bool {
    let numbers = |row: &&conloc_sheets::Row| row.cells.iter().filter(|cell| is_number(&cell.1)).take(2).count();
    block.rows.iter().filter(|row| numbers(row) > 1).take(2).count() > 1
        && !block
            .header_candidates()
            .iter()
            .any(|row| row.cells.iter().take(60).filter(|cell| is_column_name(&cell.1.text())).count() > 1)
}

/// The names in a table of departments or sites, under any heading that could be theirs.
pub(super) fn names_in(block: &Sheet, schema: Schema, settings: &PlantSettings) -> Names {
    let header = Header::find(block, schema, settings);
    let field = schema.columns[0];
    let mut columns = match settings.column(schema.table, field.name) {
        Some(stated) => header.named(stated),
        None => header.columns.iter().filter(|column| field.fit(&column.heading).is_some()).collect(),
    };
    if columns.iter().any(|column| !column.is_mostly_numbers()) {
        columns.retain(|column| !column.is_mostly_numbers());
    } else if columns.is_empty() {
        columns.extend(header.columns.iter().find(|column| !column.is_mostly_numbers()));
    }
    let cells = header.body().iter().flat_map(|row| columns.iter().filter_map(|column| row.cell(column.position)));
    Names::new("place", cells.map(|cell| cell.text()))
}

impl Judge<'_> {
    fn has(&self, block: &Sheet, table: Table, columns: &'static [Column]) -> bool {
        Schema { table, columns, required: columns.len() }.fits(block, self.settings)
    }

    /// The tables whose header the block has, the likeliest first. This needs no names.
    pub fn as_list(&self, block: &Sheet) -> Vec<Table> {
        use Table::*;
        let signatures: [(&'static [Column], &[Table]); 29] = [
            (&[FROM, TO, AMOUNT], &[Flows]),
            (&[FROM, TO, LENGTH, ONE_WAY], &[Aisles]),
            (&[FROM, TO, LENGTH], &[Aisles, Distances]),
            (&[DEPARTMENT, SITE, DISTANCE], &[Distances]),
            (&[SERVED_PLACE, X, Y], &[Departments]),
            (&[SITE, X, Y], &[Sites, Departments]),
            (&[SITE_NAME, X, Y, CAPACITY], &[Sites]),
            (&[SITE_NAME, X, Y, COST], &[Sites, Departments]),
            (&[DEPARTMENT_NAME, X, Y, DEMAND], &[Departments]),
            (&[X, Y, CAPACITY], &[Sites]),
            (&[DEPARTMENT_NAME, X, Y], &[Departments, Sites]),
            (&[SITE_NAME, LON, LAT, CAPACITY], &[Sites]),
            (&[SITE_NAME, LON, LAT, COST], &[Sites, Departments]),
            (&[DEPARTMENT_NAME, LON, LAT, DEMAND], &[Departments]),
            (&[LON, LAT, CAPACITY], &[Sites]),
            (&[DEPARTMENT_NAME, LON, LAT], &[Departments, Sites]),
            (&[SITE, LON, LAT], &[Sites, Departments]),
            // Their names stand under an unknown heading, or they have none.
            (&[LON, LAT, DEMAND], &[Departments]),
            (&[LON, LAT, COST], &[Sites, Departments]),
            (&[LON, LAT], &[Departments, Sites]),
            (&[X, Y, DEMAND], &[Departments]),
            (&[X, Y, COST], &[Sites, Departments]),
            (&[X, Y], &[Departments, Sites]),
            (&[SITE_NAME, CAPACITY, COST], &[Options, Sites]),
            (&[DEPARTMENT_NAME, DEMAND], &[Demands, Departments]),
            (&[CAPACITY, COST], &[Options]),
            (&[SCENARIO_NAME, PROBABILITY], &[Scenarios]),
            (&[SHAPE, X1, Y1, X2, Y2], &[Regions]),
            (&[FROM, TO], &[Flows]),
        ];
        let is_chart = |columns: &[Column]| match columns {
            [FROM, TO] => self.is_chart_of_any_places(block),
            // "East" and "North" may be the names of places.
            [X, Y, ..] => {
                !block.headings().iter().flatten().any(|heading| heading.key.contains('x') && X.fit(heading).is_some())
            }
            _ => false,
        };
        let found =
            signatures.into_iter().find(|(columns, tables)| self.has(block, tables[0], columns) && !is_chart(columns));
        found.map_or_else(Vec::new, |(_, tables)| tables.to_vec())
    }

    fn is_chart(&self, block: &Sheet, side: &Names, top: &Names) -> bool {
        Frame::find(block, side, top).is_some_and(|frame| frame.matches > 2) && has_numbers(block)
    }

    fn is_chart_of_any_places(&self, block: &Sheet) -> bool {
        let places = Names::new("place", self.departments.list.iter().chain(&self.sites.list).map(String::as_str));
        self.is_chart(block, &places, &places)
    }

    /// Whether a chart has a department on one axis and a site on the other.
    fn reaches_sites(&self, block: &Sheet) -> bool {
        self.is_chart(block, &self.departments, &self.sites) || self.is_chart(block, &self.sites, &self.departments)
    }

    /// The tables that a chart could be, by its names and its caption.
    pub fn as_chart(&self, block: &Sheet) -> Vec<Table> {
        let among_departments = self.is_chart(block, &self.departments, &self.departments);
        let names_other_sites = || {
            block.labels().any(|label| {
                self.sites.find(&label).is_some()
                    && self.departments.find(&label).is_none()
                    && label.contains(char::is_alphabetic)
            })
        };
        let could_be_flows = among_departments && !names_other_sites();
        let captions: Vec<_> = caption(block).iter().chain([&block.title()]).map(|text| Heading::of(text)).collect();
        let (flows, distances) = match captions.iter().find_map(subject_of_caption) {
            Some(Subject::Goods) => (could_be_flows, false),
            Some(Subject::Lengths) => (false, self.reaches_sites(block)),
            Some(_) => (false, false),
            None => (could_be_flows, self.reaches_sites(block)),
        };
        [(flows, Table::Flows), (distances, Table::Distances)]
            .into_iter()
            .filter_map(|(fits, table)| fits.then_some(table))
            .collect()
    }

    /// Whether the block has the shape of a table, whatever its caption says.
    pub fn could_be(&self, block: &Sheet, table: Table) -> bool {
        let as_list = self.as_list(block);
        let is_some_chart = || as_list.is_empty() && (self.is_chart_of_any_places(block) || is_grid_of_numbers(block));
        match table {
            Table::Flows => {
                let is_about_sites =
                    || self.reaches_sites(block) && !self.is_chart(block, &self.departments, &self.departments);
                as_list.contains(&table) || is_some_chart() && !is_about_sites()
            }
            Table::Distances | Table::Costs => {
                of_ways(table).iter().any(|schema| schema.fits(block, self.settings)) || is_some_chart()
            }
            Table::Departments | Table::Sites if !as_list.is_empty() => as_list.contains(&table),
            _ => schemas::of(table).is_none_or(|schema| schema.fits(block, self.settings)),
        }
    }
}
