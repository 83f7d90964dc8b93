//! The tables of flows and scenarios.

use conloc_model::{Distances, Flow, Item, Scenario};

use super::Reader;
use super::distances::not_a_matrix;
use super::list::{List, Schema};
use super::matrix::{Frame, Matrix, means_none};
use super::names::Names;
use super::record::Record;
use super::sheet::Sheet;
use super::vocabulary::*;
use crate::InputError;

const FLOWS: Schema = Schema { columns: &[FROM, TO, AMOUNT, SCENARIO, PROBABILITY], required: 3 };
const SCENARIOS: Schema = Schema { columns: &[SCENARIO_NAME, PROBABILITY], required: 2 };

impl Reader<'_> {
    pub(super) fn read_flows(&mut self) -> Result<(), InputError> {
        let sheet = &self.sheets[&Table::Flows];
        // Where only the aisles can tell the departments, any place on them may be one.
        let known = match &self.layout.distances {
            Distances::Aisles(aisles) if !self.departments_are_listed() => {
                Names::new("department", aisles.iter().flat_map(|aisle| [&*aisle.from, &*aisle.to]))
            }
            _ => self.departments.clone(),
        };
        let has_scenarios = if FLOWS.fits(sheet) {
            let list = List::open(sheet, FLOWS, self.notation(sheet), &mut self.notes)?;
            self.flow_list(&list, &known)?
        } else {
            self.flow_chart(sheet, &known).map(|()| false)?
        };
        if let Some(scenarios) = self.sheets.get(&Table::Scenarios).filter(|_| !has_scenarios) {
            return Err(scenarios.error("the flows must be a list with a \"scenario\" column to go with this table"));
        }
        for scenario in self.layout.scenarios.iter().filter(|scenario| scenario.flows.is_empty()) {
            self.notes.push(sheet.error(format!("the scenario {:?} has no flows", scenario.name)).to_string());
        }
        let scenarios = self.layout.scenarios.iter().map(|scenario| &scenario.flows);
        let lists: Vec<_> = scenarios.chain([&self.layout.flows]).collect();
        let pairs = |flows: &Vec<Flow>| {
            flows.iter().map(|flow| (&flow.from, &flow.to)).collect::<std::collections::HashSet<_>>().len()
        };
        let repeats: usize = lists.iter().map(|flows| flows.len() - pairs(flows)).sum();
        let round_trips =
            lists.iter().copied().flatten().filter(|flow| flow.from == flow.to && flow.amount > 0.0).count();
        for (count, what) in [
            (repeats, "rows that repeat a pair, and are added to it"),
            (round_trips, "flows from a department to itself, taken as round trips through a site"),
        ] {
            self.notes.extend((count > 0).then(|| sheet.error(format!("{what}: {count}")).to_string()));
        }
        Ok(())
    }

    fn flow(&mut self, known: &Names, from: usize, to: usize, amount: f64) -> Flow {
        if !self.departments_are_listed() {
            self.add_department(&known.list[from]);
            self.add_department(&known.list[to]);
        }
        Flow::new(&known.list[from], &known.list[to], amount)
    }

    fn flow_chart(&mut self, sheet: &Sheet, known: &Names) -> Result<(), InputError> {
        let frame = Frame::find(sheet, known, known);
        let frame = frame
            .ok_or_else(|| not_a_matrix(FLOWS, sheet, "the departments' names along the top and down the side"))?;
        let matrix = Matrix {
            sheet,
            frame,
            side: known,
            top: known,
            what: "amount",
            is_empty: means_none,
            notation: self.notation(sheet),
        };
        let entries = matrix.entries(&mut self.notes)?;
        let amounts: std::collections::HashMap<_, _> =
            entries.iter().map(|entry| ((entry.side, entry.top), entry.value)).collect();
        let mirrored = entries.len() > 2
            && entries.iter().all(|entry| amounts.get(&(entry.top, entry.side)) == Some(&entry.value));
        let halves = if mirrored { "; its two halves are equal, and both count" } else { "" };
        let backwards = frame.corner(sheet) == "to\\from";
        let (origin, goal) = if backwards { ("column", "row") } else { ("row", "column") };
        self.notes.push(
            sheet
                .error(format!("read as a chart of flows from the {origin}'s department to the {goal}'s{halves}"))
                .to_string(),
        );
        for entry in entries.into_iter().filter(|entry| entry.value > 0.0) {
            let (from, to) = if backwards { (entry.top, entry.side) } else { (entry.side, entry.top) };
            let flow = self.flow(known, from, to, entry.value);
            self.layout.flows.push(flow);
        }
        Ok(())
    }

    /// Returns whether the flows come in scenarios.
    fn flow_list(&mut self, list: &List, known: &Names) -> Result<bool, InputError> {
        let has_scenarios = list.records().any(|record| record.cell(SCENARIO).is_some());
        if let Some(record) = list.records().find(|record| !has_scenarios && record.cell(PROBABILITY).is_some()) {
            return Err(record.error(PROBABILITY, "a probability needs a column named \"scenario\" beside it"));
        }
        let mut scenarios = self.read_scenarios()?;
        for record in list.records() {
            let (from, to) = (record.lookup(FROM, known)?, record.lookup(TO, known)?);
            let amount = record.number_or_dash(AMOUNT)?;
            let flow = self.flow(known, from, to, amount);
            if has_scenarios {
                let scenario = self.scenario_of(&record, &mut scenarios)?;
                self.layout.scenarios[scenario].flows.push(flow);
            } else {
                self.layout.flows.push(flow);
            }
        }
        if has_scenarios && !self.sheets.contains_key(&Table::Scenarios) {
            self.places.insert(Item::Scenarios, list.sheet.error(""));
            self.fill_in_probabilities(list.sheet)?;
        }
        Ok(has_scenarios)
    }

    fn add_scenario(&mut self, name: String, probability: f64, record: &Record, names: &mut Names) -> usize {
        self.places.insert(Item::Scenario(names.add(&name)), record.place());
        self.layout.scenarios.push(Scenario::new(name, probability, Vec::new()));
        self.layout.scenarios.len() - 1
    }

    fn read_scenarios(&mut self) -> Result<Names, InputError> {
        let mut names = Names::new("scenario", []);
        let Some(list) = self.list(Table::Scenarios, SCENARIOS)? else { return Ok(names) };
        for record in list.records() {
            let name = record.name(SCENARIO_NAME)?;
            if names.find(&name).is_some() {
                return Err(record.error(SCENARIO_NAME, format!("duplicate scenario name {name:?}")));
            }
            self.add_scenario(name, record.share(PROBABILITY)?, &record, &mut names);
        }
        self.places.insert(Item::Scenarios, list.sheet.error(""));
        Ok(names)
    }

    /// A probability that no row has given yet is NaN.
    fn scenario_of(&mut self, record: &Record, names: &mut Names) -> Result<usize, InputError> {
        let name = record.name(SCENARIO)?;
        let index = match names.find(&name) {
            None if !self.sheets.contains_key(&Table::Scenarios) => self.add_scenario(name, f64::NAN, record, names),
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
