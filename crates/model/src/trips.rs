//! A layout's flows, merged and sorted, with those that need no connection set apart.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::{InvalidInstance, Item};
use crate::flow::Flow;
use crate::layout::Layout;
use crate::names::NameIndex;
use crate::validate::non_negative;

/// The departments at the ends of one of the problem's flows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Trip {
    /// A position in [`Problem::scenarios`](crate::Problem::scenarios).
    pub scenario: usize,
    /// For a delivery, the same as `to`.
    pub from: usize,
    pub to: usize,
    /// A position in [`Instance::kinds`](crate::Instance::kinds).
    pub kind: Option<usize>,
    /// It starts at a site, not at a department.
    pub is_delivery: bool,
}

/// A flow within one zone, which uses no connection.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct DirectFlow {
    pub trip: Trip,
    pub amount: f64,
    pub distance: f64,
}

impl Trip {
    pub(crate) fn is_direct(&self, layout: &Layout) -> bool {
        let zone = |department: usize| layout.departments[department].zone.as_ref();
        !self.is_delivery && zone(self.from).is_some() && zone(self.from) == zone(self.to)
    }
}

/// In alphabetical order.
pub(crate) fn kinds_of(layout: &Layout) -> Vec<String> {
    let kinds: BTreeSet<_> = layout.all_flows().filter_map(|flow| flow.kind.as_ref()).collect();
    kinds.into_iter().cloned().collect()
}

pub(crate) fn merge_flows(
    layout: &Layout,
    departments: &NameIndex,
    kinds: &[String],
) -> Result<BTreeMap<Trip, f64>, InvalidInstance> {
    if !layout.scenarios.is_empty() && !layout.flows.is_empty() {
        return Err(InvalidInstance::new(Item::Scenarios, "", "give either flows or scenarios, not both"));
    }
    let mut merged = BTreeMap::new();
    let mut add = |scenario: usize, flow: &Flow, item: Item| {
        let from = if flow.is_delivery { None } else { Some(departments.find(&flow.from, item, "from")?) };
        let to = departments.find(&flow.to, item, "to")?;
        non_negative(flow.amount, item, "amount")?;
        let kind = flow.kind.as_ref().and_then(|kind| kinds.binary_search(kind).ok());
        let trip = Trip { scenario, from: from.unwrap_or(to), to, kind, is_delivery: flow.is_delivery };
        *merged.entry(trip).or_insert(0.0) += flow.amount;
        Ok(())
    };
    layout.flows.iter().enumerate().try_for_each(|(index, flow)| add(0, flow, Item::Flow(index)))?;
    for (scenario, entry) in layout.scenarios.iter().enumerate() {
        let mut flows = entry.flows.iter().enumerate();
        flows.try_for_each(|(index, flow)| add(scenario, flow, Item::ScenarioFlow { scenario, flow: index }))?;
    }
    Ok(merged)
}
