//! `conloc-plan`, version 1. Unknown keys are ignored: later releases add output fields.

use std::collections::HashMap;
use std::path::Path;

use conloc_model::{
    BuiltSite, Capacity, Findings, Instance, MeanFlowPlan, Outcome, Plan, Point, Route, Unserved, relative_gap,
    unknown_name,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::syntax::{CapacityName, VERSION, parse, text, to_text};
use crate::error::InputError;
use crate::files;
use crate::settings::{self, PlantSettings};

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
    seconds: Option<f64>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    today: Option<Value>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    uncertainty: Option<Value>,
    /// Kept as it stands, so that a plan with a later release's settings still serves as a start.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    settings: Option<Value>,
    sites: Vec<SiteEntry>,
    routes: Vec<RouteEntry>,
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
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(expecting = "a route")]
struct RouteEntry {
    #[serde(skip_serializing_if = "Option::is_none")]
    scenario: Option<String>,
    from: String,
    to: String,
    /// Unserved flow has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    site: Option<String>,
    amount: f64,
}

/// `instance` must be [`placed`](Instance::placed).
pub fn plan_to_json(instance: &Instance, outcome: &Outcome, findings: &Findings) -> String {
    plan_file(instance, outcome, findings).to_json()
}

fn plan_file(instance: &Instance, outcome: &Outcome, findings: &Findings) -> PlanFile {
    let site = |built: &BuiltSite| SiteEntry {
        name: instance.site_name(built.site).into(),
        x: built.position.map(|point| point.x),
        y: built.position.map(|point| point.y),
        capacity: built.capacity,
        load: built.load,
        cost: built.cost,
    };
    let route = |flow: usize, site: Option<usize>, amount: f64| {
        let ((from, to), scenario) = (instance.flow_names(flow), instance.scenario_name(flow).map(String::from));
        RouteEntry {
            scenario,
            from: from.into(),
            to: to.into(),
            site: site.map(|site| instance.site_name(site).into()),
            amount,
        }
    };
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
    let plan = || outcome.plan.iter();
    PlanFile {
        format: FORMAT.into(),
        version: VERSION,
        status: outcome.status.as_str().into(),
        stop_reason: outcome.stop_reason.as_ref().map(|reason| reason.as_str().into()),
        capacity: Some(instance.problem().capacity().into()),
        cost: outcome.cost(),
        lower_bound: Some(outcome.bound).filter(|bound| bound.is_finite()),
        gap: outcome.gap(),
        seconds: Some(outcome.seconds),
        today,
        uncertainty,
        settings: None,
        sites: plan().flat_map(|plan| &plan.sites).map(site).collect(),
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
        Self::parse(path, &text(path, &files::read_bytes(path)?)?)
    }

    pub(crate) fn parse(path: &Path, text: &str) -> Result<Self, InputError> {
        parse(path, text, FORMAT)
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
        let key = |flow| (instance.scenario_name(flow), instance.flow_names(flow));
        let flows: HashMap<_, _> = (0..instance.trips().len()).map(|flow| (key(flow), flow)).collect();
        let find_flow = |RouteEntry { scenario, from, to, .. }: &RouteEntry| {
            flows.get(&(scenario.as_deref(), (from.as_str(), to.as_str()))).copied().ok_or_else(|| match scenario {
                Some(name) => format!("the instance has no flow from {from:?} to {to:?} in a scenario {name:?}"),
                None if instance.layout().scenarios.is_empty() => {
                    format!("the instance has no flow from {from:?} to {to:?}")
                }
                None => format!("the route from {from:?} to {to:?} names no scenario"),
            })
        };
        let sites = self.site_index(instance);
        for route in &self.routes {
            let site = route
                .site
                .as_ref()
                .ok_or_else(|| format!("the route from {:?} to {:?} names no site", route.from, route.to))?;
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
