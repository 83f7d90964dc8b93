//! Choosing where to split a node.

use super::node::Node;
use super::relaxation::{Effort, Relaxation};
use super::split::{Branch, Kind, Split};
use crate::search::context::Context;
use crate::search::devices::Device;
use crate::search::proof::Step;

/// Keeps a side that gains nothing from hiding what the other gains.
const MIN_GAIN: f64 = 0.01;
/// Splits with less balance come last.
const DECIDED: f64 = 0.03;
/// A split between sizes, against one between closed and open.
const SIZE_SPLIT_WEIGHT: f64 = 0.3;
/// The splits compared at a node.
const CANDIDATES: usize = 8;
/// Trials end once this many splits have been tried in vain.
const LOOKAHEAD: usize = 3;
/// A split with a history is tried again at a node this many times as far from the cutoff as usual,
/// while trials have had less than this share of the work.
const RETRY_ROOM: f64 = 1.2;
const TRIAL_SHARE: f64 = 0.15;

/// The product rule. `room` is the distance to the cutoff, beyond which a gain is worth no more.
fn score(gains: [f64; 2], room: f64) -> f64 {
    gains.map(|gain| (gain / room).min(1.0) + MIN_GAIN).iter().product()
}

fn children<S: Clone>(node: &Node<S>, split: &Split, parent_value: f64) -> [Node<S>; 2] {
    [0, 1].map(|side| {
        let mut child = Node {
            depth: node.depth + 1,
            origin: Some(Branch { split: split.clone(), side, parent_value }),
            ..node.clone()
        };
        split.divide.narrow(&mut child.choices, side);
        child
    })
}

fn distance_to_cutoff(value: f64, context: &Context) -> f64 {
    (context.standing.cutoff() - value).abs().max(f64::MIN_POSITIVE)
}

/// The splits worth a look at a node of this `value`, best first.
pub(super) fn rank_splits(splits: Vec<Split>, value: f64, context: &Context) -> Vec<Split> {
    let room = distance_to_cutoff(value, context);
    let promise = |split: &Split| {
        let expected = context.pseudo_costs.expected_gains(split).map_or(split.balance(), |gains| score(gains, room));
        let weight = if split.kind == Kind::Size { SIZE_SPLIT_WEIGHT } else { 1.0 };
        let undecided = if split.balance() < DECIDED { 1e-6 * (split.balance() + 1e-6) } else { 1.0 };
        expected * undecided * weight
    };
    let mut ranked: Vec<_> = splits.into_iter().map(|split| (promise(&split), split)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().take(CANDIDATES).map(|(_, split)| split).collect()
}

/// Estimates a node, and records what the branch that made it gained.
pub(super) fn estimate<R: Relaxation>(
    relaxation: &mut R,
    node: &mut Node<R::Start>,
    effort: Effort,
    context: &mut Context,
) -> f64 {
    let value = relaxation.estimate(node, effort, context);
    if let Some(branch) = node.origin.take() {
        context.pseudo_costs.record(branch, value.min(context.standing.upper()));
    }
    value
}

struct Candidate<S> {
    merit: f64,
    children: [Node<S>; 2],
    /// The split and its trials, which enter the proof only if it is chosen.
    steps: Vec<Step>,
}

#[derive(Default)]
pub(super) struct Brancher {
    /// The work that went into trying splits.
    trial_work: u64,
    /// A running mean of the nodes' distances to the cutoff.
    mean_room: f64,
}

impl Brancher {
    /// Reliability branching: a side of a split that has no history is tried first. Returns the children, the likelier one last.
    pub fn branch<R: Relaxation>(
        &mut self,
        relaxation: &mut R,
        node: Node<R::Start>,
        value: f64,
        ranked: &[Split],
        context: &mut Context,
    ) -> Vec<Node<R::Start>> {
        let room = distance_to_cutoff(value, context);
        // A node far from the cutoff has a large subtree, so its split is worth a fresh look.
        let retries =
            room > RETRY_ROOM * self.mean_room && (self.trial_work as f64) < TRIAL_SHARE * context.work() as f64;
        self.mean_room += 0.05 * (room - self.mean_room);
        let (mut best, mut failures) = (None::<Candidate<R::Start>>, 0);
        for split in ranked {
            let best_merit = best.as_ref().map_or(0.0, |best| best.merit);
            let mut gains = context.pseudo_costs.expected_gains(split).unwrap_or_default();
            let mut pair = children(&node, split, value);
            let earlier_steps = context.evidence.as_ref().map_or(0, |evidence| evidence.steps.len());
            if let Some(evidence) = &mut context.evidence {
                [pair[0].id, pair[1].id] = evidence.split(node.id, &split.divide);
            }
            let mut tried = false;
            // The likelier side gains less as a rule, and if it gains next to nothing, the other cannot make up for that.
            let first = split.likelier_side();
            for side in [first, 1 - first] {
                let hopeless = side != first && score([gains[first], room], room) <= best_merit;
                let is_unknown = retries || !context.pseudo_costs.has_seen(split, side);
                if is_unknown && !hopeless && context.uses(Device::Trials) {
                    let Some(reached) = self.try_child(relaxation, &mut pair[side], context) else {
                        context.evidence.iter_mut().for_each(|evidence| evidence.close(pair[side].id));
                        return vec![pair[1 - side].clone()];
                    };
                    gains[side] = (reached - value).max(0.0);
                    tried = true;
                }
            }
            let steps =
                context.evidence.as_mut().map_or(Vec::new(), |evidence| evidence.steps.split_off(earlier_steps));
            if score(gains, room) > best_merit || best.is_none() {
                pair.swap(split.likelier_side(), 1);
                best = Some(Candidate { merit: score(gains, room), children: pair, steps });
            } else {
                failures += usize::from(tried);
            }
            if failures >= LOOKAHEAD || context.clock.expired() || !context.uses(Device::Trials) {
                break;
            }
        }
        let Some(Candidate { children, steps, .. }) = best else { return vec![node] };
        if let Some(evidence) = &mut context.evidence {
            evidence.steps.extend(steps);
        }
        children.into()
    }

    /// A short estimate, whose start the child keeps. `None` if it cuts the child off.
    fn try_child<R: Relaxation>(
        &mut self,
        relaxation: &mut R,
        child: &mut Node<R::Start>,
        context: &mut Context,
    ) -> Option<f64> {
        if !relaxation.propagate(&mut child.choices, context) {
            return None;
        }
        let started = context.clock.spent();
        let value = estimate(relaxation, child, Effort::Trial, context);
        self.trial_work += context.clock.spent() - started;
        (value < context.standing.cutoff() || relaxation.certify(child, context)).then_some(value)
    }
}
