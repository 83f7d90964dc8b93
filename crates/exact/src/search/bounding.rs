//! Raising a node's bound, and narrowing its domains by reduced cost.

use std::sync::Arc;

use conloc_engine::{Ascent, Blocks, Choices, Clock, Prices};

use super::budget::Budget;
use super::cost_step::CostStep;
use super::exact_prices::ExactPrices;
use super::node::Node;
use super::proof::Evidence;
use super::pseudo_costs::PseudoCosts;
use super::rules::{narrow_to_quotas, narrow_to_rules};
use super::standing::Standing;
use super::tempo::Tempo;

const MAX_NODE_ROUNDS: usize = 8;
/// How far an ascent aims past the cutoff, as a share of it.
const OVERSHOOT: f64 = 1e-6;
/// A second try aims further, by this multiple of what certifying lost.
const RETRY_OVERSHOOT: f64 = 2.0;
/// A step between costs is not worth confirming if it is below this share of the gap allowed.
const USEFUL_STEP: f64 = 0.05;
/// Exact prices are tried at a node that misses the cutoff by less than this share of it.
const LAST_DIGITS: f64 = 2e-5;

/// One thread's ascent, with what it knows of the search so far.
#[derive(Clone)]
pub(super) struct Bounder<'a> {
    pub blocks: &'a Blocks<'a>,
    pub clock: Clock,
    pub ascent: Ascent<'a>,
    pub tempo: Tempo,
    pub standing: Standing,
    pub pseudo_costs: PseudoCosts,
    pub budget: Budget<'a>,
    /// Of similar sites.
    pub groups: Vec<Arc<[usize]>>,
    /// Only while a proof is being written.
    pub evidence: Option<Evidence>,
    exact_prices: Option<ExactPrices>,
    /// An ascent aims at most this far above the last one's value. Steps that aim at a poor plan are too long.
    pub reach: f64,
    /// As in the settings.
    pub eager: bool,
    /// The work that went into trying splits, and a running mean of the nodes' distances to the cutoff.
    pub trial_work: u64,
    pub mean_room: f64,
}

impl<'a> Bounder<'a> {
    pub fn new(blocks: &'a Blocks<'a>, clock: Clock, gap: f64) -> Self {
        let step = CostStep::detect(blocks.prepared, false, USEFUL_STEP * gap * blocks.prepared.base_cost);
        Self::with_standing(blocks, clock, Standing::new(blocks.prepared, gap, step))
    }

    /// A proof has no way to round a bound up to a step.
    pub fn proving(blocks: &'a Blocks<'a>, clock: Clock, gap: f64, evidence: Evidence) -> Self {
        Self {
            evidence: Some(evidence),
            ..Self::with_standing(blocks, clock, Standing::new(blocks.prepared, gap, None))
        }
    }

    fn with_standing(blocks: &'a Blocks<'a>, clock: Clock, standing: Standing) -> Self {
        let (tempo, mut ascent) = (Tempo::of(blocks.prepared), Ascent::new(blocks));
        ascent.first_pace = tempo.first_pace;
        Self {
            blocks,
            clock,
            ascent,
            tempo,
            standing,
            reach: f64::INFINITY,
            eager: false,
            trial_work: 0,
            mean_room: 0.0,
            pseudo_costs: PseudoCosts::new(blocks),
            budget: Budget::new(blocks),
            groups: Vec::new(),
            evidence: None,
            exact_prices: None,
        }
    }

    /// Removes the levels that would break a rule or a quota. False if nothing is left.
    pub fn propagate(&mut self, choices: &mut Choices) -> bool {
        let prepared = self.blocks.prepared;
        narrow_to_quotas(choices)
            && narrow_to_rules(&mut choices.domains, prepared)
            // A proof has no record for what the budget's cover rules out.
            && (self.evidence.is_some() || self.budget.narrow(choices, &self.clock))
    }

    /// The value that an ascent aims for: a little past the cutoff, since certifying loses a little.
    pub fn goal(&self) -> f64 {
        self.standing.cutoff() + OVERSHOOT * self.standing.cutoff().abs()
    }

    /// Starts an ascent from `prices` and takes some steps.
    pub fn ascend(&mut self, prices: &Prices, choices: &Choices, iterations: usize) {
        let goal = self.goal().min(self.ascent.value + self.reach);
        self.ascent.restart(prices, choices, goal, &self.clock);
        self.ascent.climb(iterations, goal, &self.clock);
    }

    /// Ascends until the node is cut off or its bound stalls. False if it is cut off.
    pub fn bound_node(&mut self, node: &mut Node) -> bool {
        let Tempo { node_steps: steps, stall, .. } = self.tempo;
        self.ascend(&node.prices, &node.choices, steps);
        for _ in 0..MAX_NODE_ROUNDS {
            let before = self.ascent.value;
            self.ascent.climb(steps, self.goal(), &self.clock);
            if self.ascent.value - before <= stall * (self.standing.cutoff() - self.ascent.value).abs() {
                break;
            }
        }
        self.keep_ascent(node);
        let estimate = self.ascent.value;
        let mut survives = self.certify_and_fix(node);
        if survives && estimate >= self.standing.cutoff() {
            survives = self.try_again(node, estimate);
        }
        survives && self.survives_exact_prices(node)
    }

    /// The ascent ended on an `estimate` past the cutoff, and certifying lost too much of it. The node's children would
    /// all do the same, so this ascent aims further past the cutoff, and a proof's prices are rounded more finely.
    fn try_again(&mut self, node: &mut Node, estimate: f64) -> bool {
        let goal = self.goal() + RETRY_OVERSHOOT * (estimate - self.ascent.value).min(self.standing.cutoff().abs());
        self.ascent.restart(&node.prices, &node.choices, goal, &self.clock);
        self.ascent.climb(2 * self.tempo.node_steps, goal, &self.clock);
        self.keep_ascent(node);
        self.evidence.iter_mut().for_each(Evidence::round_finely_once);
        self.certify_and_fix(node)
    }

    /// A proof has no record for them.
    fn survives_exact_prices(&mut self, node: &Node) -> bool {
        let cutoff = self.standing.cutoff();
        let is_close = cutoff - node.bound < LAST_DIGITS * cutoff || self.eager;
        let Some(best) = self.standing.best.as_ref().filter(|_| is_close && self.evidence.is_none()) else {
            return true;
        };
        if self.exact_prices.as_ref().is_none_or(|prices| prices.cost != best.cost) {
            self.exact_prices = ExactPrices::of(best, self.blocks, &self.clock);
        }
        let Some(prices) = &mut self.exact_prices else { return true };
        let bound = prices.bound(self.blocks, &node.choices, cutoff, &self.clock);
        if bound >= cutoff {
            self.standing.discard(bound);
        }
        bound < cutoff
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
        if let Some(evidence) = &mut self.evidence {
            evidence.round_prices(&mut self.ascent, self.standing.gap);
        }
        let bound = self.ascent.certify(self.standing.cutoff(), &self.clock);
        node.bound = node.bound.max(bound);
        let survives = self.fix(node);
        if let Some(evidence) = &mut self.evidence {
            evidence.certified(node.id, &self.ascent, bound.min(self.standing.upper()), &node.choices.domains);
        }
        survives
    }

    fn fix(&mut self, node: &mut Node) -> bool {
        let cutoff = self.standing.cutoff();
        if node.bound >= cutoff {
            self.standing.discard(node.bound);
            return false;
        }
        for (site, domain) in node.choices.domains.iter_mut().enumerate().filter(|(_, domain)| !domain.is_fixed()) {
            let bound = self.ascent.relaxation.level_bounds(site, *domain);
            let narrowed = domain.trimmed(|level| bound(level) >= cutoff);
            domain
                .levels()
                .filter(|&level| !narrowed.contains(level))
                .for_each(|level| self.standing.discard(bound(level)));
            *domain = narrowed;
        }
        node.choices.domains.iter().all(|domain| !domain.is_empty())
    }
}
