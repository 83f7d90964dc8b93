//! Plans from relaxed solutions: repair, route, shrink.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use conloc_engine::{Clock, Level, Prepared, Routed, Routing, Solution};

use super::relaxation::Relaxation;

/// Which site the repair enlarges next. The rules take turns: the first tends to many small
/// sites, the second to few large ones, and either can be what an instance needs.
#[derive(Clone, Copy, PartialEq)]
enum Repair {
    MostOverloaded,
    CheapestCapacity,
}

pub(super) struct UpperBound<'a> {
    rule: Repair,
    routing: Routing<'a>,
    levels: Vec<Level>,
    /// Hashes of the choices of sizes already routed.
    seen: HashSet<u64>,
    pub best: Option<Solution>,
}

impl<'a> UpperBound<'a> {
    pub fn new(prepared: &'a Prepared<'a>, iterations: usize) -> Self {
        Self {
            rule: Repair::CheapestCapacity,
            routing: Routing::new(prepared),
            levels: prepared.lowest_levels(),
            seen: HashSet::with_capacity(iterations),
            best: None,
        }
    }

    pub fn improve(&mut self, relaxation: &Relaxation, clock: &Clock) {
        let prepared = self.routing.prepared;
        self.rule = if self.rule == Repair::MostOverloaded { Repair::CheapestCapacity } else { Repair::MostOverloaded };
        self.repair(relaxation);
        if !self.seen.insert(BuildHasherDefault::<DefaultHasher>::default().hash_one(&self.levels)) {
            return;
        }
        let best_cost = self.best.as_ref().map_or(f64::INFINITY, |best| best.cost);
        let moving = loop {
            match self.routing.solve_with_prices(&self.levels, |_, site| relaxation.prices[site], f64::INFINITY, clock)
            {
                Routed::Optimal(moving) => break moving,
                // Enough capacity in total can still be in the wrong place when pairs are forbidden.
                Routed::Stuck if self.grow(relaxation, true) => {}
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
        while prepared.capacity_of(&self.levels) < prepared.needed_capacity() && self.grow(relaxation, false) {}
    }

    /// Enlarges one site by one size. False if no site can grow.
    fn grow(&mut self, relaxation: &Relaxation, for_stuck_flows: bool) -> bool {
        let menus = &self.routing.prepared.menus;
        let merit = |site: usize| {
            let level = self.levels[site];
            let capacity = &menus[site].capacity[level as usize..];
            match self.rule {
                Repair::MostOverloaded => relaxation.loads[site] - capacity[0],
                Repair::CheapestCapacity => {
                    (relaxation.reduced_cost(site, level) - relaxation.reduced_cost(site, level + 1))
                        / (capacity[1] - capacity[0])
                }
            }
        };
        let chosen = (0..menus.len())
            .filter(|&site| self.levels[site] < menus[site].highest())
            .filter(|&site| !for_stuck_flows || self.routing.helps_stuck_flows(site))
            .max_by(|&a, &b| merit(a).total_cmp(&merit(b)));
        chosen.inspect(|&site| self.levels[site] += 1).is_some()
    }
}
