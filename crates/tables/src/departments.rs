//! The table of departments.

use conloc_model::{Department, Flow, Item, Metric};
use conloc_sheets::InputError;

use crate::list::Schema;
use crate::names::are_a_slip_apart;
use crate::reader::Reader;
use crate::schemas::*;
use crate::table::Table;
use crate::vocabulary::*;

/// Among more zones than this, a like name is no sign of a slip.
const FEW_ZONES: usize = 100;

impl Reader<'_> {
    pub(crate) fn needs_coordinates(&self) -> bool {
        !self.has(Table::Distances) && !self.has(Table::Aisles)
    }

    /// Latitude and longitude count where a table has them in place of x and y, or the user says so.
    pub(crate) fn choose_the_globe_or_the_plane(&mut self) {
        let needs_the_globe = |(plane, globe): (Schema, Schema)| {
            let has = |schema: Schema| {
                let coordinates = Schema { columns: &schema.columns[1..3], required: 2, ..schema };
                self.sheets.get(&schema.table).is_some_and(|sheet| coordinates.fits(sheet, self.settings))
            };
            let is_stated = |field: Column| {
                self.settings.column(plane.table, field.name).is_some_and(|heading| heading != crate::settings::NONE)
            };
            is_stated(LAT) || has(globe) && !has(plane) && !is_stated(X)
        };
        if [(DEPARTMENTS, DEPARTMENTS_ON_THE_GLOBE), (SITES, SITES_ON_THE_GLOBE)].into_iter().any(needs_the_globe) {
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
        let known = self.labels_in(if are_customers {
            &[Table::Distances, Table::Aisles]
        } else {
            &[Table::Flows, Table::Demands]
        });
        let list = self.list(schema, &known)?;
        if are_customers && !list.as_ref().is_some_and(|list| list.has(DEMAND)) {
            let mut error = self.missing(Table::Flows, ", or give the departments a column \"demand\"");
            error.choices.extend(list.iter().flat_map(|list| list.lacks(DEMAND, DEPARTMENT_NAME).choices));
            return Err(error);
        }
        let Some(list) = list else {
            return if self.needs_coordinates() { Err(self.missing(Table::Departments, "")) } else { Ok(()) };
        };
        list.both_or_neither(schema.columns[1], schema.columns[2])?;
        for record in list.records() {
            let mut department = Department::new(record.name(DEPARTMENT_NAME)?);
            if self.departments.has_exactly(&department.name) {
                return Err(record.error(DEPARTMENT_NAME, format!("duplicate department name {:?}", department.name)));
            }
            department.position = record.position()?;
            let zone = record.label(ZONE)?;
            if let Some((zone, like)) = zone.as_ref().and_then(|zone| Some((zone, self.zone_spelt_like(zone)?))) {
                self.note(record.error(ZONE, format!("{zone:?} is taken as another zone than {like:?}")));
            }
            department.zone = zone.map(|zone| self.zones.spelling_of(&zone));
            if department.zone.as_ref().is_some_and(|zone| zone.contains('|')) {
                return Err(record.error(ZONE, "a department lies in one zone, not in several"));
            }
            self.layout
                .flows
                .extend(record.optional_number(DEMAND)?.map(|demand| Flow::delivery(&department.name, demand)));
            self.places.insert(Item::Department(self.departments.add(&department.name)), record.place());
            self.layout.departments.push(department);
        }
        if self.layout.departments.is_empty() { Err(list.sheet().error("it lists no departments")) } else { Ok(()) }
    }
}
