//! A file's numbers, and the layout that they become.

use std::path::Path;

use conloc_model::{Capacity, Department, Distances, Flow, Layout, Metric, Point, Site};
use conloc_sheets::InputError;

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
    /// Only for a file of points, each of which is a site and a customer. The costs are then distances.
    pub places: Vec<Place>,
}

pub(super) struct Place {
    pub id: usize,
    pub point: Point,
}

pub(crate) struct Benchmark {
    pub layout: Layout,
    /// Why the file makes no sense with capacities, if so.
    pub needs_capacity: Option<&'static str>,
    /// Whether the file leaves it to the user how many of its free sites may open.
    pub needs_limit: bool,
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
    if !file.places.is_empty() {
        layout.capacity = if site_capacity.is_some() { Capacity::Discrete } else { Capacity::Continuous };
        deliver_to_places(&mut layout, file);
        return Ok(Benchmark { layout, needs_capacity, needs_limit: true });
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
    Ok(Benchmark { layout, needs_capacity, needs_limit: false })
}

/// The coordinates serve only the map, since the distances are rounded.
fn deliver_to_places(layout: &mut Layout, file: Facilities) {
    for ((site, Place { id, point }), demand) in layout.sites.iter_mut().zip(file.places).zip(file.demands) {
        (site.name, site.position) = (format!("F{id}"), Some(point));
        layout.flows.push(Flow::delivery(format!("C{id}"), demand));
        layout.departments.push(Department::new(format!("C{id}")).at(point.x, point.y));
    }
    layout.metric = Metric::Euclidean;
    layout.distances = Distances::Matrix(file.costs);
}
