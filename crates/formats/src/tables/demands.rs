//! The table of demands: what is delivered to each department from a site.

use conloc_model::Flow;

use super::reader::Reader;
use super::schemas::DEMANDS;
use super::vocabulary::{DEMAND, DEPARTMENT_NAME};
use crate::error::InputError;
use crate::table::Table;

impl Reader<'_> {
    pub(super) fn read_demands(&mut self) -> Result<(), InputError> {
        if !self.has(Table::Demands) {
            return Ok(());
        }
        let known = self.possible_departments();
        let Some(list) = self.list(DEMANDS, &known)? else { return Ok(()) };
        let mut scenarios = self.scenarios_of(&list)?;
        for record in list.records() {
            let customer = record.lookup(DEPARTMENT_NAME, &known)?;
            let flow = self.flow(&known, customer, customer, record.number_or_dash(DEMAND)?, || record.place());
            self.add_flow(Flow::delivery(flow.to, flow.amount), &record, scenarios.as_mut())?;
        }
        Ok(())
    }
}
