//! `conloc-instance`, version 1.

use std::path::Path;

use conloc_model::{Candidate, Department, Distances, Layout, Metric, Point, Site};
use serde::{Deserialize, Serialize};

use super::distances;
use super::entries::*;
use super::syntax::{VERSION, parse, to_text};
use crate::error::InputError;

const FORMAT: &str = "conloc-instance";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct InstanceFile {
    format: String,
    version: u64,
    name: Option<String>,
    alpha: Option<f64>,
    metric: Option<MetricName>,
    #[serde(default)]
    unit_capacity_cost: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_sites: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    budget: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unserved_cost: Option<f64>,
    departments: Vec<DepartmentEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sites: Option<Vec<SiteEntry>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    anywhere: Option<AnywhereEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    flows: Option<Vec<FlowEntry>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scenarios: Option<Vec<ScenarioEntry>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distances: Option<Vec<DistanceEntry>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    aisles: Option<Vec<AisleEntry>>,
}

#[derive(Serialize, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum MetricName {
    Rectilinear,
    Euclidean,
}

impl InstanceFile {
    fn check_alternatives(&self) -> Result<(), String> {
        for (first, has_first, second, has_second) in [
            ("sites", self.sites.is_some(), "anywhere", self.anywhere.is_some()),
            ("flows", self.flows.is_some(), "scenarios", self.scenarios.is_some()),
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
            Self { scenarios: Some(none), .. } if none.is_empty() => {
                Err("\"scenarios\" is empty, so its probabilities do not add up to 1".into())
            }
            _ => Ok(()),
        }
    }
}

pub(crate) fn parse_instance(path: &Path, text: &str) -> Result<Layout, InputError> {
    let file: InstanceFile = parse(path, text, FORMAT)?;
    file.check_alternatives().map_err(|cause| InputError::new(path, "", cause))?;
    let position = |x, y, list: &str, index: usize| match (x, y) {
        (Some(x), Some(y)) => Ok(Some(Point { x, y })),
        (None, None) => Ok(None),
        _ => Err(InputError::new(path, format!("{list}[{index}]"), "x and y must be given together")),
    };
    let mut layout =
        Layout::new(file.name.unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into_owned()));
    layout.alpha = file.alpha.unwrap_or(layout.alpha);
    if file.metric == Some(MetricName::Euclidean) {
        layout.metric = Metric::Euclidean;
    }
    (layout.unit_capacity_cost, layout.unserved_cost) = (file.unit_capacity_cost, file.unserved_cost);
    (layout.rules.max_sites, layout.rules.budget) = (file.max_sites, file.budget);
    for (index, entry) in file.departments.into_iter().enumerate() {
        let mut department = Department::new(entry.name);
        department.position = position(entry.x, entry.y, "departments", index)?;
        layout.departments.push(department);
    }
    for (index, entry) in file.sites.into_iter().flatten().enumerate() {
        let mut site = Site::new(entry.name);
        site.position = position(entry.x, entry.y, "sites", index)?;
        site.offer = Candidate::new(each(entry.options), entry.install_cost);
        site.offer.status = entry.status.map(StatusName::status).unwrap_or_default();
        layout.sites.push(site);
    }
    layout.anywhere = file.anywhere.map(Into::into);
    layout.flows = each(file.flows.unwrap_or_default());
    layout.scenarios = each(file.scenarios.unwrap_or_default());
    if let Some(entries) = file.distances {
        layout.distances = distances::from_entries(path, &layout, &entries)?;
    } else if let Some(entries) = file.aisles {
        layout.distances = Distances::Aisles(each(entries));
    }
    Ok(layout)
}

pub fn instance_to_json(layout: &Layout) -> String {
    let department = |department: &Department| DepartmentEntry {
        name: department.name.clone(),
        x: department.position.map(|point| point.x),
        y: department.position.map(|point| point.y),
    };
    let site = |site: &Site| SiteEntry {
        name: site.name.clone(),
        x: site.position.map(|point| point.x),
        y: site.position.map(|point| point.y),
        install_cost: site.offer.install_cost,
        options: each(&site.offer.options),
        status: StatusName::of(site.offer.status),
    };
    to_text(&InstanceFile {
        format: FORMAT.into(),
        version: VERSION,
        name: Some(layout.name.clone()),
        alpha: Some(layout.alpha),
        metric: Some(if layout.metric == Metric::Euclidean { MetricName::Euclidean } else { MetricName::Rectilinear }),
        unit_capacity_cost: layout.unit_capacity_cost,
        max_sites: layout.rules.max_sites,
        budget: layout.rules.budget,
        unserved_cost: layout.unserved_cost,
        departments: layout.departments.iter().map(department).collect(),
        sites: layout.anywhere.is_none().then(|| layout.sites.iter().map(site).collect()),
        anywhere: layout.anywhere.as_ref().map(Into::into),
        flows: layout.scenarios.is_empty().then(|| each(&layout.flows)),
        scenarios: (!layout.scenarios.is_empty()).then(|| each(&layout.scenarios)),
        distances: distances::to_entries(layout),
        aisles: if let Distances::Aisles(aisles) = &layout.distances { Some(each(aisles)) } else { None },
    })
}
