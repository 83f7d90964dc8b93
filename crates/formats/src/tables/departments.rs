//! The table of departments.

use conloc_model::{Department, Item};

use super::list::Schema;
use super::reader::Reader;
use super::schemas::DEPARTMENTS;
use super::vocabulary::*;
use crate::error::InputError;
use crate::table::Table;

impl Reader<'_> {
    pub(super) fn needs_coordinates(&self) -> bool {
        !self.has(Table::Distances) && !self.has(Table::Aisles)
    }

    pub(super) fn read_departments(&mut self) -> Result<(), InputError> {
        let schema = Schema { required: if self.needs_coordinates() { 3 } else { 1 }, ..DEPARTMENTS };
        let Some(list) = self.list(schema, &self.labels_in(&[Table::Flows]))? else {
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
        if self.layout.departments.is_empty() { Err(list.sheet().error("it lists no departments")) } else { Ok(()) }
    }
}
