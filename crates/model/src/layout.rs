//! A plant as its user describes it: named things with positions, not yet validated.

use std::collections::BTreeMap;

use crate::aisles::{Aisle, Junction};
use crate::anywhere::Anywhere;
use crate::error::{InvalidInstance, Item};
use crate::flow::Flow;
use crate::geometry::{Metric, Point};
use crate::names::unknown_name;
use crate::operation::Operation;
use crate::problem::{Candidate, Capacity, Rules, SiteStatus, SizeOption};
use crate::scenario::Scenario;

#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Department {
    pub name: String,
    pub position: Option<Point>,
    /// Its building or floor. A flow within one zone goes direct, and one between zones needs a site that joins both.
    pub zone: Option<String>,
}

impl Department {
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), position: None, zone: None }
    }

    pub fn in_zone(mut self, zone: impl Into<String>) -> Self {
        self.zone = Some(zone.into());
        self
    }

    pub fn at(mut self, x: f64, y: f64) -> Self {
        self.position = Some(Point { x, y });
        self
    }
}

/// A place where a connection could be built.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Site {
    pub name: String,
    pub position: Option<Point>,
    pub offer: Candidate,
    /// The zones that it connects. Empty is all.
    pub joins: Vec<String>,
    /// The kinds of flow that may use it, besides flows of no kind. Empty is all.
    pub carries: Vec<String>,
    /// Capacity that is built already: one more size, at no cost.
    pub existing: Option<f64>,
}

impl Site {
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            position: None,
            offer: Candidate::default(),
            joins: Vec::new(),
            carries: Vec::new(),
            existing: None,
        }
    }

    /// `None` also where what exists has no capacity.
    pub fn existing_capacity(&self) -> Option<f64> {
        self.existing.filter(|&capacity| capacity != 0.0)
    }

    pub fn at(mut self, x: f64, y: f64) -> Self {
        self.position = Some(Point { x, y });
        self
    }

    /// Adds a size, with the whole cost of building it.
    pub fn option(mut self, capacity: f64, cost: f64) -> Self {
        self.offer.options.push(SizeOption::new(capacity, cost));
        self
    }
}

/// Where distances come from.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub enum Distances {
    /// From positions, by the layout's metric.
    #[default]
    Coordinates,
    /// One row per department and one entry per site, the same in both directions.
    /// Infinity means no way through.
    Matrix(Vec<f64>),
    /// Shortest paths, which may differ to a site and from it.
    Aisles(Vec<Aisle>),
    /// Two matrices like [`Matrix`](Self::Matrix), each with one row per department.
    Directed { to_sites: Vec<f64>, from_sites: Vec<f64> },
}

impl Distances {
    /// [`Matrix`](Self::Matrix) if the two are the same, and else [`Directed`](Self::Directed).
    pub fn of_matrices(to_sites: Vec<f64>, from_sites: Vec<f64>) -> Self {
        if to_sites == from_sites { Self::Matrix(to_sites) } else { Self::Directed { to_sites, from_sites } }
    }

    /// The distances to the sites and those from them, if they are given as matrices.
    pub fn matrices(&self) -> Option<(&[f64], &[f64])> {
        match self {
            Self::Matrix(both) => Some((both, both)),
            Self::Directed { to_sites, from_sites } => Some((to_sites, from_sites)),
            Self::Coordinates | Self::Aisles(_) => None,
        }
    }
}

/// The cost of moving one unit, laid out as distances are. Infinity means no way through.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MovingCosts {
    /// One row per department and one entry per site, like the next.
    pub to_sites: Vec<f64>,
    pub from_sites: Vec<f64>,
    /// From one department to another, for flows that go direct. A pair that is missing takes the way back.
    pub direct: BTreeMap<(usize, usize), f64>,
}

impl MovingCosts {
    pub fn new(to_sites: Vec<f64>, from_sites: Vec<f64>) -> Self {
        Self { to_sites, from_sites, direct: BTreeMap::new() }
    }
}

/// Everything the user says about a plant. [`Instance::new`](crate::Instance::new) validates it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Layout {
    pub name: String,
    /// The lifetime cost of moving one unit of flow over one unit of distance. Default 1.
    pub alpha: f64,
    /// Default rectilinear.
    pub metric: Metric,
    /// Default discrete.
    pub capacity: Capacity,
    /// The price of a unit of continuous capacity. Default 0.
    pub unit_capacity_cost: f64,
    pub departments: Vec<Department>,
    pub sites: Vec<Site>,
    /// In place of `sites`.
    pub anywhere: Option<Anywhere>,
    pub flows: Vec<Flow>,
    /// In place of `flows`.
    pub scenarios: Vec<Scenario>,
    /// The price of leaving a unit of flow unserved. Default none: everything must fit.
    pub unserved_cost: Option<f64>,
    pub distances: Distances,
    /// Beside a matrix of distances: from one department to another, by their positions, for flows that go direct.
    /// A pair that is missing takes the way back, or else its coordinates.
    pub direct_distances: BTreeMap<(usize, usize), f64>,
    /// In place of the distances, which then serve only `max_distance` and the map. `alpha` multiplies them. Default none.
    pub costs: Option<MovingCosts>,
    /// Beside aisles: where their junctions lie. Default none.
    pub junctions: Vec<Junction>,
    /// No trip through a site is longer. Default none.
    pub max_distance: Option<f64>,
    pub rules: Rules,
    pub operation: Operation,
}

impl Layout {
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            alpha: 1.0,
            metric: Metric::default(),
            capacity: Capacity::default(),
            unit_capacity_cost: 0.0,
            departments: Vec::new(),
            sites: Vec::new(),
            anywhere: None,
            flows: Vec::new(),
            scenarios: Vec::new(),
            unserved_cost: None,
            distances: Distances::default(),
            direct_distances: BTreeMap::new(),
            costs: None,
            junctions: Vec::new(),
            max_distance: None,
            rules: Rules::default(),
            operation: Operation::default(),
        }
    }

    /// The certain flows, or those of all scenarios.
    pub fn all_flows(&self) -> impl Iterator<Item = &Flow> {
        self.flows.iter().chain(self.scenarios.iter().flat_map(|scenario| &scenario.flows))
    }

    /// Whether it has nothing but deliveries, so that its departments are customers and its sites depots.
    pub fn is_of_depots(&self) -> bool {
        self.all_flows().next().is_some() && self.all_flows().all(|flow| flow.is_delivery)
    }

    pub fn has_zones(&self) -> bool {
        self.departments.iter().any(|department| department.zone.is_some())
    }

    /// The site of this name, or the only one whose name differs in letter case alone.
    pub fn find_site(&self, name: &str) -> Option<usize> {
        let mut alike =
            (0..self.sites.len()).filter(|&index| self.sites[index].name.to_lowercase() == name.to_lowercase());
        self.sites.iter().position(|site| site.name == name).or(alike.next().filter(|_| alike.next().is_none()))
    }

    /// Keeps the named site open or closed, or frees it again.
    pub fn set_status(&mut self, site: &str, status: SiteStatus) -> Result<(), InvalidInstance> {
        let names = || self.sites.iter().map(|known| &*known.name);
        let Some(index) = self.find_site(site) else {
            return Err(InvalidInstance::new(Item::Whole, "", unknown_name("site", site, names())));
        };
        self.sites[index].offer.status = status;
        Ok(())
    }
}
