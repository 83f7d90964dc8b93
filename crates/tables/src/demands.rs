//! The table of demands: what is delivered to each department from a site.

use conloc_model::Flow;
use conloc_sheets::InputError;

use crate::reader::Reader;
use crate::schemas::DEMANDS;
use crate::table::Table;
use crate::vocabulary::{DEMAND, DEPARTMENT_NAME};

impl Reader<'_> {
    pub(crate) fn read_demands(&mut self) -> Result<(), InputError> {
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
