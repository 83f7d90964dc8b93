//! A part of all choices of levels, with what is known of its cost.

use std::rc::Rc;

use crate::levels::{Level, Site};
use crate::plant::Plant;
use crate::rounding::{add_down, sum_down};

/// The levels that a site may take: 0 if `may_close`, and `low..=high`, where `low` is at least 1.
#[derive(Clone, Copy, PartialEq)]
pub struct Domain {
    pub may_close: bool,
    pub low: u16,
    pub high: u16,
}

impl Domain {
    pub fn may_open(self) -> bool {
        self.low <= self.high
    }

    pub fn holds(self, level: u16) -> bool {
        if level == 0 { self.may_close } else { (self.low..=self.high).contains(&level) }
    }

    pub fn intersect(&mut self, other: Self) {
        self.may_close &= other.may_close;
        self.low = self.low.max(other.low);
        self.high = self.high.min(other.high);
    }

    /// Those that can be chosen, with their numbers.
    pub fn levels(self, site: &Site) -> impl Iterator<Item = (u16, &Level)> {
        let numbers = self.may_close.then_some(0).into_iter().chain(self.low..self.high + 1);
        numbers.filter_map(|number| Some((number, site.levels[usize::from(number)].as_ref()?)))
    }

    pub fn greatest_load(self, site: &Site) -> f64 {
        self.levels(site).map(|(_, level)| level.loads.most).fold(0.0, f64::max)
    }

    /// `None` if no level is left.
    pub fn least_cost(self, site: &Site) -> Option<f64> {
        self.levels(site).map(|(_, level)| level.cost).reduce(f64::min)
    }
}

/// At least or at most `count` of these distinct sites are open.
#[derive(Clone)]
pub struct Quota {
    pub sites: Rc<[usize]>,
    pub is_at_least: bool,
    pub count: usize,
}

#[derive(Clone)]
pub struct Node {
    pub domains: Vec<Domain>,
    pub quotas: Vec<Quota>,
    /// No plan with such a choice costs less. Infinite if there is none.
    pub bound: f64,
}

impl Node {
    /// Every choice. Its bound is that of each flow at its cheapest site, and each site at its cheapest level.
    pub fn root(plant: &Plant) -> Self {
        let whole = |site: &Site| Domain { may_close: !site.must_open, low: 1, high: site.levels.len() as u16 - 1 };
        let mut root = Self { domains: plant.sites.iter().map(whole).collect(), quotas: Vec::new(), bound: 0.0 };
        let moving = plant.cheapest(root.sites_that_may_take_flow(plant), |_, _| 0.0);
        root.bound = match (moving, root.least_costs(plant)) {
            (Some(moving), Some(building)) => add_down(plant.worth(&moving), sum_down(building)),
            _ => f64::INFINITY,
        };
        root
    }

    /// By site. `None` if one has no level left.
    pub fn least_costs(&self, plant: &Plant) -> Option<Vec<f64>> {
        self.domains.iter().zip(&plant.sites).map(|(domain, site)| domain.least_cost(site)).collect()
    }

    pub fn sites_that_may_take_flow(&self, plant: &Plant) -> impl Iterator<Item = usize> {
        (0..self.domains.len()).filter(|&site| self.domains[site].greatest_load(&plant.sites[site]) > 0.0)
    }

    pub fn is_empty(&self) -> bool {
        self.bound == f64::INFINITY
    }
}
