//! Distances between departments and sites.

use crate::aisles::{Aisle, Network};
use crate::error::{InvalidInstance, Item};
use crate::geometry::Point;
use crate::layout::{Distances, Layout};
use crate::trips::{DirectFlow, Trip};
use crate::validate::non_negative;

/// Department-major tables of the way to each site and back; infinite where there is none.
pub(crate) struct DistanceTable {
    sites: usize,
    to_site: Vec<f64>,
    from_site: Vec<f64>,
}

impl DistanceTable {
    pub fn new(layout: &Layout) -> Result<Self, InvalidInstance> {
        let has_no_coordinates = || {
            layout.departments.iter().any(|place| place.position.is_none())
                || layout.sites.iter().any(|site| site.position.is_none())
        };
        match &layout.distances {
            Distances::Coordinates if layout.costs.is_some() && has_no_coordinates() => {
                let cause = "a limit on distance needs distances or coordinates beside the costs";
                Err(InvalidInstance::new(Item::Whole, "max_distance", cause))
            }
            Distances::Coordinates => Self::from_coordinates(layout),
            Distances::Matrix(matrix) => Self::from_matrices(layout, matrix, matrix),
            Distances::Directed { to_sites, from_sites } => Self::from_matrices(layout, to_sites, from_sites),
            Distances::Aisles(aisles) => Self::from_aisles(layout, aisles),
        }
    }

    fn from_aisles(layout: &Layout, aisles: &[Aisle]) -> Result<Self, InvalidInstance> {
        let departments: Vec<_> = layout.departments.iter().map(|department| &*department.name).collect();
        let sites: Vec<_> = layout.sites.iter().map(|site| &*site.name).collect();
        let mut network = network(layout, aisles)?;
        let to_site = network.shortest_ways(&departments, &sites);
        network.reverse();
        Ok(Self { sites: sites.len(), to_site, from_site: network.shortest_ways(&departments, &sites) })
    }

    fn from_matrices(layout: &Layout, to_site: &[f64], from_site: &[f64]) -> Result<Self, InvalidInstance> {
        let (departments, sites) = (layout.departments.len(), layout.sites.len());
        for matrix in [to_site, from_site] {
            if matrix.len() != departments * sites {
                let cause = format!("{} distances for {departments} departments and {sites} sites", matrix.len());
                return Err(InvalidInstance::new(Item::Whole, "distances", cause));
            }
            for (pair, &distance) in matrix.iter().enumerate().filter(|(_, distance)| **distance != f64::INFINITY) {
                non_negative(distance, Item::Department(pair / sites), "distance")?;
            }
        }
        Ok(Self { sites, to_site: to_site.to_vec(), from_site: from_site.to_vec() })
    }

    fn from_coordinates(layout: &Layout) -> Result<Self, InvalidInstance> {
        let needed = |position: Option<Point>, name: &str, item| {
            position.ok_or_else(|| InvalidInstance::new(item, "x", format!("{name:?} has no coordinates")))
        };
        let sites = layout.sites.iter().enumerate();
        let sites: Vec<Point> =
            sites.map(|(k, site)| needed(site.position, &site.name, Item::Site(k))).collect::<Result<_, _>>()?;
        let mut to_site = Vec::new();
        for (index, department) in layout.departments.iter().enumerate() {
            let origin = needed(department.position, &department.name, Item::Department(index))?;
            to_site.extend(sites.iter().map(|&site| layout.metric.distance(origin, site)));
        }
        Ok(Self { sites: sites.len(), from_site: to_site.clone(), to_site })
    }

    /// The length of a trip through each site.
    pub fn lengths(&self, trip: &Trip) -> impl Iterator<Item = f64> {
        let outward = &self.to_site[trip.from * self.sites..][..self.sites];
        let onward = &self.from_site[trip.to * self.sites..][..self.sites];
        let is_delivery = trip.is_delivery;
        outward.iter().zip(onward).map(move |(&there, &on)| if is_delivery { on } else { there + on })
    }
}

/// What trips are priced by and what they are limited by. Without a table of costs, the distances are both.
pub(crate) struct Ways {
    priced: DistanceTable,
    limited: Option<DistanceTable>,
}

impl Ways {
    pub fn new(layout: &Layout) -> Result<Self, InvalidInstance> {
        let Some(costs) = &layout.costs else { return Ok(Self { priced: DistanceTable::new(layout)?, limited: None }) };
        let priced = DistanceTable::from_matrices(layout, &costs.to_sites, &costs.from_sites)?;
        Ok(Self { priced, limited: layout.max_distance.map(|_| DistanceTable::new(layout)).transpose()? })
    }

    /// For each site: what `alpha` multiplies, and the length that a limit applies to.
    pub fn through_sites(&self, trip: &Trip) -> impl Iterator<Item = (f64, f64)> {
        let lengths = self.limited.as_ref().unwrap_or(&self.priced).lengths(trip);
        self.priced
            .lengths(trip)
            .zip(lengths)
            .map(|(price, length)| (price, if price.is_finite() { length } else { price }))
    }
}

/// With zones, a site is a way from one to another, so no leg may pass through one.
fn network<'a>(layout: &'a Layout, aisles: &'a [Aisle]) -> Result<Network<'a>, InvalidInstance> {
    let mut network = Network::new(aisles, layout.departments.len())?;
    if layout.has_zones() {
        network.stop_at(layout.sites.iter().map(|site| &*site.name));
    }
    Ok(network)
}

/// Gives each flow within a zone its distance. `flows` are sorted.
pub(crate) fn direct_flows(layout: &Layout, mut flows: Vec<(Trip, f64)>) -> Result<Vec<DirectFlow>, InvalidInstance> {
    flows.retain(|(_, amount)| *amount > 0.0);
    let name = |department: usize| &*layout.departments[department].name;
    let network = match &layout.distances {
        Distances::Aisles(aisles) if !flows.is_empty() && layout.costs.is_none() => Some(network(layout, aisles)?),
        _ => None,
    };
    let mut direct = Vec::new();
    for group in flows.chunk_by(|a, b| a.0.from == b.0.from) {
        let ends: Vec<_> = group.iter().map(|(trip, _)| name(trip.to)).collect();
        let along_aisles = network.as_ref().map(|network| network.shortest_ways(&[name(group[0].0.from)], &ends));
        for (index, &(trip, amount)) in group.iter().enumerate() {
            let distance = along_aisles
                .as_ref()
                .map_or_else(|| between_departments(layout, trip.from, trip.to), |lengths| lengths[index]);
            if distance == f64::INFINITY {
                let lack = if network.is_some() {
                    "no aisles lead there without passing a site"
                } else if layout.costs.is_some() {
                    "the costs have none between these two"
                } else {
                    "neither the distances nor coordinates say how far that is"
                };
                let cause = format!(
                    "the flow from {:?} to {:?} stays in one zone and goes direct, but {lack}",
                    name(trip.from),
                    name(trip.to)
                );
                return Err(InvalidInstance::new(Item::Department(trip.from), "zone", cause));
            }
            non_negative(distance, Item::Department(trip.from), "distance")?;
            direct.push(DirectFlow { trip, amount, distance });
        }
    }
    Ok(direct)
}

fn between_departments(layout: &Layout, from: usize, to: usize) -> f64 {
    let table = layout.costs.as_ref().map_or(&layout.direct_distances, |costs| &costs.direct);
    let stated = [(from, to), (to, from)].iter().find_map(|pair| table.get(pair));
    let positions =
        layout.departments[from].position.zip(layout.departments[to].position).filter(|_| layout.costs.is_none());
    match (stated, positions) {
        (Some(&distance), _) => distance,
        _ if from == to => 0.0,
        (None, Some((a, b))) => layout.metric.distance(a, b),
        (None, None) => f64::INFINITY,
    }
}

/// The ways that flows take along a layout's aisles, for drawing them.
pub struct AislePaths<'a> {
    forwards: Network<'a>,
    backwards: Network<'a>,
}

impl<'a> AislePaths<'a> {
    /// `None` unless the layout has valid aisles.
    pub fn of(layout: &'a Layout) -> Option<Self> {
        let Distances::Aisles(aisles) = &layout.distances else { return None };
        let mut backwards = network(layout, aisles).ok()?;
        backwards.reverse();
        Some(Self { forwards: network(layout, aisles).ok()?, backwards })
    }

    /// For each of the other places, the names along the way from `place` to it.
    pub fn leaving(&self, place: &str, others: &[&str]) -> Vec<Vec<&'a str>> {
        self.forwards.shortest_paths(place, others)
    }

    /// The same for the ways from them to `place`, each listed from `place` backwards.
    pub fn reaching(&self, place: &str, others: &[&str]) -> Vec<Vec<&'a str>> {
        self.backwards.shortest_paths(place, others)
    }
}
