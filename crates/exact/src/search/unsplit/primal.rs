//! Plans from a node's averaged solution.

use std::collections::HashMap;

use conloc_engine::Level;

use super::ascent::Ascent;
use super::branching::services;
use super::incumbent::Incumbent;
use super::node::Node;

/// Local search pauses while it has had more than this share of all work.
const SEARCH_SHARE: f64 = 0.12;
/// Its patience at first, and for a plan that lands in the best part of the gap above the best plan.
const FIRST_PATIENCE: usize = 1;
const LONG_PATIENCE: usize = 10;
const NEAR_BEST: f64 = 0.5;
/// The memory of sizes tried is emptied at this size.
const MAX_REMEMBERED: usize = 1 << 14;

#[derive(Default)]
pub(super) struct Planner {
    /// How often each choice of sizes has come up.
    visits: HashMap<Vec<Level>, u32>,
    /// The part of the clock's work that went into local search.
    work: u64,
}

impl Planner {
    /// No plan at all costs less than `bound`.
    pub fn seek_plans(&mut self, incumbent: &mut Incumbent, ascent: &Ascent, node: &Node, bound: f64) {
        let sites: Vec<_> = services(ascent, node).iter().map(|service| service.site).collect();
        incumbent.offer_assignment(&sites);
        let started = incumbent.clock.spent();
        let levels = &ascent.relaxation.levels;
        if self.work as f64 > SEARCH_SHARE * started as f64 || !incumbent.prepared.obeys_rules(levels) {
            return;
        }
        if self.visits.len() >= MAX_REMEMBERED {
            self.visits.clear();
        }
        let visits = self.visits.entry(levels.clone()).or_default();
        *visits += 1;
        // The same sizes are tried ever more rarely.
        if visits.isqrt().pow(2) != *visits {
            return;
        }
        let upper = incumbent.standing.upper();
        let cost = incumbent.search_near(levels, &sites, FIRST_PATIENCE, bound);
        if cost.is_some_and(|cost| cost < upper + NEAR_BEST * (upper - node.bound)) && incumbent.cutoff() > node.bound {
            incumbent.search_near(levels, &sites, LONG_PATIENCE, bound);
        }
        self.work += incumbent.clock.spent() - started;
    }
}
