//! The relaxation for flows that may be split: the tight Lagrangian, with a continuous knapsack for each site.

mod dive;
mod exact_prices;
mod groups;
mod network;
mod primal;
mod root;

use std::sync::Arc;

use conloc_engine::{Choices, Lagrangian, Level, Prices, SplitAscent, SplitLagrangian};
use exact_prices::ExactPrices;
use network::Network;
use primal::Planner;

use super::climber::{Climber, PricedNode, goal};
use super::context::Context;
use super::devices::Device;
use super::proof::Evidence;
use super::settings::SearchSettings;
use super::tempo::Tempo;
use super::tree::{Effort, Ending, Node, Relaxation, Watch, search_tree};

/// A second try aims further, by this multiple of what certifying lost.
const RETRY_OVERSHOOT: f64 = 2.0;
/// Exact prices are tried at a node that misses the cutoff by less than this share of it.
const LAST_DIGITS: f64 = 2e-5;

#[derive(Clone)]
pub(super) struct SplitFlows<'a> {
    climber: Climber<SplitLagrangian<'a>>,
    planner: Planner<'a>,
    exact_prices: Option<ExactPrices>,
    network: Option<Network<'a>>,
    /// The best that the root found.
    pub root_prices: Prices,
}

impl<'a> SplitFlows<'a> {
    pub fn new(context: &Context<'a>) -> Self {
        let blocks = context.blocks;
        Self {
            climber: Climber::new(SplitLagrangian::new(blocks), Tempo::of_split_flows(blocks)),
            planner: Planner::new(blocks, context.devices),
            exact_prices: None,
            network: None,
            root_prices: Prices::initial(blocks),
        }
    }

    /// The root and then the tree. The sizes in `start` are tried first.
    pub fn search(
        &mut self,
        context: &mut Context,
        start: Option<&[Level]>,
        settings: SearchSettings,
        watch: Watch,
    ) -> Ending {
        let root = self.solve_root(start, context, settings, watch);
        search_tree(self, context, root, settings, watch)
    }

    pub fn ascent(&mut self) -> &mut SplitAscent<'a> {
        &mut self.climber.ascent
    }

    /// As [`Relaxation::certify`], for prices that have been put into the ascent.
    pub fn certify_given_prices<S>(&mut self, node: &mut Node<S>, context: &mut Context) -> bool {
        let ascent = &mut self.climber.ascent;
        ascent.lagrangian.restrict(&node.choices, &ascent.prices);
        context.evidence.iter_mut().for_each(Evidence::round_finely_once);
        self.certify_and_fix(node, context) && self.survives_exact_prices(node, context)
    }

    /// Raises a node's bound from the first prices. False if that discards it.
    pub fn bound_by_ascent<S>(&mut self, node: &mut Node<S>, steps: usize, context: &mut Context) -> bool {
        self.climber.ascend(&self.root_prices, &node.choices, steps, context);
        self.certify_and_fix(node, context)
    }

    pub fn route_leaf<S>(&mut self, node: &Node<S>, context: &mut Context) -> bool {
        self.planner.close_leaf(node, context)
    }

    /// For a choice that was found elsewhere, and obeys the rules.
    pub fn polish_choice(&mut self, levels: &[Level], context: &mut Context) {
        self.planner.polish_choice(levels, context);
    }

    pub fn round_if_due(&mut self, choices: &Choices, context: &mut Context) {
        self.planner.round_if_due(&self.climber.ascent, choices, context);
    }

    /// Proves a bound at the ascent's best prices, and removes the levels that cannot beat the cutoff.
    /// False if the whole node cannot.
    fn certify_and_fix<S>(&mut self, node: &mut Node<S>, context: &mut Context) -> bool {
        if let Some(evidence) = &mut context.evidence {
            evidence.round_prices(&mut self.climber.ascent, context.standing.gap);
        }
        let bound = self.climber.ascent.certify(context.standing.cutoff(), &context.clock);
        node.bound = node.bound.max(bound);
        let survives = context.standing.may_improve(node.bound) && self.fix(node, context);
        if let Some(evidence) = &mut context.evidence {
            evidence.certified(
                node.id,
                &self.climber.ascent,
                bound.min(context.standing.upper()),
                &node.choices.domains,
            );
        }
        survives
    }

    fn fix<S>(&self, node: &mut Node<S>, context: &mut Context) -> bool {
        if !context.uses(Device::Fixing) {
            return true;
        }
        for (site, domain) in node.choices.domains.iter_mut().enumerate().filter(|(_, domain)| !domain.is_fixed()) {
            *domain = context.standing.trimmed(*domain, self.climber.ascent.lagrangian.level_bounds(site, *domain));
        }
        node.choices.domains.iter().all(|domain| !domain.is_empty())
    }

    /// The ascent ended on an `estimate` past the cutoff, and certifying lost too much of it. The node's children would
    /// all do the same, so this ascent aims further past the cutoff, and a proof's prices are rounded more finely.
    fn try_again(&mut self, node: &mut PricedNode, estimate: f64, context: &mut Context) -> bool {
        let lost = (estimate - self.climber.ascent.value).min(context.standing.cutoff().abs());
        let goal = goal(context) + RETRY_OVERSHOOT * lost;
        self.climber.ascent.restart(&node.start, &node.choices, goal, &context.clock);
        self.climber.climb(2 * self.climber.tempo.node_steps, goal, context);
        self.climber.hand_prices_to(node);
        context.evidence.iter_mut().for_each(Evidence::round_finely_once);
        self.certify_and_fix(node, context)
    }

    fn survives_exact_prices<S>(&mut self, node: &Node<S>, context: &mut Context) -> bool {
        let cutoff = context.standing.cutoff();
        let is_close = cutoff - node.bound < LAST_DIGITS * cutoff || context.devices.eager;
        let Some(best) = context.standing.best.as_ref().filter(|_| is_close && context.uses(Device::ExactPrices))
        else {
            return true;
        };
        if self.exact_prices.as_ref().is_none_or(|prices| prices.cost != best.cost) {
            self.exact_prices = ExactPrices::of(best, context.blocks, &context.clock);
        }
        let Some(prices) = &mut self.exact_prices else { return true };
        context.standing.may_improve(prices.bound(context.blocks, &node.choices, cutoff, &context.clock))
    }
}

impl Relaxation for SplitFlows<'_> {
    type Start = Arc<Prices>;

    fn bytes(prices: &Self::Start) -> usize {
        prices.bytes()
    }

    fn close_leaf(&mut self, node: &PricedNode, context: &mut Context) -> bool {
        self.route_leaf(node, context)
    }

    fn estimate(&mut self, node: &mut PricedNode, effort: Effort, context: &mut Context) -> f64 {
        self.climber.estimate(node, effort, context)
    }

    fn certify(&mut self, node: &mut PricedNode, context: &mut Context) -> bool {
        let estimate = self.climber.ascent.value;
        self.certify_and_fix(node, context)
            && (estimate < context.standing.cutoff() || self.try_again(node, estimate, context))
            && self.survives_exact_prices(node, context)
    }

    fn frequencies(&self) -> &[f32] {
        &self.climber.ascent.frequencies
    }

    fn seek_plans(&mut self, node: &PricedNode, context: &mut Context) {
        self.planner.seek_plans(&mut self.climber, &node.choices, context);
    }

    fn work_aside(&mut self, context: &mut Context) {
        if let Some(network) =
            self.network.as_mut().filter(|_| context.uses(Device::Regions) || context.uses(Device::Districts))
        {
            network.advance(&mut self.planner, context);
        }
    }

    fn polish_best(&mut self, context: &mut Context) {
        self.planner.polish_best(context);
    }

    fn rounds_poorly(prices: &Self::Start) -> bool {
        prices.budget_is_tight()
    }
}
