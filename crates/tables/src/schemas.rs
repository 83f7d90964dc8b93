//! The columns of each table.

use crate::list::Schema;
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
    &[SITE_NAME, X, Y, CAPACITY, COST, INSTALL_COST, STATUS, JOINS, CARRIES, EXISTING, HANDLING_COST, MIN_LOAD],
    1,
);
pub(crate) const SITES_ON_THE_GLOBE: Schema = schema(
    Table::Sites,
    &[SITE_NAME, LON, LAT, CAPACITY, COST, INSTALL_COST, STATUS, JOINS, CARRIES, EXISTING, HANDLING_COST, MIN_LOAD],
    1,
);
pub(crate) const OPTIONS: Schema = schema(Table::Options, &[CAPACITY, COST, SITE], 2);
/// Without an amount, each row is one move.
pub(crate) const FLOWS: Schema = schema(Table::Flows, &[FROM, TO, AMOUNT, SCENARIO, PROBABILITY, KIND], 2);
pub(crate) const DISTANCES_TO_SITES: Schema = schema(Table::Distances, &[DEPARTMENT, SITE, DISTANCE, WAY_BACK], 3);
pub(crate) const DISTANCES_FROM_TO: Schema = schema(Table::Distances, &[FROM, TO, DISTANCE, WAY_BACK], 3);
/// Half of each of the two above.
pub(crate) const DISTANCES_MIXED: [Schema; 2] = [
    schema(Table::Distances, &[FROM, SITE, DISTANCE, WAY_BACK], 3),
    schema(Table::Distances, &[DEPARTMENT, TO, DISTANCE, WAY_BACK], 3),
];
pub(crate) const DISTANCE_LISTS: [Schema; 4] =
    [DISTANCES_TO_SITES, DISTANCES_FROM_TO, DISTANCES_MIXED[0], DISTANCES_MIXED[1]];
pub(crate) const AISLES: Schema = schema(Table::Aisles, &[FROM, TO, LENGTH, ONE_WAY, TWO_WAY], 3);
pub(crate) const JUNCTIONS: Schema = schema(Table::Junctions, &[JUNCTION_NAME, X, Y, ZONE], 3);
pub(crate) const JUNCTIONS_ON_THE_GLOBE: Schema = schema(Table::Junctions, &[JUNCTION_NAME, LON, LAT, ZONE], 3);
pub(crate) const SCENARIOS: Schema = schema(Table::Scenarios, &[SCENARIO_NAME, PROBABILITY], 2);
pub(crate) const REGIONS: Schema = schema(Table::Regions, &[SHAPE, X1, Y1, X2, Y2], 5);
pub(crate) const TODAY: Schema = schema(Table::Today, &[BUILT_SITE, CAPACITY, COST], 2);
/// Today's layout, where connections stand anywhere.
pub(crate) const TODAY_ANYWHERE: Schema = schema(Table::Today, &[CAPACITY, X, Y, COST], 3);

/// The usual form of a table as a list.
pub(crate) fn of(table: Table) -> Option<Schema> {
    [DEPARTMENTS, SITES, OPTIONS, FLOWS, DEMANDS, DISTANCES_FROM_TO, AISLES, JUNCTIONS, SCENARIOS, REGIONS, TODAY]
        .into_iter()
        .find(|schema| schema.table == table)
}
