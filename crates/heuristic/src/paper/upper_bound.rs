//! Plans from relaxed solutions: repair, route, shrink.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::relaxation::Relaxation;
use crate::incumbent::Solution;
use crate::monitor::Clock;
use crate::prepared::{Level, Prepared};
use crate::routing::Routing;
use crate::transport::Routed;

pub(super) struct UpperBound<'a> {
    routing: Routing<'a>,
    levels: Vec<Level>,
    /// Hashes of the choices of sizes already routed.
    seen: HashSet<u64>,
    pub best: Option<Solution>,
}

impl<'a> UpperBound<'a> {
    pub fn new(prepared: &'a Prepared<'a>, iterations: usize) -> Self {
        Self { routing: Routing::new(prepared), levels: prepared.lowest_levels(), seen: HashSet::with_capacity(iterations), best: None }
    }

    pub fn improve(&mut self, relaxation: &Relaxation, clock: &Clock) {
        let prepared = self.routing.prepared;
        self.repair(relaxation);
        if !self.seen.insert(BuildHasherDefault::<DefaultHasher>::default().hash_one(&self.levels)) {
            return;
        }
        let best_cost = self.best.as_ref().map_or(f64::INFINITY, |best| best.cost);
        let moving = loop {
            match self.routing.solve_with_prices(&self.levels, |_, site| relaxation.prices[site], f64::INFINITY, clock) {
                Routed::Optimal(moving) => break moving,
                // Enough capacity in total can still be in the wrong place when pairs are forbidden.
                Routed::Stuck if self.grow(relaxation, f64::INFINITY, true) => {}
                _ => return,
            }
        };
        self.routing.shrink(&mut self.levels);
        if moving + prepared.building_cost(&self.levels) < best_cost {
            self.best = Some(Solution::capture(&self.routing, &self.levels));
        }
    }

    /// Adds capacity to the relaxed choice until it covers the flow.
    fn repair(&mut self, relaxation: &Relaxation) {
        let prepared = self.routing.prepared;
        self.levels.copy_from_slice(&relaxation.levels);
        loop {
            let missing = prepared.needed_capacity() - prepared.capacity_of(&self.levels);
            if missing <= 0.0 || !self.grow(relaxation, missing, false) {
                return;
            }
        }
    }

    /// Makes the enlargement with the least reduced cost per unit of missing capacity.
    fn grow(&mut self, relaxation: &Relaxation, missing: f64, for_stuck_flows: bool) -> bool {
        let mut best = None;
        let mut least = f64::INFINITY;
        for (site, menu) in self.routing.prepared.menus.iter().enumerate() {
            if for_stuck_flows && !self.routing.helps_stuck_flows(site) {
                continue;
            }
            let now = self.levels[site];
            for level in now + 1..=menu.highest() {
                let gained = menu.capacity[level as usize] - menu.capacity[now as usize];
                let rate = (relaxation.reduced_cost(site, level) - relaxation.reduced_cost(site, now)) / gained.min(missing);
                if rate < least {
                    (best, least) = (Some((site, level)), rate);
                }
            }
        }
        best.inspect(|&(site, level)| self.levels[site] = level).is_some()
    }
}
