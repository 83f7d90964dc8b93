//! Choosing where to split a node.

use super::bounding::Bounder;
use super::node::Node;
use super::proof::Step;
use super::split::{Branch, Kind, Split, group_splits, site_splits};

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
/// A group's count must be at least this undecided.
const MIN_GROUP_BALANCE: f64 = 0.1;

/// The product rule. `room` is the distance to the cutoff, beyond which a gain is worth no more.
fn score(gains: [f64; 2], room: f64) -> f64 {
    gains.map(|gain| (gain / room).min(1.0) + MIN_GAIN).iter().product()
}

fn children(node: &Node, split: &Split, parent_value: f64) -> [Node; 2] {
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

/// The splits worth a look, best first, by the ascent just made.
pub(super) fn rank_splits(bounder: &Bounder, node: &Node) -> Vec<Split> {
    let room = distance_to_cutoff(bounder, bounder.ascent.value);
    let promise = |split: &Split| {
        let expected = bounder.pseudo_costs.expected_gains(split).map_or(split.balance(), |gains| score(gains, room));
        let weight = if split.kind == Kind::Size { SIZE_SPLIT_WEIGHT } else { 1.0 };
        let undecided = if split.balance() < DECIDED { 1e-6 * (split.balance() + 1e-6) } else { 1.0 };
        expected * undecided * weight
    };
    let (blocks, frequencies) = (bounder.blocks, &bounder.ascent.frequencies);
    let by_group = group_splits(blocks, &node.choices, &bounder.groups, frequencies);
    let mut ranked: Vec<_> = site_splits(blocks, &node.choices.domains, frequencies)
        .into_iter()
        .chain(by_group.into_iter().filter(|split| split.balance() >= MIN_GROUP_BALANCE || bounder.eager))
        .map(|split| (promise(&split), split))
        .collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    if bounder.eager && ranked.iter().any(|(_, split)| split.kind == Kind::Group) {
        ranked.retain(|(_, split)| split.kind == Kind::Group);
    }
    ranked.into_iter().take(CANDIDATES).map(|(_, split)| split).collect()
}

fn distance_to_cutoff(bounder: &Bounder, value: f64) -> f64 {
    (bounder.standing.cutoff() - value).abs().max(f64::MIN_POSITIVE)
}

/// The children of a split, the likelier one last, with no record of their origin.
pub(super) fn branch_untried(node: Node, split: Option<&Split>) -> Vec<Node> {
    let Some(split) = split else { return vec![node] };
    let mut pair = children(&node, split, 0.0).map(|child| Node { origin: None, ..child });
    pair.swap(split.likelier_side(), 1);
    pair.into()
}

struct Candidate {
    merit: f64,
    children: [Node; 2],
    /// The split and its trials, which enter the proof only if it is chosen.
    steps: Vec<Step>,
}

/// Reliability branching: a side of a split that has no history is tried first. Returns the children, the likelier one last.
pub(super) fn branch(bounder: &mut Bounder, node: Node, value: f64, ranked: &[Split]) -> Vec<Node> {
    let room = distance_to_cutoff(bounder, value);
    let mut best: Option<Candidate> = None;
    let mut failures = 0;
    // A node far from the cutoff has a large subtree, so its split is worth a fresh look.
    let retries = room > RETRY_ROOM * bounder.mean_room
        && (bounder.trial_work as f64) < TRIAL_SHARE * bounder.clock.spent() as f64;
    bounder.mean_room += 0.05 * (room - bounder.mean_room);
    for split in ranked {
        let best_merit = best.as_ref().map_or(0.0, |best| best.merit);
        let mut gains = bounder.pseudo_costs.expected_gains(split).unwrap_or_default();
        let mut pair = children(&node, split, value);
        let earlier_steps = bounder.evidence.as_ref().map_or(0, |evidence| evidence.steps.len());
        if let Some(evidence) = &mut bounder.evidence {
            [pair[0].id, pair[1].id] = evidence.split(node.id, &split.divide);
        }
        let mut tried = false;
        // The likelier side gains less as a rule, and if it gains next to nothing, the other cannot make up for that.
        let first = split.likelier_side();
        for side in [first, 1 - first] {
            let hopeless = side != first && score([gains[first], room], room) <= best_merit;
            if (retries || !bounder.pseudo_costs.has_seen(split, side)) && !hopeless {
                if !try_child(bounder, &mut pair[side]) {
                    bounder.evidence.iter_mut().for_each(|evidence| evidence.close(pair[side].id));
                    return vec![pair[1 - side].clone()];
                }
                gains[side] = (bounder.ascent.value - value).max(0.0);
                tried = true;
            }
        }
        let steps = bounder.evidence.as_mut().map_or(Vec::new(), |evidence| evidence.steps.split_off(earlier_steps));
        if score(gains, room) > best_merit || best.is_none() {
            pair.swap(split.likelier_side(), 1);
            best = Some(Candidate { merit: score(gains, room), children: pair, steps });
        } else {
            failures += usize::from(tried);
        }
        if failures >= LOOKAHEAD || bounder.clock.expired() {
            break;
        }
    }
    let Some(Candidate { children, steps, .. }) = best else { return vec![node] };
    if let Some(evidence) = &mut bounder.evidence {
        evidence.steps.extend(steps);
    }
    children.into()
}

/// A short ascent, which the child keeps. False if it cuts the child off.
fn try_child(bounder: &mut Bounder, child: &mut Node) -> bool {
    if !bounder.propagate(&mut child.choices) {
        return false;
    }
    let started = bounder.clock.spent();
    bounder.ascend(&child.prices, &child.choices, bounder.tempo.trial_steps);
    bounder.trial_work += bounder.clock.spent() - started;
    bounder.keep_ascent(child);
    bounder.ascent.value < bounder.standing.cutoff() || bounder.certify_and_fix(child)
}
