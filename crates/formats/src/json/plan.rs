//! `conloc-plan`, version 1. Unknown keys are ignored: later releases add output fields.

use std::collections::HashMap;
use std::path::Path;

use conloc_model::{BuiltSite, Capacity, Instance, Outcome, Plan, Route, did_you_mean, relative_gap};
use serde::{Deserialize, Serialize};

use super::{CapacityName, VERSION, parse, text, to_text};
use crate::{InputError, files};

const FORMAT: &str = "conloc-plan";

/// A plan as stored: by name, and not yet tied to an instance.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct PlanFile {
    format: String,
    version: u64,
    status: String,
    capacity: Option<CapacityName>,
    cost: Option<f64>,
    lower_bound: Option<f64>,
    gap: Option<f64>,
    seconds: Option<f64>,
    sites: Vec<SiteEntry>,
    routes: Vec<RouteEntry>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(expecting = "a site")]
struct SiteEntry {
    name: String,
    capacity: f64,
    load: f64,
    cost: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(expecting = "a route")]
struct RouteEntry {
    from: String,
    to: String,
    site: String,
    amount: f64,
}

pub fn plan_to_json(instance: &Instance, outcome: &Outcome) -> String {
    let site = |built: &BuiltSite| SiteEntry {
        name: instance.site_name(built.site).into(),
        capacity: built.capacity,
        load: built.load,
        cost: built.cost,
    };
    let route = |route: &Route| {
        let (from, to) = instance.flow_names(route.flow);
        RouteEntry {
            from: from.into(),
            to: to.into(),
            site: instance.site_name(route.site).into(),
            amount: route.amount,
        }
    };
    to_text(&PlanFile {
        format: FORMAT.into(),
        version: VERSION,
        status: outcome.status.as_str().into(),
        capacity: Some(instance.problem().capacity().into()),
        cost: outcome.cost(),
        lower_bound: Some(outcome.bound).filter(|bound| bound.is_finite()),
        gap: outcome.gap(),
        seconds: Some(outcome.seconds),
        sites: outcome.plan.iter().flat_map(|plan| &plan.sites).map(site).collect(),
        routes: outcome.plan.iter().flat_map(|plan| &plan.routes).map(route).collect(),
    })
}

impl PlanFile {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        parse(path, &text(path, &files::read_bytes(path)?)?, FORMAT)
    }

    /// How the plan says its sites were sized.
    pub fn capacity(&self) -> Option<Capacity> {
        self.capacity.map(Capacity::from)
    }

    /// Looks the names up. An error says why this cannot be a plan for the instance.
    pub fn resolve(&self, instance: &Instance) -> Result<Plan, String> {
        let cost = self.claimed_cost()?;
        let names = || instance.layout().sites.iter().map(|site| site.name.as_str());
        let sites: HashMap<_, _> = names().zip(0..).collect();
        let find_site = |name: &str| {
            sites.get(name).copied().ok_or_else(|| format!("unknown site {name:?}{}", did_you_mean(name, names())))
        };
        let flows: HashMap<_, _> = (0..instance.trips().len()).map(|flow| (instance.flow_names(flow), flow)).collect();
        let mut plan = Plan::new(Vec::new(), Vec::new(), cost);
        for entry in &self.sites {
            plan.sites.push(BuiltSite::new(find_site(&entry.name)?, entry.capacity, entry.cost).loaded(entry.load));
        }
        for RouteEntry { from, to, site, amount } in &self.routes {
            let flow = flows
                .get(&(from.as_str(), to.as_str()))
                .ok_or_else(|| format!("the instance has no flow from {from:?} to {to:?}"))?;
            plan.routes.push(Route::new(*flow, find_site(site)?, *amount));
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
