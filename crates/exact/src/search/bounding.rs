//! Raising a node's bound, and narrowing its domains by reduced cost.

use std::sync::Arc;

use conloc_heuristic::internal::{Domain, Prices};

use super::node::Node;
use super::worker::Worker;

/// The root takes rounds of growing length, and seeks a plan after each.
const FIRST_ROOT_STEPS: f64 = 30.0;
const ROOT_GROWTH: f64 = 1.3;
const MAX_ROOT_STEPS: f64 = 150.0;
const MAX_ROOT_ROUNDS: usize = 30;
/// These rounds neither polish plans nor count as stalls.
const EARLY_ROUNDS: usize = 2;
/// A round stalls if it closes less than this share of the gap.
const ROOT_STALL: f64 = 0.03;
const MAX_ROOT_STALLS: usize = 2;
/// The same for the other nodes, which end at their first stall.
const FIRST_NODE_STEPS: usize = 30;
const NODE_STEPS: usize = 20;
const MAX_NODE_ROUNDS: usize = 8;
const NODE_STALL: f64 = 0.1;

impl Worker<'_> {
    /// The value that an ascent aims for: a little past the cutoff, since certifying loses a little.
    pub fn goal(&self) -> f64 {
        self.cutoff() + 1e-6 * self.cutoff().abs()
    }

    /// Starts an ascent from `prices` and takes some steps.
    pub fn ascend(&mut self, prices: &Prices, domains: &[Domain], iterations: usize) {
        self.ascent.restart(prices, domains, self.goal(), &self.clock);
        self.ascent.climb(domains, iterations, self.goal(), &self.clock);
    }

    /// Alternates ascents and searches for plans until the bound stalls. `None` if that settles the problem.
    pub fn solve_root(&mut self, known_bound: f64, mut report: impl FnMut(&mut Self, f64)) -> Option<Node> {
        let prices = Arc::new(Prices::initial(self.blocks));
        let mut node = Node { bound: known_bound, domains: self.root_domains.clone(), prices, depth: 0, origin: None };
        if !node.propagate(self.blocks.prepared) {
            return None;
        }
        let (mut iterations, mut stalls) = (FIRST_ROOT_STEPS, 0);
        for round in 0..MAX_ROOT_ROUNDS {
            let before = node.bound;
            self.ascend(&node.prices, &node.domains, iterations as usize);
            self.keep_ascent(&mut node);
            self.try_rounding(&node.domains, round >= EARLY_ROUNDS);
            if !self.certify_and_fix(&mut node) {
                return None;
            }
            self.root_domains.clone_from(&node.domains);
            report(self, node.bound);
            stalls +=
                usize::from(round >= EARLY_ROUNDS && node.bound - before < ROOT_STALL * (self.cutoff() - node.bound));
            if stalls >= MAX_ROOT_STALLS || self.clock.expired() || node.is_leaf() {
                break;
            }
            iterations = (iterations * ROOT_GROWTH).min(MAX_ROOT_STEPS);
        }
        self.dive(&node);
        Some(node)
    }

    /// Ascends until the node is cut off or its bound stalls. False if it is cut off.
    pub fn bound_node(&mut self, node: &mut Node) -> bool {
        self.ascend(&node.prices, &node.domains, FIRST_NODE_STEPS);
        for _ in 0..MAX_NODE_ROUNDS {
            let before = self.ascent.value;
            self.ascent.climb(&node.domains, NODE_STEPS, self.goal(), &self.clock);
            if self.ascent.value - before <= NODE_STALL * (self.cutoff() - self.ascent.value).abs() {
                break;
            }
        }
        self.keep_ascent(node);
        self.certify_and_fix(node)
    }

    /// Gives the node the ascent's best prices, and records what the branch that made it gained.
    pub fn keep_ascent(&mut self, node: &mut Node) {
        if let Some(branch) = node.origin.take() {
            self.pseudo_costs.record(branch, self.ascent.value.min(self.upper()));
        }
        node.prices = Arc::new(self.ascent.prices.clone());
    }

    /// Proves a bound at the ascent's best prices, and removes the levels that cannot beat the
    /// cutoff. False if the whole node cannot.
    pub fn certify_and_fix(&mut self, node: &mut Node) -> bool {
        let cutoff = self.cutoff();
        node.bound = node.bound.max(self.ascent.certify(&node.domains, cutoff, &self.clock));
        if node.bound >= cutoff {
            self.discard(node.bound);
            return false;
        }
        for (site, domain) in node.domains.iter_mut().enumerate().filter(|(_, domain)| !domain.is_fixed()) {
            let bound = self.ascent.relaxation.level_bounds(site, *domain);
            let narrowed = domain.trimmed(|level| bound(level) >= cutoff);
            self.floor =
                domain.levels().filter(|&level| !narrowed.contains(level)).map(&bound).fold(self.floor, f64::min);
            *domain = narrowed;
        }
        node.domains.iter().all(|domain| !domain.is_empty())
    }
}
