//! Choosing where to split a node.

use super::bounding::Bounder;
use super::node::Node;
use super::split::{Branch, Split, splits};

/// Keeps a side that gains nothing from hiding what the other gains.
const MIN_GAIN: f64 = 0.01;
/// Splits with less balance come last.
const DECIDED: f64 = 0.03;
/// A split between sizes, against one between closed and open.
const SIZE_SPLIT_WEIGHT: f64 = 0.3;
/// The splits compared at a node, and the steps with which a child is tried.
const CANDIDATES: usize = 8;
const TRIAL_STEPS: usize = 50;

/// The product rule. `room` is the distance to the cutoff, beyond which a gain is worth no more.
fn score(gains: [f64; 2], room: f64) -> f64 {
    gains.map(|gain| (gain / room).min(1.0) + MIN_GAIN).iter().product()
}

fn children(node: &Node, split: Split, parent_value: f64) -> [Node; 2] {
    [0, 1].map(|side| {
        let mut child =
            Node { depth: node.depth + 1, origin: Some(Branch { split, side, parent_value }), ..node.clone() };
        child.domains[split.site] = node.domains[split.site].split_at(split.level)[side];
        child
    })
}

/// The splits worth a look, best first, by the ascent just made.
pub(super) fn rank_splits(bounder: &Bounder, node: &Node) -> Vec<Split> {
    let room = distance_to_cutoff(bounder, bounder.ascent.value);
    let promise = |split: &Split| {
        let expected = bounder.pseudo_costs.expected_gains(split).map_or(split.balance(), |gains| score(gains, room));
        let opens = split.key == bounder.blocks.level_starts[split.site];
        let undecided = if split.balance() < DECIDED { 1e-6 * (split.balance() + 1e-6) } else { 1.0 };
        expected * undecided * if opens { 1.0 } else { SIZE_SPLIT_WEIGHT }
    };
    let mut ranked: Vec<_> = splits(bounder.blocks, &node.domains, &bounder.ascent.frequencies)
        .into_iter()
        .map(|split| (promise(&split), split))
        .collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().take(CANDIDATES).map(|(_, split)| split).collect()
}

fn distance_to_cutoff(bounder: &Bounder, value: f64) -> f64 {
    (bounder.standing.cutoff() - value).abs().max(f64::MIN_POSITIVE)
}

/// Reliability branching: a split with too little history is tried on both sides first.
/// Returns the children, the likelier one last.
pub(super) fn branch(bounder: &mut Bounder, node: Node, value: f64, ranked: &[Split]) -> Vec<Node> {
    let mut best: Option<(f64, Split, Option<[Node; 2]>)> = None;

    for &split in ranked {
        let reliable = bounder.pseudo_costs.has_seen_both_sides(&split);
        let (gains, tried) = match bounder.pseudo_costs.expected_gains(&split) {
            Some(gains) if reliable => (gains, None),
            _ => {
                let mut pair = children(&node, split, value);
                let mut gains = [0.0; 2];
                for side in [1 - split.likelier_side(), split.likelier_side()] {
                    if !try_child(bounder, &mut pair[side]) {
                        return vec![pair[1 - side].clone()];
                    }
                    gains[side] = (bounder.ascent.value - value).max(0.0);
                }

                (gains, Some(pair))
            }
        };
        let merit = score(gains, distance_to_cutoff(bounder, value));
        if best.as_ref().is_none_or(|best| merit > best.0) {
            best = Some((merit, split, tried));
        }
        if bounder.clock.expired() {
            break;
        }
    }
    let Some((_, split, tried)) = best else { return vec![node] };
    let mut pair = tried.unwrap_or_else(|| children(&node, split, value));
    pair.swap(split.likelier_side(), 1);
    pair.into()
}

/// A short ascent, which the child keeps. False if it cuts the child off.
fn try_child(bounder: &mut Bounder, child: &mut Node) -> bool {
    bounder.ascend(&child.prices, &child.domains, TRIAL_STEPS);
    bounder.keep_ascent(child);
    bounder.ascent.value < bounder.standing.cutoff() || bounder.certify_and_fix(child)
}
