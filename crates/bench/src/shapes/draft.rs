//! A layout with places and flows, and the rules of thumb by which a planner would scale the rest.

use std::collections::HashMap;

use conloc::{Flow, Layout, Site};

use super::random::Random;
use super::{Ground, map, plant};

pub struct Draft {
    pub layout: Layout,
    pub ground: Ground,
    /// How many sites the planner expects to open.
    pub planned: usize,
    pub random: Random,
}

impl Draft {
    pub fn side(&self) -> f64 {
        match self.ground {
            Ground::Plant => plant::SIDE,
            Ground::Map => map::SIDE,
        }
    }

    pub fn total_flow(&self) -> f64 {
        self.layout.flows.iter().map(|flow| flow.amount).sum()
    }

    /// The mean load of a planned site.
    pub fn usual_load(&self) -> f64 {
        self.total_flow() / self.planned as f64
    }

    /// The price of a site for the usual load: a share of what moving costs per site, if the first sites are the planned ones.
    pub fn usual_price(&self) -> f64 {
        let share = match self.ground {
            // Most of a trip through a plant is made wherever the sites are.
            Ground::Plant => 0.15,
            Ground::Map => 0.3,
        };
        let trips = self.shortest_trips(&self.layout.sites[..self.planned]);
        let moving: f64 = trips.iter().zip(&self.layout.flows).map(|(length, flow)| length * flow.amount).sum();
        share * moving / self.planned as f64
    }

    /// The longest trip at which about the planned number of sites reach everything.
    pub fn usual_reach(&self) -> f64 {
        let cells = match self.ground {
            // A trip through a plant has two legs.
            Ground::Plant => 2.0,
            Ground::Map => 0.6,
        };
        cells * self.side() / (self.planned as f64).sqrt()
    }

    /// Each flow's shortest trip through one of `sites`.
    pub fn shortest_trips(&self, sites: &[Site]) -> Vec<f64> {
        let Layout { departments, flows, metric, .. } = &self.layout;
        let places: HashMap<_, _> =
            departments.iter().filter_map(|department| Some((&department.name, department.position?))).collect();
        let sites = Vec::from_iter(sites.iter().filter_map(|site| site.position));
        let shortest = |flow: &Flow| {
            let (from, to) = (places.get(&flow.from), places[&flow.to]);
            let length = |&site| from.map_or(0.0, |&from| metric.distance(from, site)) + metric.distance(site, to);
            sites.iter().map(length).fold(f64::INFINITY, f64::min)
        };
        flows.iter().map(shortest).collect()
    }
}
