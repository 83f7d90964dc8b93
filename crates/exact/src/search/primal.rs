//! Plans: from rounding the averaged solution, from dives, and at the leaves.

use std::sync::Arc;

use conloc_heuristic::internal::{Domain, Level, Routed, Solution};

use super::branching::splits;
use super::node::Node;
use super::worker::Worker;

/// Rounding and dives pause while plans have had more than these shares of all work.
const ROUNDING_SHARE: f64 = 0.25;
const DIVE_SHARE: f64 = 0.15;
/// A plan is polished if it is within this many times the gap above the best.
const NEAR_BEST: f64 = 2.0;
/// Per flow-site pair.
const POLISH_WORK: u64 = 30;
/// A dive ends this far from the cutoff towards the best cost.
const DIVE_MARGIN: f64 = 0.5;
/// Each step of a dive fixes a share of the splits whose balance is above this.
const DIVE_DECIDED: f64 = 0.02;
const DIVE_FIXED_SHARE: f64 = 0.3;
const DIVE_STEPS: usize = 40;

impl Worker<'_> {
    fn offer(&mut self, found: Solution) {
        if self.best.as_ref().is_none_or(|best| found.cost < best.cost) {
            self.best = Some(Arc::new(found));
        }
    }

    pub fn start_from(&mut self, levels: Vec<Level>) {
        if let Some(found) = self.plans.complete(levels, |_, _| 0.0, f64::INFINITY, &self.clock) {
            self.offer(found);
        }
    }

    /// Plans get a fixed share of the work, and branching the rest.
    pub fn seek_plans_and_branch(&mut self, node: Node) -> Vec<Node> {
        let (value, ranked) = (self.ascent.value, self.rank_splits(&node));
        let share = self.primal_work as f64 / self.clock.spent() as f64;
        if share < ROUNDING_SHARE || self.best.is_none() {
            self.try_rounding(&node.domains, true);
        }
        if share < DIVE_SHARE {
            self.dive(&node);
        }
        if node.bound >= self.cutoff() {
            self.discard(node.bound);
            return Vec::new();
        }
        self.branch(node, value, &ranked)
    }

    /// Rounds the ascent's averaged solution; if `polish`, local search follows when the result is near the best.
    pub fn try_rounding(&mut self, domains: &[Domain], polish: bool) {
        let started = self.clock.spent();
        if let Some(levels) = self.ascent.rounded(domains).filter(|levels| self.plans.is_new(levels)) {
            let near = if polish { NEAR_BEST * (self.upper() - self.ascent.value).max(0.0) } else { 0.0 };
            let guess = |scenario, site: usize| self.ascent.relaxation.site_price(scenario, site, levels[site]);
            if let Some(found) = self.plans.complete(levels.clone(), guess, self.upper() + near, &self.clock) {
                self.offer(found.clone());
                if polish && self.cutoff() > self.ascent.value {
                    let budget = POLISH_WORK * self.blocks.prepared.costs.len() as u64;
                    let polished = self.plans.improve(found, &self.root_domains, budget, &self.clock);
                    self.offer(polished);
                }
            }
        }
        self.primal_work += self.clock.spent() - started;
    }

    /// Follows the averaged solution down without backtracking, rounding on the way. Proves nothing.
    pub fn dive(&mut self, node: &Node) {
        let (started, earlier) = (self.clock.spent(), self.primal_work);
        let mut domains = node.domains.clone();
        while self.ascent.value < self.cutoff() + DIVE_MARGIN * (self.upper() - self.cutoff()) && !self.clock.expired()
        {
            let mut open = splits(self.blocks, &domains, &self.ascent.frequencies);
            open.sort_by(|a, b| a.balance().total_cmp(&b.balance()));
            let decided = open.partition_point(|split| split.balance() < DIVE_DECIDED);
            if decided == open.len() {
                break;
            }
            // The decided splits would cost nothing now; leaving them free lets later choices be mended.
            let count = ((open.len() - decided) as f64 * DIVE_FIXED_SHARE).ceil() as usize;
            for split in &open[decided..decided + count] {
                let narrowed = domains[split.site].split_at(split.level)[split.likelier_side()];
                if !narrowed.is_empty() {
                    domains[split.site] = narrowed;
                }
            }
            self.ascend(&self.ascent.prices.clone(), &domains, DIVE_STEPS);
            self.try_rounding(&domains, true);
        }
        self.primal_work = earlier + self.clock.spent() - started;
    }

    /// Routes a node's only choice. False if time ran out first.
    pub fn close_leaf(&mut self, node: &Node) -> bool {
        let levels: Vec<_> = node.domains.iter().map(|domain| domain.lowest()).collect();
        let building = self.blocks.prepared.building_cost(&levels);
        let mut bound = node.bound;
        for cold in [false, true] {
            if cold {
                // Prices left by much dearer choices have cost the warm solve its precision.
                self.plans.routing.reset();
            }
            match self.plans.route(&levels, &self.clock) {
                Routed::Stuck => return true,
                Routed::Optimal(_) => {}
                _ => return false,
            }
            bound = bound.max(building + self.plans.routing.certified_bound());
            let mut shrunk = levels.clone();
            self.plans.routing.shrink(&mut shrunk);
            self.offer(Solution::capture(&self.plans.routing, &shrunk));
            if bound >= self.cutoff() {
                break;
            }
        }
        self.discard(bound);
        true
    }
}
