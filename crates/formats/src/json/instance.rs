//! `conloc-instance`, version 1.

use std::collections::HashSet;
use std::path::Path;

use conloc_model::{Distances, Flow, Layout, Metric, MovingCosts, Operation, number_fault, unknown_name};
use conloc_sheets::InputError;
use serde::{Deserialize, Serialize};

use super::distances;
use super::entries::*;
use super::flows::{DemandEntry, FlowEntry, ScenarioEntry, entries_of};
use super::places::{DepartmentEntry, JunctionEntry, SiteEntry};
use super::syntax::{VERSION, parse, to_text};

const FORMAT: &str = "conloc-instance";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct InstanceFile {
    format: String,
    version: u64,
    name: Option<String>,
    alpha: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    metric: Option<MetricName>,

    #[serde(default)]
    unit_capacity_cost: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_sites: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    budget: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unserved_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_distance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    no_split: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_use: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    waiting_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    service_cv: Option<f64>,
    departments: Vec<DepartmentEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sites: Option<Vec<SiteEntry>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    anywhere: Option<AnywhereEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    flows: Option<Vec<FlowEntry>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    demands: Vec<DemandEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scenarios: Option<Vec<ScenarioEntry>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distances: Option<Vec<DistanceEntry>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    direct_distances: Vec<DirectDistanceEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    costs: Option<Vec<CostEntry>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    direct_costs: Vec<DirectCostEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    aisles: Option<Vec<AisleEntry>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    junctions: Vec<JunctionEntry>,
}

#[derive(Serialize, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum MetricName {
    Rectilinear,
    Euclidean,
}

impl InstanceFile {
    fn has_demands(&self) -> bool {
        !self.demands.is_empty() || self.departments.iter().any(|department| department.demand.is_some())
    }

    fn metric(&self) -> Metric {
        let sites = self.sites.iter().flatten().map(SiteEntry::coordinates);
        let mut places = self.departments.iter().map(DepartmentEntry::coordinates).chain(sites);
        match self.metric {
            _ if places.any(|place| place.is_on_the_globe()) => Metric::GreatCircle,
            Some(MetricName::Euclidean) => Metric::Euclidean,
            _ => Metric::Rectilinear,
        }
    }

    fn operation(&self) -> Operation {
        let mut operation = Operation::default();
        operation.no_split = self.no_split.unwrap_or(operation.no_split);
        operation.max_use = self.max_use.unwrap_or(operation.max_use);
        operation.waiting_cost = self.waiting_cost.unwrap_or(operation.waiting_cost);
        operation.service_cv = self.service_cv.unwrap_or(operation.service_cv);
        operation
    }

    /// The demands that hold in every scenario. They are checked here, where their place in the file is known.
    fn take_deliveries(&mut self, path: &Path) -> Result<Vec<Flow>, InputError> {
        let names: HashSet<_> = self.departments.iter().map(|department| &*department.name).collect();
        let check = |place: String, name: &str, demand: f64| {
            let unknown = (!names.contains(name))
                .then(|| unknown_name("department", name, self.departments.iter().map(|known| &*known.name)));
            unknown
                .or(number_fault(demand, "demand", false))
                .map_or(Ok(()), |cause| Err(InputError::new(path, place, cause)))
        };
        let mut deliveries = Vec::new();
        for (index, department) in self.departments.iter().enumerate() {
            if let Some(demand) = department.demand {
                check(format!("departments[{index}]"), &department.name, demand)?;
                deliveries.push(Flow::delivery(&department.name, demand));
            }
        }
        for (index, entry) in std::mem::take(&mut self.demands).into_iter().enumerate() {
            check(format!("demands[{index}]"), &entry.name, entry.demand)?;
            deliveries.push(entry.into());
        }
        Ok(deliveries)
    }

    fn check_alternatives(&self) -> Result<(), String> {
        let is_bare = |scenario: &ScenarioEntry| scenario.flows.is_none() && scenario.demands.is_empty();
        if let Some(index) = self.scenarios.iter().flatten().position(is_bare) {
            return Err(format!("missing key \"flows\" in scenarios[{index}]"));
        }
        for (first, has_first, second, has_second) in [
            ("sites", self.sites.is_some(), "anywhere", self.anywhere.is_some()),
            (
                "flows",
                self.flows.is_some() || self.has_demands() && self.scenarios.is_none(),
                "scenarios",
                self.scenarios.is_some(),
            ),
        ] {
            match (has_first, has_second) {
                (false, false) => return Err(format!("missing key {first:?} (or {second:?} in its place)")),
                (true, true) => return Err(format!("give either {first:?} or {second:?}, not both")),
                _ => {}
            }
        }
        match self {
            Self { distances: Some(_), aisles: Some(_), .. } => {
                Err("give either \"distances\" or \"aisles\", not both".into())
            }
            Self { costs: None, direct_costs, .. } if !direct_costs.is_empty() => {
                Err("\"direct_costs\" needs \"costs\"".into())
            }
            Self { scenarios: Some(none), .. } if none.is_empty() => {
                Err("\"scenarios\" is empty, so its probabilities do not add up to 1".into())
            }
            _ => Ok(()),
        }
    }
}

/// Also tells whether the file states alpha.
pub(crate) fn parse_instance(path: &Path, text: &str) -> Result<(Layout, bool), InputError> {
    let mut file: InstanceFile = parse(path, text, FORMAT)?;
    file.check_alternatives().map_err(|cause| InputError::new(path, "", cause))?;
    let deliveries = file.take_deliveries(path)?;
    let name = file.name.take().unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
    let mut layout = Layout::new(name);
    layout.alpha = file.alpha.unwrap_or(layout.alpha);
    layout.metric = file.metric();
    layout.operation = file.operation();
    layout.unit_capacity_cost = file.unit_capacity_cost;
    layout.unserved_cost = file.unserved_cost;
    layout.max_distance = file.max_distance;
    layout.rules.max_sites = file.max_sites;
    layout.rules.budget = file.budget;
    for (index, entry) in file.departments.into_iter().enumerate() {
        let department = entry.into_department(layout.metric);
        layout
            .departments
            .push(department.map_err(|cause| InputError::new(path, format!("departments[{index}]"), cause))?);
    }
    for (index, entry) in file.sites.into_iter().flatten().enumerate() {
        let site = entry.into_site(layout.metric);
        layout.sites.push(site.map_err(|cause| InputError::new(path, format!("sites[{index}]"), cause))?);
    }
    for (index, entry) in file.junctions.into_iter().enumerate() {
        let junction = entry.into_junction(layout.metric);
        layout.junctions.push(junction.map_err(|cause| InputError::new(path, format!("junctions[{index}]"), cause))?);
    }
    layout.anywhere = file.anywhere.map(Into::into);
    layout.flows = [each(file.flows.unwrap_or_default()), deliveries].concat();
    layout.scenarios = each(file.scenarios.unwrap_or_default());
    layout.add_flows_to_scenarios().map_err(|error| InputError::new(path, "", error.cause))?;
    if let Some(entries) = file.distances {
        let (to_sites, from_sites) = distances::from_entries(path, &layout, &entries, "distance")?;
        layout.distances = Distances::of_matrices(to_sites, from_sites);
    } else if let Some(entries) = file.aisles {
        layout.distances = Distances::Aisles(each(entries));
    }
    layout.direct_distances = distances::direct_from_entries(path, &layout, &file.direct_distances, "distance")?;
    if let Some(entries) = file.costs {
        let (to_sites, from_sites) = distances::from_entries(path, &layout, &each(entries), "cost")?;
        let mut costs = MovingCosts::new(to_sites, from_sites);
        costs.direct = distances::direct_from_entries(path, &layout, &each(file.direct_costs), "cost")?;
        layout.costs = Some(costs);
    }
    Ok((layout, file.alpha.is_some()))
}

pub fn instance_to_json(layout: &Layout) -> String {
    let (flows, demands) = entries_of(&layout.flows);
    let (operation, usual) = (layout.operation, Operation::default());
    let unless = |value: f64, usual: f64| (value != usual).then_some(value);
    to_text(&InstanceFile {
        format: FORMAT.into(),
        version: VERSION,
        name: Some(layout.name.clone()),
        alpha: Some(layout.alpha),
        metric: match layout.metric {
            Metric::GreatCircle => None,
            Metric::Euclidean => Some(MetricName::Euclidean),
            _ => Some(MetricName::Rectilinear),
        },
        unit_capacity_cost: layout.unit_capacity_cost,
        max_sites: layout.rules.max_sites,
        budget: layout.rules.budget,
        unserved_cost: layout.unserved_cost,
        max_distance: layout.max_distance,
        no_split: operation.no_split.then_some(true),
        max_use: unless(operation.max_use, usual.max_use),
        waiting_cost: unless(operation.waiting_cost, usual.waiting_cost),
        service_cv: unless(operation.service_cv, usual.service_cv),
        departments: layout
            .departments
            .iter()
            .map(|department| DepartmentEntry::of(department, layout.metric))
            .collect(),
        sites: layout
            .anywhere
            .is_none()
            .then(|| layout.sites.iter().map(|site| SiteEntry::of(site, layout.metric)).collect()),
        anywhere: layout.anywhere.as_ref().map(Into::into),
        flows: layout.scenarios.is_empty().then_some(flows),
        demands,
        junctions: layout.junctions.iter().map(|junction| JunctionEntry::of(junction, layout.metric)).collect(),
        scenarios: (!layout.scenarios.is_empty()).then(|| each(&layout.scenarios)),
        distances: layout.distances.matrices().map(|matrices| distances::to_entries(layout, matrices)),
        direct_distances: distances::direct_to_entries(layout, &layout.direct_distances),
        costs: layout
            .costs
            .as_ref()
            .map(|costs| each(distances::to_entries(layout, (&costs.to_sites, &costs.from_sites)))),
        direct_costs: each(layout.costs.iter().flat_map(|costs| distances::direct_to_entries(layout, &costs.direct))),
        aisles: if let Distances::Aisles(aisles) = &layout.distances { Some(each(aisles)) } else { None },
    })
}
