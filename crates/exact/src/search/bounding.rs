//! Raising a node's bound, and narrowing its domains by reduced cost.

use std::sync::Arc;

use conloc_engine::{Ascent, Blocks, Clock, Domain, Prices};

use super::node::Node;
use super::pseudo_costs::PseudoCosts;
use super::standing::Standing;

/// A node takes rounds of steps until one closes less than a share of the gap.
const FIRST_NODE_STEPS: usize = 30;
const NODE_STEPS: usize = 20;
const MAX_NODE_ROUNDS: usize = 8;
const NODE_STALL: f64 = 0.1;

/// One thread's ascent, with what it knows of the search so far.
#[derive(Clone)]
pub(super) struct Bounder<'a> {
    pub blocks: &'a Blocks<'a>,
    pub clock: Clock,
    pub ascent: Ascent<'a>,
    pub standing: Standing,
    pub pseudo_costs: PseudoCosts,
    /// An ascent aims at most this far above the last one's value. Steps that aim at a poor plan are too long.
    pub reach: f64,
}

impl<'a> Bounder<'a> {
    pub fn new(blocks: &'a Blocks<'a>, clock: Clock, gap: f64) -> Self {
        let standing = Standing::new(blocks.prepared, gap);
        Self {
            blocks,
            clock,
            ascent: Ascent::new(blocks),
            standing,
            reach: f64::INFINITY,
            pseudo_costs: PseudoCosts::new(blocks),
        }
    }

    /// The value that an ascent aims for: a little past the cutoff, since certifying loses a little.
    pub fn goal(&self) -> f64 {
        self.standing.cutoff() + 1e-6 * self.standing.cutoff().abs()
    }

    /// Starts an ascent from `prices` and takes some steps.
    pub fn ascend(&mut self, prices: &Prices, domains: &[Domain], iterations: usize) {
        let goal = self.goal().min(self.ascent.value + self.reach);
        self.ascent.restart(prices, domains, goal, &self.clock);
        self.ascent.climb(domains, iterations, goal, &self.clock);
    }

    /// Ascends until the node is cut off or its bound stalls. False if it is cut off.
    pub fn bound_node(&mut self, node: &mut Node) -> bool {
        self.ascend(&node.prices, &node.domains, FIRST_NODE_STEPS);
        for _ in 0..MAX_NODE_ROUNDS {
            let before = self.ascent.value;
            self.ascent.climb(&node.domains, NODE_STEPS, self.goal(), &self.clock);
            if self.ascent.value - before <= NODE_STALL * (self.standing.cutoff() - self.ascent.value).abs() {
                break;
            }
        }
        self.keep_ascent(node);
        self.certify_and_fix(node)
    }

    /// Gives the node the ascent's best prices, and records what the branch that made it gained.
    pub fn keep_ascent(&mut self, node: &mut Node) {
        if let Some(branch) = node.origin.take() {
            self.pseudo_costs.record(branch, self.ascent.value.min(self.standing.upper()));
        }
        node.prices = Arc::new(self.ascent.prices.clone());
    }

    /// Proves a bound at the ascent's best prices, and removes the levels that cannot beat the
    /// cutoff. False if the whole node cannot.
    pub fn certify_and_fix(&mut self, node: &mut Node) -> bool {
        let cutoff = self.standing.cutoff();
        node.bound = node.bound.max(self.ascent.certify(&node.domains, cutoff, &self.clock));
        if node.bound >= cutoff {
            self.standing.discard(node.bound);
            return false;
        }
        for (site, domain) in node.domains.iter_mut().enumerate().filter(|(_, domain)| !domain.is_fixed()) {
            let bound = self.ascent.relaxation.level_bounds(site, *domain);
            let narrowed = domain.trimmed(|level| bound(level) >= cutoff);
            self.standing.floor = domain
                .levels()
                .filter(|&level| !narrowed.contains(level))
                .map(&bound)
                .fold(self.standing.floor, f64::min);
            *domain = narrowed;
        }
        node.domains.iter().all(|domain| !domain.is_empty())
    }
}
