//! The relaxation for flows that may not be split. `docs/unsplit.md` explains the method.

mod primal;
mod repair;
mod stages;

use std::sync::Arc;

use conloc_engine::{Blocks, Choices, Fixer, Pairs, Prices, Solution, WholeLagrangian};
use primal::Planner;
pub(super) use stages::search_whole_flows;

use super::climber::{Climber, PricedNode, goal};
use super::context::Context;
use super::devices::Device;
use super::tempo::Tempo;
use super::tree::{Effort, Node, Relaxation, Split, Watch, size_splits};

/// The root starts afresh after each round, with what that round has fixed, until one closes less than a share of the gap.
const ROOT_STEPS: usize = 100;
const MAX_ROOT_ROUNDS: usize = 30;
const ROOT_STALL: f64 = 0.02;
/// The error allowed in fixing, as a share of the distance to the cutoff.
const FIXING_TOLERANCE: f64 = 0.005;

#[derive(Clone)]
struct WholeFlows<'a> {
    climber: Climber<WholeLagrangian<'a>>,
    fixer: Fixer,
    planner: Planner<'a>,
}

impl<'a> WholeFlows<'a> {
    fn new(blocks: &'a Blocks<'a>) -> Self {
        Self {
            climber: Climber::new(WholeLagrangian::new(blocks), Tempo::WHOLE_FLOWS),
            fixer: Fixer::default(),
            planner: Planner::new(blocks.prepared),
        }
    }

    /// The first node after many more steps than any other gets. `None` if that settles the problem.
    fn solve_root(&mut self, prices: Prices, context: &mut Context, watch: Watch) -> Option<PricedNode> {
        let choices = Choices { pairs: Pairs::usable(context.prepared()), ..Choices::all(context.prepared()) };
        let mut node = Node::root(0.0, choices, Arc::new(prices));
        for _ in 0..MAX_ROOT_ROUNDS {
            let before = node.bound;
            if !self.propagate(&mut node.choices, context) {
                return None;
            }
            context.root = Arc::new(node.choices.clone());
            self.climber.ascend(&node.start, &node.choices, ROOT_STEPS, context);
            self.climber.hand_prices_to(&mut node);
            if !self.certify(&mut node, context) {
                return None;
            }
            self.seek_plans(&node, context);
            let has_stalled = node.bound - before <= ROOT_STALL * (context.standing.cutoff() - node.bound);
            if !watch(context, context.standing.overall_bound(node.bound)) || has_stalled {
                break;
            }
        }
        Some(node)
    }
}

impl Relaxation for WholeFlows<'_> {
    type Start = Arc<Prices>;

    fn bytes(prices: &Self::Start) -> usize {
        prices.bytes()
    }

    fn propagate(&mut self, choices: &mut Choices, context: &mut Context) -> bool {
        while context.propagate(choices) {
            let before = choices.domains.clone();
            if !self.climber.ascent.lagrangian.narrow(choices, &context.clock) {
                break;
            } else if choices.domains == before {
                return true;
            }
        }
        false
    }

    fn is_leaf(&self, choices: &Choices) -> bool {
        choices.is_single() && self.climber.ascent.lagrangian.only_assignment().is_some()
    }

    /// A leaf is one plan. The best plan then costs no more, so the leaf needs no bound.
    fn close_leaf(&mut self, node: &PricedNode, context: &mut Context) -> bool {
        let (prepared, levels) = (context.prepared(), node.choices.lowest_levels());
        let sites = self.climber.ascent.lagrangian.only_assignment().unwrap_or_default();
        let plans = [Solution::of_whole_flows_at(prepared, &levels, sites), Solution::of_whole_flows(prepared, sites)];
        plans.into_iter().flatten().for_each(|plan| context.standing.offer(plan));
        true
    }

    fn estimate(&mut self, node: &mut PricedNode, effort: Effort, context: &mut Context) -> f64 {
        self.climber.estimate(node, effort, context)
    }

    fn certify(&mut self, node: &mut PricedNode, context: &mut Context) -> bool {
        let ascent = &mut self.climber.ascent;
        if let Some(sites) = ascent.lagrangian.assignment.take() {
            primal::offer_assignment(&sites, context);
        }
        node.bound = node.bound.max(ascent.value);
        if context.uses(Device::ExactPrices) {
            node.bound = node.bound.max(ascent.lagrangian.plain_bound());
        }
        if !context.standing.may_improve(node.bound) {
            return false;
        }
        let bound = ascent.return_to_best(goal(context), &context.clock);
        node.bound = node.bound.max(bound);
        if !context.standing.may_improve(node.bound) {
            return false;
        } else if context.uses(Device::Fixing) && !context.clock.expired() {
            let cutoff = context.standing.cutoff();
            let tolerance = FIXING_TOLERANCE * (cutoff - bound).min(bound.abs());
            let floor = self.fixer.fix(&mut ascent.lagrangian, &mut node.choices, bound, cutoff, tolerance);
            context.standing.discard(floor);
        }
        node.choices.domains.iter().all(|domain| !domain.is_empty())
    }

    fn frequencies(&self) -> &[f32] {
        &self.climber.ascent.frequencies
    }

    /// Sizes until all are fixed, then a flow at its likeliest site against all its others.
    fn splits(&self, choices: &Choices, context: &Context) -> Vec<Split> {
        if !choices.is_single() {
            return size_splits(choices, self.frequencies(), context);
        }
        let services = self.climber.ascent.lagrangian.services(choices).into_iter().enumerate();
        let undecided = services.filter(|(_, service)| service.sites > 1);
        undecided.map(|(flow, service)| Split::of_flow(context.blocks, flow, service.site, service.share)).collect()
    }

    fn seek_plans(&mut self, node: &PricedNode, context: &mut Context) {
        self.planner.seek_plans(&self.climber.ascent.lagrangian, node, context);
    }
}
