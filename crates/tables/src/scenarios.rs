//! The table of scenarios, and the probabilities that stand beside the flows instead.

use conloc_model::{Flow, Item, Scenario};
use conloc_sheets::{Choice, InputError, Sheet};

use crate::list::{List, Record};
use crate::names::Names;
use crate::reader::Reader;
use crate::schemas::SCENARIOS;
use crate::settings::NONE;
use crate::table::Table;
use crate::vocabulary::*;

impl Reader<'_> {
    /// The scenarios known so far, or `None` if the list's rows name none.
    pub(crate) fn scenarios_of(&mut self, list: &List) -> Result<Option<Names>, InputError> {
        if list.records().all(|record| record.cell(SCENARIO).is_none()) {
            let stray = list.records().find(|record| record.cell(PROBABILITY).is_some());
            return stray.map_or(Ok(None), |record| {
                Err(record.error(PROBABILITY, "a probability needs a column named \"scenario\" beside it"))
            });
        }
        self.places.entry(Item::Scenarios).or_insert_with(|| list.sheet().error(""));
        match &self.layout.scenarios[..] {
            [] => self.read_scenarios().map(Some),
            earlier => Ok(Some(Names::new("scenario", earlier.iter().map(|scenario| &scenario.name)))),
        }
    }

    /// Adds a row's flow, with its kind, to its scenario or to the certain flows.
    pub(crate) fn add_flow(
        &mut self,
        mut flow: Flow,
        record: &Record,
        scenarios: Option<&mut Names>,
    ) -> Result<(), InputError> {
        flow.kind = record.label(KIND)?.map(|kind| self.kinds.spelling_of(&kind));
        if flow.kind.as_ref().is_some_and(|kind| kind.contains('|')) {
            return Err(record.error(KIND, "a flow has one kind; give each kind a row of its own"));
        }
        match scenarios.map(|names| self.scenario_of(record, names)).transpose()? {
            Some(scenario) => self.layout.scenarios[scenario].flows.push(flow),
            None => self.layout.flows.push(flow),
        }
        Ok(())
    }

    /// Once all flows and demands are read. Those of no scenario hold in each.
    pub(crate) fn finish_scenarios(&mut self) -> Result<(), InputError> {
        let listing = self.sheets.get(&Table::Flows).or(self.sheets.get(&Table::Demands));
        match (self.sheets.get(&Table::Scenarios), listing) {
            (Some(table), _) if self.layout.scenarios.is_empty() => {
                let without = Choice::new(Table::Scenarios.sheet_flag(NONE), "there is only one case");
                return Err(table
                    .error("the flows must be a list with a \"scenario\" column to go with this table")
                    .asking([without]));
            }
            (None, Some(listing)) if !self.layout.scenarios.is_empty() => self.fill_in_probabilities(listing)?,
            _ => {}
        }
        self.layout.add_flows_to_scenarios().map_err(|error| InputError::new(self.input, "", error.cause))
    }

    fn add_scenario(&mut self, name: String, probability: f64, record: &Record, names: &mut Names) -> usize {
        self.places.insert(Item::Scenario(names.add(&name)), record.place());
        self.layout.scenarios.push(Scenario::new(name, probability, Vec::new()));
        self.layout.scenarios.len() - 1
    }

    fn read_scenarios(&mut self) -> Result<Names, InputError> {
        let mut names = Names::none("scenario");
        let Some(list) = self.list(SCENARIOS, &names)? else { return Ok(names) };
        for record in list.records() {
            let name = record.name(SCENARIO_NAME)?;
            if names.find(&name).is_some() {
                return Err(record.error(SCENARIO_NAME, format!("duplicate scenario name {name:?}")));
            }
            self.add_scenario(name, record.share(PROBABILITY)?, &record, &mut names);
        }
        self.places.insert(Item::Scenarios, list.sheet().error(""));
        Ok(names)
    }

    /// A probability that no row has given yet is NaN.
    fn scenario_of(&mut self, record: &Record, names: &mut Names) -> Result<usize, InputError> {
        let name = record.name(SCENARIO)?;
        let index = match names.find(&name) {
            None if !self.has(Table::Scenarios) => self.add_scenario(name, f64::NAN, record, names),
            _ => record.lookup(SCENARIO, names)?,
        };
        if record.cell(PROBABILITY).is_some() {
            let (kept, stated) = (&mut self.layout.scenarios[index].probability, record.share(PROBABILITY)?);
            if (*kept - stated).abs() > 1e-12 {
                return Err(record.error(PROBABILITY, format!("this scenario was given the probability {kept} before")));
            }
            *kept = stated;
        }
        Ok(index)
    }

    fn fill_in_probabilities(&mut self, sheet: &Sheet) -> Result<(), InputError> {
        let scenarios = &mut self.layout.scenarios;
        let count = scenarios.len();
        if scenarios.iter().all(|scenario| scenario.probability.is_nan()) {
            scenarios.iter_mut().for_each(|scenario| scenario.probability = 1.0 / count as f64);
            self.notes.note(
                sheet.error(format!("no probabilities are given, so the {count} scenarios count as equally likely")),
            );
        }
        let open = scenarios.iter().find(|scenario| scenario.probability.is_nan());
        open.map_or(Ok(()), |scenario| Err(sheet.error(format!("the scenario {:?} has no probability", scenario.name))))
    }
}
