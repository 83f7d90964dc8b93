//! A validated layout, together with the problem it poses.

use std::collections::BTreeMap;

use crate::distance::DistanceTable;
use crate::names::NameIndex;
use crate::validate::{finite, non_negative};
use crate::{Capacity, Flow, InvalidInstance, Item, Layout, Problem};

/// The departments at the ends of one of the problem's flows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Trip {
    /// A position in [`Problem::scenarios`].
    pub scenario: usize,
    pub from: usize,
    pub to: usize,
}

/// A layout known to be valid. Sites keep their order; flows are merged and sorted by their
/// departments, so the order in which the user listed them has no effect on the answer.
#[derive(Debug, Clone)]
pub struct Instance {
    layout: Layout,
    trips: Vec<Trip>,
    problem: Problem,
}

impl Instance {
    pub fn new(layout: Layout) -> Result<Self, InvalidInstance> {
        layout.anywhere.iter().try_for_each(|anywhere| anywhere.validate(&layout))?;
        Self::build(layout)
    }

    /// Also takes a layout whose free connections have been given sites.
    pub(crate) fn build(layout: Layout) -> Result<Self, InvalidInstance> {
        check_settings_and_positions(&layout)?;
        let departments = NameIndex::new("department", layout.departments.iter().map(|d| &*d.name), Item::Department)?;
        NameIndex::new("site", layout.sites.iter().map(|site| &*site.name), Item::Site)?;
        NameIndex::new("scenario", layout.scenarios.iter().map(|scenario| &*scenario.name), Item::Scenario)?;
        let (trips, amounts): (Vec<_>, Vec<_>) = merge_flows(&layout, &departments)?.into_iter().unzip();
        Problem::check_size(trips.len().max(layout.departments.len()), layout.sites.len())?;

        let distances = DistanceTable::new(&layout)?;
        let mut unit_costs = Vec::with_capacity(trips.len() * layout.sites.len());
        for trip in &trips {
            // With alpha = 0 a forbidden pair must stay forbidden, not become NaN.
            let priced = |length: f64| if length.is_finite() { layout.alpha * length } else { length };
            unit_costs.extend(distances.trips(trip.from, trip.to).map(priced));
        }
        let offers = layout.sites.iter().map(|site| site.offer.clone()).collect();
        let mut problem = Problem::new(amounts, offers, unit_costs)?
            .with_rules(layout.rules)?
            .with_operation(layout.operation)?
            .with_unserved_cost(layout.unserved_cost)?;
        if !layout.scenarios.is_empty() {
            let start = |scenario| trips.partition_point(|trip| trip.scenario < scenario);
            let sizes = layout
                .scenarios
                .iter()
                .enumerate()
                .map(|(index, scenario)| (scenario.probability, start(index + 1) - start(index)));
            problem = problem.with_scenarios(&sizes.collect::<Vec<_>>())?;
        }
        if layout.capacity == Capacity::Continuous {
            problem = problem.continuous(layout.unit_capacity_cost)?;
        }
        Ok(Self { layout, trips, problem })
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// One entry per flow of the problem, in ascending order.
    pub fn trips(&self) -> &[Trip] {
        &self.trips
    }

    /// The names of the departments that a flow of the problem leaves and reaches.
    pub fn flow_names(&self, flow: usize) -> (&str, &str) {
        let Trip { from, to, .. } = self.trips[flow];
        (&self.layout.departments[from].name, &self.layout.departments[to].name)
    }

    /// The probability of the scenario that a flow of the problem belongs to.
    pub fn probability(&self, flow: usize) -> f64 {
        self.problem.scenarios()[self.trips[flow].scenario].probability
    }

    /// `None` if the flows are certain.
    pub fn scenario_name(&self, flow: usize) -> Option<&str> {
        self.layout.scenarios.get(self.trips[flow].scenario).map(|scenario| &*scenario.name)
    }

    pub fn site_name(&self, site: usize) -> &str {
        &self.layout.sites[site].name
    }
}

fn check_settings_and_positions(layout: &Layout) -> Result<(), InvalidInstance> {
    non_negative(layout.alpha, Item::Whole, "alpha")?;
    non_negative(layout.unit_capacity_cost, Item::Whole, "unit_capacity_cost")?;
    let departments = layout.departments.iter().enumerate().map(|(i, d)| (Item::Department(i), d.position));
    let sites = layout.sites.iter().enumerate().map(|(k, site)| (Item::Site(k), site.position));
    for (item, position) in departments.chain(sites) {
        if let Some(point) = position {
            finite(point.x, item, "x")?;
            finite(point.y, item, "y")?;
        }
    }
    Ok(())
}

fn merge_flows(layout: &Layout, departments: &NameIndex) -> Result<BTreeMap<Trip, f64>, InvalidInstance> {
    if !layout.scenarios.is_empty() && !layout.flows.is_empty() {
        return Err(InvalidInstance::new(Item::Scenarios, "", "give either flows or scenarios, not both"));
    }
    let mut merged = BTreeMap::new();
    let mut add = |scenario: usize, flow: &Flow, item: Item| {
        let from = departments.find(&flow.from, item, "from")?;
        let to = departments.find(&flow.to, item, "to")?;
        non_negative(flow.amount, item, "amount")?;
        *merged.entry(Trip { scenario, from, to }).or_insert(0.0) += flow.amount;
        Ok(())
    };
    layout.flows.iter().enumerate().try_for_each(|(index, flow)| add(0, flow, Item::Flow(index)))?;
    for (scenario, entry) in layout.scenarios.iter().enumerate() {
        entry
            .flows
            .iter()
            .enumerate()
            .try_for_each(|(index, flow)| add(scenario, flow, Item::ScenarioFlow { scenario, flow: index }))?;
    }
    Ok(merged)
}
