//! An instance file's flows, demands and scenarios.

use conloc_model::{Flow, Scenario};
use serde::{Deserialize, Serialize};

use super::entries::each;
use super::places::Label;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a flow")]
pub(super) struct FlowEntry {
    from: String,
    to: String,
    amount: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<Label>,
}

impl From<FlowEntry> for Flow {
    fn from(entry: FlowEntry) -> Self {
        let mut flow = Self::new(entry.from, entry.to, entry.amount);
        flow.kind = Label::name(entry.kind);
        flow
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a demand")]
pub(super) struct DemandEntry {
    pub name: String,
    pub demand: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<Label>,
}

impl From<DemandEntry> for Flow {
    fn from(entry: DemandEntry) -> Self {
        let mut flow = Self::delivery(entry.name, entry.demand);
        flow.kind = Label::name(entry.kind);
        flow
    }
}

/// The flows between departments, and the deliveries.
pub(super) fn entries_of(flows: &[Flow]) -> (Vec<FlowEntry>, Vec<DemandEntry>) {
    let (mut between, mut demands) = (Vec::new(), Vec::new());
    for flow in flows {
        let kind = flow.kind.clone().map(Label);
        if flow.is_delivery {
            demands.push(DemandEntry { name: flow.to.clone(), demand: flow.amount, kind });
        } else {
            between.push(FlowEntry { from: flow.from.clone(), to: flow.to.clone(), amount: flow.amount, kind });
        }
    }
    (between, demands)
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scenario")]
pub(super) struct ScenarioEntry {
    name: String,
    probability: f64,
    pub flows: Option<Vec<FlowEntry>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub demands: Vec<DemandEntry>,
}

impl From<ScenarioEntry> for Scenario {
    fn from(entry: ScenarioEntry) -> Self {
        let flows = [each(entry.flows.unwrap_or_default()), each(entry.demands)].concat();
        Self::new(entry.name, entry.probability, flows)
    }
}

impl From<&Scenario> for ScenarioEntry {
    fn from(scenario: &Scenario) -> Self {
        let (flows, demands) = entries_of(&scenario.flows);
        Self { name: scenario.name.clone(), probability: scenario.probability, flows: Some(flows), demands }
    }
}
