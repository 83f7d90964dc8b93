//! The table of scenarios, and the probabilities that stand beside the flows instead.

use conloc_model::{Item, Scenario};

use super::list::Record;
use super::names::Names;
use super::reader::Reader;
use super::schemas::SCENARIOS;
use super::sheet::Sheet;
use super::vocabulary::*;
use crate::error::InputError;
use crate::table::Table;

impl Reader<'_> {
    fn add_scenario(&mut self, name: String, probability: f64, record: &Record, names: &mut Names) -> usize {
        self.places.insert(Item::Scenario(names.add(&name)), record.place());
        self.layout.scenarios.push(Scenario::new(name, probability, Vec::new()));
        self.layout.scenarios.len() - 1
    }

    pub(super) fn read_scenarios(&mut self) -> Result<Names, InputError> {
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
    pub(super) fn scenario_of(&mut self, record: &Record, names: &mut Names) -> Result<usize, InputError> {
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

    pub(super) fn fill_in_probabilities(&mut self, sheet: &Sheet) -> Result<(), InputError> {
        let scenarios = &mut self.layout.scenarios;
        let count = scenarios.len();
        if scenarios.iter().all(|scenario| scenario.probability.is_nan()) {
            scenarios.iter_mut().for_each(|scenario| scenario.probability = 1.0 / count as f64);
            self.notes.push(
                sheet
                    .error(format!("no probabilities are given, so the {count} scenarios count as equally likely"))
                    .to_string(),
            );
        }
        let open = scenarios.iter().find(|scenario| scenario.probability.is_nan());
        open.map_or(Ok(()), |scenario| Err(sheet.error(format!("the scenario {:?} has no probability", scenario.name))))
    }
}
