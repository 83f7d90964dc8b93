//! `conloc-plan`, version 1. Unknown keys are ignored: later releases add output fields.

use std::collections::HashMap;
use std::path::Path;

use conloc_model::{
    BuiltSite, Capacity, CostSplit, Findings, Instance, MeanFlowPlan, Outcome, Plan, Point, Route, SiteAction, Status,
    Trip, Unserved, relative_gap, unknown_name,
};
use conloc_sheets::InputError;
use conloc_tables::{InputFile, PlantSettings, settings};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::syntax::{CapacityName, VERSION, parse, text, to_text};
use crate::warning::Warning;

const FORMAT: &str = "conloc-plan";

/// A plan as stored: by name, and not yet tied to an instance.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct PlanFile {
    format: String,
    version: u64,
    status: String,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    stop_reason: Option<String>,
    capacity: Option<CapacityName>,
    cost: Option<f64>,
    lower_bound: Option<f64>,
    gap: Option<f64>,
    /// Never read: only a proof shows it.
    #[serde(skip_deserializing)]
    verified: bool,
    seconds: Option<f64>,
    #[serde(skip_deserializing)]
    warnings: Vec<Value>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    costs: Option<Value>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    today: Option<Value>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    uncertainty: Option<Value>,
    /// Kept as it stands, so that a plan with a later release's settings still serves as a start.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    settings: Option<Value>,
    sites: Vec<SiteEntry>,
    /// The sites where something exists that the plan does not use.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    unused: Option<Vec<String>>,
    routes: Vec<RouteEntry>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    direct: Vec<RouteEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    unserved: Vec<RouteEntry>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(expecting = "a site")]
struct SiteEntry {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
    capacity: f64,
    load: f64,
    cost: f64,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    queue: Option<f64>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    action: Option<&'static str>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(expecting = "a route")]
struct RouteEntry {
    #[serde(skip_serializing_if = "Option::is_none")]
    scenario: Option<String>,
    /// `null` for a delivery, which starts at its site.
    from: Option<String>,
    to: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<String>,
    /// Direct and unserved flows have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    site: Option<String>,
    amount: f64,
}

fn entry_of(instance: &Instance, trip: &Trip, site: Option<usize>, amount: f64) -> RouteEntry {
    let (from, to) = instance.ends_of(trip);
    RouteEntry {
        scenario: instance.layout().scenarios.get(trip.scenario).map(|scenario| scenario.name.clone()),
        from: (!trip.is_delivery).then(|| from.into()),
        to: to.into(),
        kind: instance.kind_of(trip).map(String::from),
        site: site.map(|site| instance.site_name(site).into()),
        amount,
    }
}

impl RouteEntry {
    /// What tells its flow from all others.
    fn flow(&self) -> [Option<String>; 4] {
        [self.scenario.clone(), self.from.clone(), Some(self.to.clone()), self.kind.clone()]
    }

    fn ends(&self) -> String {
        let from = self.from.as_ref().map_or_else(String::new, |from| format!("from {from:?} "));
        let kind = self.kind.as_ref().map_or_else(String::new, |kind| format!(" of the kind {kind:?}"));
        format!("{from}to {:?}{kind}", self.to)
    }
}

/// `instance` must be [`placed`](Instance::placed).
pub fn plan_to_json(instance: &Instance, outcome: &Outcome, findings: &Findings) -> String {
    plan_file(instance, outcome, findings).to_json()
}

fn plan_file(instance: &Instance, outcome: &Outcome, findings: &Findings) -> PlanFile {
    let (layout, plan) = (instance.layout(), outcome.plan.as_ref());
    let queues = plan.filter(|_| layout.operation.has_queues()).map(|plan| instance.expected_queues(plan));
    let exists = |site: usize| layout.sites[site].existing_capacity().is_some();
    let actions = plan.filter(|_| (0..layout.sites.len()).any(exists)).map(|plan| instance.site_actions(plan));
    let unused = actions.as_ref().map(|actions| {
        let idle = (0..actions.len()).filter(|&site| exists(site) && actions[site] == SiteAction::Unused);
        idle.map(|site| instance.site_name(site).into()).collect()
    });
    let costs = plan.map(|plan| cost_split_to_json(instance, plan));
    let site = |(index, built): (usize, &BuiltSite)| SiteEntry {
        queue: queues.as_ref().map(|queues| queues[index]),
        action: actions.as_ref().map(|actions| actions[built.site].as_str()),
        name: instance.site_name(built.site).into(),
        x: built.position.map(|point| point.x),
        y: built.position.map(|point| point.y),
        capacity: built.capacity,
        load: built.load,
        cost: built.cost,
    };
    let route =
        |flow: usize, site: Option<usize>, amount: f64| entry_of(instance, &instance.trips()[flow], site, amount);
    let today = findings.today.as_ref().map(|today| {
        let saving = today.outcome.cost().zip(outcome.cost()).map(|(before, after)| before - after);
        json!({ "cost": today.outcome.cost(), "saving": saving, "fits": today.outcome.infeasibility.is_none() })
    });
    let uncertainty = findings.uncertainty.as_ref().map(|found| {
        let (cost, fails_in) = match &found.mean_flow_plan {
            MeanFlowPlan::ExpectedCost(cost) => (Some(*cost), &[][..]),
            MeanFlowPlan::Fails(scenarios) => (None, &scenarios[..]),
            _ => (None, &[][..]),
        };
        json!({
            "mean_flow_plan_cost": cost,
            "mean_flow_plan_fails_in": Vec::from_iter(fails_in.iter().map(|&scenario| &instance.layout().scenarios[scenario].name)),
            "value_of_stochastic_solution": found.value_of_stochastic_solution(),
            "perfect_information_cost": found.perfect_information_cost,
            "value_of_perfect_information": found.value_of_perfect_information(),
            "widest_gap": found.gap,
        })
    });
    let plan = || plan.into_iter();
    PlanFile {
        format: FORMAT.into(),
        version: VERSION,
        status: outcome.status.as_str().into(),
        stop_reason: outcome.stop_reason.as_ref().map(|reason| reason.as_str().into()),
        capacity: Some(instance.problem().capacity().into()),
        cost: outcome.cost(),
        lower_bound: Some(outcome.bound).filter(|bound| bound.is_finite()),
        gap: outcome.gap(),
        verified: outcome.verified,
        seconds: Some(outcome.seconds),
        warnings: Vec::new(),
        today,
        uncertainty,
        settings: None,
        costs,
        unused,
        direct: plan()
            .flat_map(|_| instance.direct_flows())
            .map(|flow| entry_of(instance, &flow.trip, None, flow.amount))
            .collect(),
        sites: plan().flat_map(|plan| &plan.sites).enumerate().map(site).collect(),
        routes: plan()
            .flat_map(|plan| &plan.routes)
            .map(|part| route(part.flow, Some(part.site), part.amount))
            .collect(),
        unserved: plan().flat_map(|plan| &plan.unserved).map(|part| route(part.flow, None, part.amount)).collect(),
    }
}

/// Finds sites by name: among the instance's, or where connections stand anywhere, among the plan's own.
struct SiteIndex<'a>(Vec<&'a str>, HashMap<&'a str, usize>);

impl SiteIndex<'_> {
    fn find(&self, name: &str) -> Result<usize, String> {
        self.1.get(name).copied().ok_or_else(|| unknown_name("site", name, self.0.iter().copied()))
    }
}

impl PlanFile {
    /// A plan with the settings that it was solved with. `instance` must be [`placed`](Instance::placed).
    pub fn new(instance: &Instance, outcome: &Outcome, findings: &Findings, settings: &PlantSettings) -> Self {
        Self { settings: (!settings.is_empty()).then(|| settings.to_json()), ..plan_file(instance, outcome, findings) }
    }

    pub fn with_warnings(self, warnings: &[Warning]) -> Self {
        Self { warnings: warnings.iter().map(Warning::to_json).collect(), ..self }
    }

    pub fn to_json(&self) -> String {
        to_text(self)
    }

    /// The settings that the plan was solved with. An error says which of them is not valid.
    pub fn settings(&self) -> Result<PlantSettings, String> {
        let mut recorded = self.settings.as_ref().map_or(Ok(PlantSettings::default()), PlantSettings::from_json)?;
        // The first release recorded this one alone.
        if self.capacity == Some(CapacityName::Continuous) && !recorded.has(settings::CAPACITY) {
            recorded.set(settings::CAPACITY.name, "continuous")?;
        }
        Ok(recorded)
    }

    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::of_file(&InputFile::read(path)?)
    }

    pub fn of_file(file: &InputFile) -> Result<Self, InputError> {
        Self::parse(&file.path, &text(&file.path, &file.bytes)?)
    }

    pub(crate) fn parse(path: &Path, text: &str) -> Result<Self, InputError> {
        parse(path, text, FORMAT)
    }

    /// What the file claims that no plan costs less than.
    pub fn lower_bound(&self) -> Option<f64> {
        self.lower_bound
    }

    /// What the file claims for (cost - bound) / cost.
    pub fn gap(&self) -> Option<f64> {
        self.gap
    }

    pub fn is_called_optimal(&self) -> bool {
        self.status == Status::Optimal.as_str()
    }

    /// How the plan says its sites were sized.
    pub fn capacity(&self) -> Option<Capacity> {
        self.capacity.map(Capacity::from)
    }

    fn site_index<'a>(&'a self, instance: &'a Instance) -> SiteIndex<'a> {
        let names: Vec<&str> = match instance.layout().anywhere {
            Some(_) => self.sites.iter().map(|site| &*site.name).collect(),
            None => instance.layout().sites.iter().map(|site| &*site.name).collect(),
        };
        SiteIndex(names.clone(), names.into_iter().zip(0..).collect())
    }

    pub(crate) fn sites(&self, instance: &Instance) -> Result<Vec<BuiltSite>, String> {
        let index = self.site_index(instance);
        let built = |entry: &SiteEntry| {
            let mut site = BuiltSite::new(index.find(&entry.name)?, entry.capacity, entry.cost).loaded(entry.load);
            if instance.layout().anywhere.is_some() {
                let (x, y) = entry.x.zip(entry.y).ok_or_else(|| format!("site {:?} needs an x and a y", entry.name))?;
                site.position = Some(Point { x, y });
            }
            Ok(site)
        };
        self.sites.iter().map(built).collect()
    }

    /// Looks the names up. An error says why this cannot be a plan for the instance.
    pub fn resolve(&self, instance: &Instance) -> Result<Plan, String> {
        let mut plan = Plan::new(self.sites(instance)?, Vec::new(), self.claimed_cost()?);
        let flows: HashMap<_, _> =
            instance.trips().iter().map(|trip| entry_of(instance, trip, None, 0.0).flow()).zip(0..).collect();
        let find_flow = |route: &RouteEntry| {
            flows.get(&route.flow()).copied().ok_or_else(|| match &route.scenario {
                Some(name) => format!("the instance has no flow {} in a scenario {name:?}", route.ends()),
                None if !instance.layout().scenarios.is_empty() => {
                    format!("the route {} names no scenario", route.ends())
                }
                None if instance.layout().has_zones() => {
                    format!("the instance has no flow {} that uses a site", route.ends())
                }
                None => format!("the instance has no flow {}", route.ends()),
            })
        };
        let sites = self.site_index(instance);
        for route in &self.routes {
            let site = route.site.as_ref().ok_or_else(|| format!("the route {} names no site", route.ends()))?;
            plan.routes.push(Route::new(find_flow(route)?, sites.find(site)?, route.amount));
        }
        for part in &self.unserved {
            plan.unserved.push(Unserved::new(find_flow(part)?, part.amount));
        }
        Ok(plan)
    }

    fn claimed_cost(&self) -> Result<f64, String> {
        let Some(cost) = self.cost.filter(|_| matches!(self.status.as_str(), "optimal" | "feasible")) else {
            return Err(format!("the file holds no plan: its status is {:?}", self.status));
        };
        match (self.lower_bound, self.gap) {
            (Some(bound), _) if bound > cost * (1.0 + 1e-7) => {
                Err(format!("the lower bound {bound} is above the cost {cost}"))
            }
            (Some(bound), Some(gap)) if (gap - relative_gap(cost, bound)).abs() > 1e-6 => {
                Err(format!("the gap {gap} does not follow from the cost {cost} and the lower bound {bound}"))
            }
            _ => Ok(cost),
        }
    }
}

/// Shared with the browser's page.
#[doc(hidden)]
pub fn cost_split_to_json(instance: &Instance, plan: &Plan) -> serde_json::Value {
    let CostSplit { building, moving, handling, waiting, unserved, .. } = instance.cost_split(plan);
    json!({ "building": building, "moving": moving, "handling": handling, "waiting": waiting, "unserved": unserved })
}
