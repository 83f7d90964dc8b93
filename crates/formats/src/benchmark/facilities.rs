//! A file's numbers, and the layout that they become.

use std::path::Path;

use conloc_model::{Capacity, Department, Distances, Flow, Layout, Site};

use crate::error::InputError;

#[derive(Default)]
pub(super) struct Facilities {
    /// Capacity and fixed cost. The capacity is `None` where the file leaves it to the user.
    pub sites: Vec<(Option<f64>, f64)>,
    pub demands: Vec<f64>,
    /// Customer-major: the cost of serving all of the customer's demand, unless `costs_are_per_unit`.
    pub costs: Vec<f64>,
    pub costs_are_per_unit: bool,
    pub single_source: bool,
    /// The p of a p-median problem, which has no capacities.
    pub medians: Option<usize>,
}

pub(crate) struct Benchmark {
    pub layout: Layout,
    /// Why the file makes no sense with capacities, if so.
    pub needs_capacity: Option<&'static str>,
}

pub(super) fn into_layout(path: &Path, file: Facilities, site_capacity: Option<f64>) -> Result<Benchmark, InputError> {
    let open_capacity = file.sites.iter().any(|site| site.0.is_none());
    let needs_capacity = match site_capacity {
        None if open_capacity => Some(
            "the file leaves the capacity open; give --site-capacity N, or --capacity continuous to ignore capacities",
        ),
        Some(_) if !open_capacity => {
            return Err(InputError::new(path, "", "--site-capacity was given, but the file states its own capacities"));
        }
        _ if file.sites.iter().all(|site| site.0 == Some(0.0)) => {
            Some("every capacity is 0, as in uncapacitated files; give --capacity continuous")
        }
        _ => None,
    };
    let mut layout = Layout::new(path.file_name().unwrap_or_default().to_string_lossy());
    for (index, &(capacity, cost)) in file.sites.iter().enumerate() {
        let mut site = Site::new(format!("F{}", index + 1)).option(capacity.or(site_capacity).unwrap_or(0.0), cost);
        site.offer.install_cost = cost;
        layout.sites.push(site);
    }
    let mut distances = file.costs;
    for (index, &demand) in file.demands.iter().enumerate() {
        let (name, row) = (format!("C{}", index + 1), &mut distances[index * file.sites.len()..][..file.sites.len()]);
        let priced_amount = if file.costs_are_per_unit { 1.0 } else { demand };
        if priced_amount == 0.0 && row.iter().any(|&cost| cost > 0.0) {
            return Err(InputError::new(
                path,
                format!("customer {}", index + 1),
                "its demand is 0, yet serving it has a cost",
            ));
        }
        // The flow is a round trip from the customer, so each way is half the unit cost.
        row.iter_mut().filter(|cost| **cost > 0.0).for_each(|cost| *cost /= 2.0 * priced_amount);
        layout.flows.push(Flow::new(&name, &name, demand));
        layout.departments.push(Department::new(name));
    }
    layout.distances = Distances::Matrix(distances);
    layout.operation.no_split = file.single_source;
    if file.medians.is_some() {
        layout.rules.max_sites = file.medians;
        layout.capacity = Capacity::Continuous;
    }
    Ok(Benchmark { layout, needs_capacity })
}
