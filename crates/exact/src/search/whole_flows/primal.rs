//! Plans from a node's averaged solution.

use std::collections::HashMap;

use conloc_engine::{Lagrangian, Level, Prepared, Solution, WholeLagrangian};
use conloc_heuristic::{Assigned, WholePlans};

use super::repair::effort;
use crate::search::climber::PricedNode;
use crate::search::context::Context;

/// Local search pauses while it has had more than this share of all work.
const SEARCH_SHARE: f64 = 0.12;
/// Its patience at first, and for a plan that lands in the best part of the gap above the best plan.
const FIRST_PATIENCE: usize = 1;
const LONG_PATIENCE: usize = 10;
const NEAR_BEST: f64 = 0.5;
/// The memory of sizes tried is emptied at this size.
const MAX_REMEMBERED: usize = 1 << 14;

#[derive(Clone)]
pub(super) struct Planner<'a> {
    plans: WholePlans<'a>,
    /// How often each choice of sizes has come up.
    visits: HashMap<Vec<Level>, u32>,
}

/// Takes the plan that sends each flow to its site in `sites`, if there is one and it is better.
pub(super) fn offer_assignment(sites: &[usize], context: &mut Context) {
    context.clock.spend(10 * sites.len() as u64);
    if let Some(found) = Solution::of_whole_flows(context.prepared(), sites) {
        context.standing.offer(found);
    }
}

impl<'a> Planner<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        Self { plans: WholePlans::new(prepared), visits: HashMap::new() }
    }

    pub fn seek_plans(&mut self, lagrangian: &WholeLagrangian, node: &PricedNode, context: &mut Context) {
        let sites: Vec<_> = lagrangian.services(&node.choices).iter().map(|service| service.site).collect();
        offer_assignment(&sites, context);
        let levels = lagrangian.levels();
        if context.share_of_plans() > SEARCH_SHARE || !context.prepared().obeys_rules(levels) || !self.is_due(levels) {
            return;
        }
        context.seeking_plans(|context| {
            let upper = context.standing.upper();
            let cost = self.search_near(levels, &sites, FIRST_PATIENCE, node.bound, context);
            let is_near_best = cost.is_some_and(|cost| cost < upper + NEAR_BEST * (upper - node.bound));
            if is_near_best && context.standing.cutoff() > node.bound {
                self.search_near(levels, &sites, LONG_PATIENCE, node.bound, context);
            }
        });
    }

    /// The same sizes are tried ever more rarely.
    fn is_due(&mut self, levels: &[Level]) -> bool {
        if self.visits.len() >= MAX_REMEMBERED {
            self.visits.clear();
        }
        let visits = self.visits.entry(levels.to_vec()).or_default();
        *visits += 1;
        visits.isqrt().pow(2) == *visits
    }

    /// Local search within these sizes, from each flow's site in `hint`. Returns the cost of the plan found.
    fn search_near(
        &mut self,
        levels: &[Level],
        hint: &[usize],
        patience: usize,
        bound: f64,
        context: &mut Context,
    ) -> Option<f64> {
        let clock = context.clock.limited_to(context.clock.spent() / 4 + 1_000_000);
        let effort = effort(&context.standing, patience, bound);
        let Assigned::Plan(found) = self.plans.assign(levels, hint, effort, &clock) else { return None };
        let cost = found.cost;
        context.standing.offer(found);
        Some(cost)
    }
}
