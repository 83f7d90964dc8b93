//! The table of demands: what is delivered to each department from a site.

use conloc_model::Flow;
use conloc_sheets::InputError;

use crate::chart::Stranger;
use crate::find::on_one_sheet;
use crate::list::{Schema, one_unit_each};
use crate::reader::Reader;
use crate::schemas::DEMANDS;
use crate::settings::{CANDIDATES, NONE};
use crate::table::Table;
use crate::vocabulary::{DEMAND, DEPARTMENT_NAME};

impl Reader<'_> {
    fn is_one_sheet(&self, a: Table, b: Table) -> bool {
        self.sheets.get(&a).zip(self.sheets.get(&b)).is_some_and(|(a, b)| on_one_sheet(a, b))
    }

    pub(crate) fn read_demands(&mut self) -> Result<(), InputError> {
        if !self.has(Table::Demands) {
            return Ok(());
        }
        let known = self.possible_departments();
        let is_stated = self.settings.column(Table::Demands, DEMAND.name) == Some(NONE);
        let has_only_names = self.sheets[&Table::Demands].rows.iter().all(|row| row.cells.len() == 1);
        let has_one_unit_each = is_stated || has_only_names && self.settings.has(CANDIDATES);
        let is_from_a_matrix =
            [Table::Costs, Table::Distances].iter().any(|&ways| self.is_one_sheet(ways, Table::Demands));
        if has_only_names && !has_one_unit_each && is_from_a_matrix {
            let lack = self.sheets[&Table::Demands]
                .error("it has no column \"demand\" and no such row, and there is no demands table");
            return Err(self.inventory.explain(Table::Demands, lack).asking([one_unit_each()]));
        }
        let schema = Schema { required: if has_one_unit_each { 1 } else { 2 }, ..DEMANDS };
        let Some(list) = self.list(schema, &known)? else { return Ok(()) };
        if has_one_unit_each {
            self.note(list.sheet().error("no column is the demand, so each has one unit"));
        }
        let mut scenarios = self.scenarios_of(&list)?;
        for record in list.records() {
            let name = record.name(DEPARTMENT_NAME)?;
            let or_skip = |fault: InputError| Stranger::new(Table::Demands, &name, fault).question;
            let customer = record.lookup(DEPARTMENT_NAME, &known).map_err(or_skip)?;
            let demand = match record.cell(DEMAND) {
                _ if has_one_unit_each => 1.0,
                None => record.number(DEMAND).map_err(or_skip)?,
                Some(_) => record.number_or_dash(DEMAND)?,
            };
            let flow = self.flow(&known, customer, customer, demand, || record.place());
            self.add_flow(Flow::delivery(flow.to, flow.amount), &record, scenarios.as_mut())?;
        }
        Ok(())
    }
}
