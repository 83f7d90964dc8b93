//! The table of departments.

use conloc_model::{Department, Flow, Item, Metric};
use conloc_sheets::{Cell, Choice, Flag, InputError};

use crate::list::{Headed, List, Schema, is_quantity, one_unit_each};
use crate::names::are_a_slip_apart;
use crate::reader::Reader;
use crate::schemas::*;
use crate::settings::{CANDIDATES, NONE};
use crate::table::Table;
use crate::vocabulary::*;

pub(crate) fn choose_among_the_departments() -> Choice {
    Choice::new(Flag::new(CANDIDATES.name, "departments"), "each department is a possible site")
}

/// Among more zones than this, a like name is no sign of a slip.
const FEW_ZONES: usize = 100;

impl Reader<'_> {
    pub(crate) fn needs_coordinates(&self) -> bool {
        !self.has_ways()
    }

    /// Latitude and longitude count where a table has them in place of x and y, or the user says so.
    pub(crate) fn choose_the_globe_or_the_plane(&mut self) {
        let needs_the_globe = |table: Table| {
            let [plane, globe] =
                self.sheets.get(&table).map_or([false; 2], |sheet| axes_in(sheet, table, self.settings));
            let is_stated =
                |field: Column| self.settings.column(table, field.name).is_some_and(|heading| heading != NONE);
            is_stated(LAT) || globe && !plane && !is_stated(X)
        };
        if [Table::Departments, Table::Sites].into_iter().any(needs_the_globe) {
            self.layout.metric = Metric::GreatCircle;
        }
    }

    /// Of a table's two forms, the one for this plant's coordinates, with the columns that give positions.
    pub(crate) fn with_positions(&self, plane: Schema, globe: Schema, are_needed: bool) -> Schema {
        let schema = if self.layout.metric == Metric::GreatCircle { globe } else { plane };
        Schema { required: if are_needed { 3 } else { 1 }, ..schema }
    }

    /// For a zone that is new: an earlier one of which it may be a misspelling.
    fn zone_spelt_like(&self, zone: &str) -> Option<String> {
        let is_worth_a_look = self.zones.find(zone).is_none() && self.zones.list.len() <= FEW_ZONES;
        self.zones.list.iter().take_while(|_| is_worth_a_look).find(|other| are_a_slip_apart(zone, other)).cloned()
    }

    pub(crate) fn read_departments(&mut self) -> Result<(), InputError> {
        let are_customers = !self.has(Table::Flows) && !self.has(Table::Demands);
        let (plane, globe) =
            if are_customers { (CUSTOMERS, CUSTOMERS_ON_THE_GLOBE) } else { (DEPARTMENTS, DEPARTMENTS_ON_THE_GLOBE) };
        let schema = self.with_positions(plane, globe, self.needs_coordinates());
        let naming: &[Table] = if are_customers {
            &[Table::Distances, Table::Costs, Table::Aisles]
        } else {
            &[Table::Flows, Table::Demands]
        };
        let Some(list) = self.list(schema, &self.labels_in(naming))? else {
            return match () {
                () if are_customers => Err(self.nothing_moves(None)),
                () if self.needs_coordinates() => Err(self.no_whereabouts()),
                () => Ok(()),
            };
        };
        let has_one_unit_each = are_customers && !list.has(DEMAND);
        if has_one_unit_each {
            self.accept_one_unit_each(&list)?;
        } else if let Some(role) =
            list.role(DEMAND).filter(|role| !role.is_stated && !role.column.heading.mentions("demand demands"))
        {
            self.note(list.header.error_at(&role.column, format!("{} is taken for the demand", role.column.quoted())));
        }
        let mut without_demand = Vec::new();
        list.both_or_neither(schema.columns[1], schema.columns[2])?;
        for record in list.records() {
            let mut department = Department::new(record.name(DEPARTMENT_NAME)?);
            if self.departments.has_exactly(&department.name) {
                // Where it is the demands too, a customer has a row for each kind or scenario.
                let earlier =
                    self.departments.find(&department.name).map(|index| self.layout.departments[index].position);
                if self.is_one_list(Table::Departments, Table::Demands) && earlier == Some(record.position()?) {
                    continue;
                }
                let duplicate =
                    record.error(DEPARTMENT_NAME, format!("duplicate department name {:?}", department.name));
                return Err(duplicate.asking(list.ways_to_tell_rows_apart(DEPARTMENT_NAME)));
            }
            department.position = record.position()?;
            let zone = record.label(ZONE)?;
            if let Some((zone, like)) = zone.as_ref().and_then(|zone| Some((zone, self.zone_spelt_like(zone)?))) {
                self.notes.warn(record.error(ZONE, format!("{zone:?} is taken as another zone than {like:?}")));
            }
            department.zone = zone.map(|zone| self.zones.spelling_of(&zone));
            if department.zone.as_ref().is_some_and(|zone| zone.contains('|')) {
                return Err(record.error(ZONE, "a department lies in one zone, not in several"));
            }
            match record.optional_number(DEMAND)?.or(has_one_unit_each.then_some(1.0)) {
                Some(demand) => self.layout.flows.push(Flow::delivery(&department.name, demand)),
                None if are_customers && !record.cell(DEMAND).is_some_and(Cell::is_dash) => {
                    without_demand.push(department.name.clone())
                }
                None => {}
            }
            self.places.insert(Item::Department(self.departments.add(&department.name)), record.place());
            self.layout.departments.push(department);
        }
        let of_sites = self.labels_in(&[Table::Sites]);
        without_demand.retain(|name| of_sites.find(name).is_none());
        if let Some(first) = without_demand.first() {
            let cause =
                format!("departments without a demand, which get nothing: {}, such as {first:?}", without_demand.len());
            self.notes.warn(list.sheet().error(cause));
        }
        if self.layout.departments.is_empty() { Err(list.sheet().error("it lists no departments")) } else { Ok(()) }
    }

    /// As the user says, or where towns are to be chosen and no column could weigh them.
    fn accept_one_unit_each(&mut self, list: &List) -> Result<(), InputError> {
        let is_of_sites = |column: &Headed| [CAPACITY, COST].iter().any(|field| field.fit(&column.heading).is_some());
        let has_no_weights = !list.unused_columns().any(|column| is_quantity(column) && !is_of_sites(column));
        let is_meant = list.is_stated(DEMAND) || self.settings.has(CANDIDATES) && has_no_weights;
        if !is_meant {
            return Err(self.nothing_moves(Some(list)));
        }
        self.note(list.sheet().error("no column is the demand, so each has one unit"));
        Ok(())
    }

    /// There are neither flows nor demands.
    fn nothing_moves(&self, departments: Option<&List>) -> InputError {
        let Some(list) = departments else {
            let lack = self.missing(Table::Flows, ", or give customers with a column \"demand\"");
            let as_customers = [Table::Departments, Table::Demands, Table::Costs]
                .into_iter()
                .filter(|&table| !self.has(table))
                .flat_map(|table| self.inventory.offers(table));
            let own_sites = self.has(Table::Sites).then(choose_among_the_departments);
            return lack.asking(own_sites.into_iter().chain(as_customers));
        };
        let columns = list
            .unused_columns()
            .filter(|column| is_quantity(column))
            .take(10)
            .map(|column| list.offer(DEMAND, column));
        let are_customers = self.settings.has(CANDIDATES)
            || self.layout.metric == Metric::GreatCircle
            || list.sheet().title() != Table::Departments.name();
        let lack = if are_customers {
            self.inventory
                .explain(Table::Flows, list.sheet().error("no column \"demand\", and no flows table or demands table"))
        } else {
            self.missing(Table::Flows, ", or give the departments a column \"demand\"")
        };
        lack.asking(columns.chain(self.inventory.offers(Table::Demands)).chain([one_unit_each()]))
    }

    /// Nothing says where the departments lie.
    fn no_whereabouts(&self) -> InputError {
        let lack = self.missing(Table::Departments, "; distances or costs would do in place of their coordinates");
        lack.asking([Table::Costs, Table::Distances].into_iter().flat_map(|table| self.inventory.offers(table)))
    }
}
