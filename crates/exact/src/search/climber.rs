//! The ascents that a node gets, whichever Lagrangian they climb.

use std::sync::Arc;

use conloc_engine::{Ascent, Choices, Lagrangian, Prices};

use super::context::Context;
use super::devices::Device;
use super::tempo::Tempo;
use super::tree::{Effort, Node};

const MAX_NODE_ROUNDS: usize = 8;
/// How far an ascent aims past the cutoff, as a share of it.
const OVERSHOOT: f64 = 1e-6;
/// The weight of a node's gain in the usual one.
const NODE_GAIN_WEIGHT: f64 = 0.1;
/// Steps aim no further than this many usual gains, or this share of the cost if that is more.
const REACH_IN_GAINS: f64 = 8.0;
const LEAST_REACH: f64 = 0.004;

/// Siblings share their prices.
pub(super) type PricedNode = Node<Arc<Prices>>;

#[derive(Clone)]
pub(super) struct Climber<L> {
    pub ascent: Ascent<L>,
    pub tempo: Tempo,
    /// A running mean of what ascents have gained.
    usual_gain: f64,
}

/// The value that an ascent aims for: a little past the cutoff, since certifying loses a little.
pub(super) fn goal(context: &Context) -> f64 {
    context.standing.cutoff() + OVERSHOOT * context.standing.cutoff().abs()
}

impl<L: Lagrangian> Climber<L> {
    pub fn new(lagrangian: L, tempo: Tempo) -> Self {
        let mut ascent = Ascent::new(lagrangian);
        ascent.pace_rule = tempo.pace;
        Self { ascent, tempo, usual_gain: f64::INFINITY }
    }

    /// Starts an ascent from `prices` and takes some steps.
    pub fn ascend(&mut self, prices: &Prices, choices: &Choices, steps: usize, context: &Context) {
        let goal = goal(context);
        self.ascent.restart(prices, choices, goal, &context.clock);
        self.climb(steps, goal, context);
    }

    pub fn climb(&mut self, steps: usize, goal: f64, context: &Context) {
        self.ascent.climb(steps, goal, &context.clock);
        if context.uses(Device::Twins) {
            context.rules.twins.concentrate(context.blocks, &mut self.ascent.frequencies);
        }
    }

    /// Ascends from the node's prices, and gives it the best ones found. Returns their value.
    pub fn estimate(&mut self, node: &mut PricedNode, effort: Effort, context: &Context) -> f64 {
        let Tempo { node_steps, trial_steps, stall, .. } = self.tempo;
        let (steps, rounds) = match effort {
            Effort::Trial => (trial_steps, 0),
            Effort::Full => (node_steps, MAX_NODE_ROUNDS),
        };
        self.ascent.pace_rule = self.tempo.pace;
        self.ascent.restart(&node.start, &node.choices, goal(context), &context.clock);
        let first = self.ascent.value;
        self.aim_at_usual_gain(context);
        self.climb(steps, goal(context), context);
        for _ in 0..rounds {
            let before = self.ascent.value;
            self.climb(steps, goal(context), context);
            if self.ascent.value - before <= stall * (context.standing.cutoff() - self.ascent.value).abs() {
                break;
            }
        }
        self.note_gain(self.ascent.value - first, NODE_GAIN_WEIGHT);
        self.hand_prices_to(node);
        self.ascent.value
    }

    /// Mixes it into the usual gain with this weight.
    pub fn note_gain(&mut self, gain: f64, weight: f64) {
        if gain.is_finite() {
            self.usual_gain =
                if self.usual_gain.is_finite() { self.usual_gain + weight * (gain - self.usual_gain) } else { gain };
        }
    }

    /// Where the gap is the sum of many local ones, or the plan is poor, no ascent gets near the cutoff.
    pub fn aim_at_usual_gain(&mut self, context: &Context) {
        let cost = self.ascent.value.abs() + context.prepared().base_cost;
        self.ascent.reach = (REACH_IN_GAINS * self.usual_gain).max(LEAST_REACH * cost);
    }

    pub fn hand_prices_to(&self, node: &mut PricedNode) {
        node.start = Arc::new(self.ascent.prices.clone());
    }
}
