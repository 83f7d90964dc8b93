//! `conloc-instance`, version 1.

use std::path::Path;

use conloc_model::{Candidate, Department, Flow, Layout, Metric, Point, Site, SizeOption};
use serde::{Deserialize, Serialize};

use super::{VERSION, parse, to_text};
use crate::InputError;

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
    departments: Vec<DepartmentEntry>,
    sites: Vec<SiteEntry>,
    flows: Vec<FlowEntry>,
}

#[derive(Serialize, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum MetricName {
    Rectilinear,
    Euclidean,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a department")]
struct DepartmentEntry {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a site")]
struct SiteEntry {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
    #[serde(default)]
    install_cost: f64,
    #[serde(default)]
    options: Vec<OptionEntry>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an option with a capacity and a cost")]
struct OptionEntry {
    capacity: f64,
    cost: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a flow")]
struct FlowEntry {
    from: String,
    to: String,
    amount: f64,
}

pub(crate) fn parse_instance(path: &Path, text: &str) -> Result<Layout, InputError> {
    let file: InstanceFile = parse(path, text, FORMAT)?;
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
    layout.unit_capacity_cost = file.unit_capacity_cost;
    for (index, entry) in file.departments.into_iter().enumerate() {
        let mut department = Department::new(entry.name);
        department.position = position(entry.x, entry.y, "departments", index)?;
        layout.departments.push(department);
    }
    for (index, entry) in file.sites.into_iter().enumerate() {
        let mut site = Site::new(entry.name);
        site.position = position(entry.x, entry.y, "sites", index)?;
        site.offer = offer(entry.options, entry.install_cost);
        layout.sites.push(site);
    }
    layout.flows = flows(file.flows);
    Ok(layout)
}

fn offer(options: Vec<OptionEntry>, install_cost: f64) -> Candidate {
    Candidate::new(options.into_iter().map(|size| SizeOption::new(size.capacity, size.cost)).collect(), install_cost)
}

fn flows(entries: Vec<FlowEntry>) -> Vec<Flow> {
    entries.into_iter().map(|flow| Flow::new(flow.from, flow.to, flow.amount)).collect()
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
        options: option_entries(&site.offer),
    };
    to_text(&InstanceFile {
        format: FORMAT.into(),
        version: VERSION,
        name: Some(layout.name.clone()),
        alpha: Some(layout.alpha),
        metric: Some(if layout.metric == Metric::Euclidean { MetricName::Euclidean } else { MetricName::Rectilinear }),
        unit_capacity_cost: layout.unit_capacity_cost,
        departments: layout.departments.iter().map(department).collect(),
        sites: layout.sites.iter().map(site).collect(),
        flows: flow_entries(&layout.flows),
    })
}

fn option_entries(offer: &Candidate) -> Vec<OptionEntry> {
    offer.options.iter().map(|size| OptionEntry { capacity: size.capacity, cost: size.cost }).collect()
}

fn flow_entries(flows: &[Flow]) -> Vec<FlowEntry> {
    flows.iter().map(|flow| FlowEntry { from: flow.from.clone(), to: flow.to.clone(), amount: flow.amount }).collect()
}
