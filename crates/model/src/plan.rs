//! What to build, and which way every flow goes.

use crate::geometry::Point;

/// An open site.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct BuiltSite {
    /// A position in the problem's sites. Where connections stand anywhere, its position in the plan.
    pub site: usize,
    pub capacity: f64,
    /// What passes through the site, in its busiest scenario.
    pub load: f64,
    pub cost: f64,
    /// Only where connections stand anywhere.
    pub position: Option<Point>,
}

impl BuiltSite {
    pub fn new(site: usize, capacity: f64, cost: f64) -> Self {
        Self { site, capacity, load: 0.0, cost, position: None }
    }

    /// Load over capacity, and 0 for no capacity.
    pub fn share_used(&self) -> f64 {
        if self.capacity > 0.0 { self.load / self.capacity } else { 0.0 }
    }

    pub fn loaded(self, load: f64) -> Self {
        Self { load, ..self }
    }
}

/// The part of one flow that passes through one site.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Route {
    pub flow: usize,
    pub site: usize,
    pub amount: f64,
}

impl Route {
    pub fn new(flow: usize, site: usize, amount: f64) -> Self {
        Self { flow, site, amount }
    }
}

/// The part of one flow that is paid for instead of moved.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Unserved {
    pub flow: usize,
    pub amount: f64,
}

impl Unserved {
    pub fn new(flow: usize, amount: f64) -> Self {
        Self { flow, amount }
    }
}

/// A solver's claim, to be trusted once it has passed [`check`](crate::check).
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Plan {
    pub sites: Vec<BuiltSite>,
    pub routes: Vec<Route>,
    pub unserved: Vec<Unserved>,
    /// Building, plus the expected cost of moving, handling, waiting and unserved flow.
    pub cost: f64,
}

impl Plan {
    pub fn new(sites: Vec<BuiltSite>, routes: Vec<Route>, cost: f64) -> Self {
        Self { sites, routes, unserved: Vec::new(), cost }
    }

    pub fn building_cost(&self) -> f64 {
        self.sites.iter().fold(0.0, |sum, site| sum + site.cost)
    }
}
