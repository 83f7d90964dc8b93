//! The columns of each table.

use conloc_sheets::Sheet;

use crate::list::Schema;
use crate::settings::PlantSettings;
use crate::table::Table;
use crate::vocabulary::*;

const fn schema(table: Table, columns: &'static [Column], required: usize) -> Schema {
    Schema { table, columns, required }
}

pub(crate) const DEPARTMENTS: Schema = schema(Table::Departments, &[DEPARTMENT_NAME, X, Y, ZONE], 1);
pub(crate) const DEPARTMENTS_ON_THE_GLOBE: Schema = schema(Table::Departments, &[DEPARTMENT_NAME, LON, LAT, ZONE], 1);
/// Their demand counts only where no other table has flows or demands.
pub(crate) const CUSTOMERS: Schema = schema(Table::Departments, &[DEPARTMENT_NAME, X, Y, DEMAND, ZONE], 1);
pub(crate) const CUSTOMERS_ON_THE_GLOBE: Schema =
    schema(Table::Departments, &[DEPARTMENT_NAME, LON, LAT, DEMAND, ZONE], 1);
pub(crate) const DEMANDS: Schema = schema(Table::Demands, &[DEPARTMENT_NAME, DEMAND, KIND, SCENARIO, PROBABILITY], 2);
pub(crate) const SITES: Schema = schema(
    Table::Sites,
    &[
        SITE_NAME,
        X,
        Y,
        CAPACITY,
        COST,
        INSTALL_COST,
        STATUS,
        JOINS,
        CARRIES,
        EXISTING,
        HANDLING_COST,
        MIN_LOAD,
        ADDED_CAPACITY,
    ],
    1,
);
pub(crate) const SITES_ON_THE_GLOBE: Schema = schema(
    Table::Sites,
    &[
        SITE_NAME,
        LON,
        LAT,
        CAPACITY,
        COST,
        INSTALL_COST,
        STATUS,
        JOINS,
        CARRIES,
        EXISTING,
        HANDLING_COST,
        MIN_LOAD,
        ADDED_CAPACITY,
    ],
    1,
);
pub(crate) const OPTIONS: Schema = schema(Table::Options, &[CAPACITY, COST, SITE, ADDED_CAPACITY], 2);
/// Without an amount, each row is one move.
pub(crate) const FLOWS: Schema = schema(Table::Flows, &[FROM, TO, AMOUNT, SCENARIO, PROBABILITY, KIND], 2);
pub(crate) const AISLES: Schema = schema(Table::Aisles, &[FROM, TO, LENGTH, ONE_WAY, TWO_WAY], 3);
pub(crate) const JUNCTIONS: Schema = schema(Table::Junctions, &[JUNCTION_NAME, X, Y, ZONE], 3);
pub(crate) const JUNCTIONS_ON_THE_GLOBE: Schema = schema(Table::Junctions, &[JUNCTION_NAME, LON, LAT, ZONE], 3);
pub(crate) const SCENARIOS: Schema = schema(Table::Scenarios, &[SCENARIO_NAME, PROBABILITY], 2);
pub(crate) const REGIONS: Schema = schema(Table::Regions, &[SHAPE, X1, Y1, X2, Y2], 5);
pub(crate) const TODAY: Schema = schema(Table::Today, &[BUILT_SITE, CAPACITY, COST], 2);
/// Today's layout, where connections stand anywhere.
pub(crate) const TODAY_ANYWHERE: Schema = schema(Table::Today, &[CAPACITY, X, Y, COST], 3);

/// The forms of list that the distances or the costs can have: `department, site`, then `from, to`, then half of each.
pub(crate) fn of_ways(table: Table) -> [Schema; 4] {
    const DISTANCES: [&[Column]; 4] = [
        &[DEPARTMENT, SITE, DISTANCE, WAY_BACK],
        &[FROM, TO, DISTANCE, WAY_BACK],
        &[FROM, SITE, DISTANCE, WAY_BACK],
        &[DEPARTMENT, TO, DISTANCE, WAY_BACK],
    ];
    const COSTS: [&[Column]; 4] = [
        &[DEPARTMENT, SITE, MOVING_COST, COST_BACK],
        &[FROM, TO, MOVING_COST, COST_BACK],
        &[FROM, SITE, MOVING_COST, COST_BACK],
        &[DEPARTMENT, TO, MOVING_COST, COST_BACK],
    ];
    if table == Table::Costs { COSTS } else { DISTANCES }.map(|columns| schema(table, columns, 3))
}

/// Whether a table of places has columns for x and y, and whether for lon and lat.
pub(crate) fn axes_in(sheet: &Sheet, table: Table, settings: &PlantSettings) -> [bool; 2] {
    [&[X, Y], &[LON, LAT]].map(|axes| schema(table, axes, 2).fits(sheet, settings))
}

pub(crate) fn has_positions(sheet: &Sheet, table: Table, settings: &PlantSettings) -> bool {
    axes_in(sheet, table, settings).contains(&true)
}

pub(crate) fn has_column(sheet: &Sheet, table: Table, field: &'static Column, settings: &PlantSettings) -> bool {
    schema(table, std::slice::from_ref(field), 1).fits(sheet, settings)
}

/// The usual form of a table as a list.
pub(crate) fn of(table: Table) -> Option<Schema> {
    [
        DEPARTMENTS,
        SITES,
        OPTIONS,
        FLOWS,
        DEMANDS,
        of_ways(Table::Distances)[1],
        AISLES,
        JUNCTIONS,
        SCENARIOS,
        REGIONS,
        TODAY,
    ]
    .into_iter()
    .find(|schema| schema.table == table)
}
