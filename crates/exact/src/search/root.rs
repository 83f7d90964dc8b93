//! The first node, which gets far more steps than any other.

use conloc_engine::{Choices, Prices};

use super::bounding::Bounder;
use super::groups::group_sites;
use super::node::Node;
use super::primal::Planner;

/// The root takes rounds of growing length, and seeks a plan after each.
const FIRST_ROOT_STEPS: usize = 30;

const MAX_ROOT_STEPS: usize = 150;
const MAX_ROOT_ROUNDS: usize = 30;
/// These rounds neither polish plans nor count as stalls.
const EARLY_ROUNDS: usize = 2;
/// A round stalls if it closes less than this share of the gap.
const ROOT_STALL: f64 = 0.03;
const MAX_ROOT_STALLS: usize = 2;

/// Alternates ascents and searches for plans until the bound stalls. `None` if that settles the problem.
/// Ends early once there is a plan and `hands_over` holds.
pub(super) fn solve_root(
    bounder: &mut Bounder,
    planner: &mut Planner,
    known_bound: f64,
    mut hands_over: impl FnMut(&Bounder) -> bool,
    mut report: impl FnMut(&mut Bounder, f64),
) -> Option<Node> {
    let mut node = Node::new(known_bound, Choices::all(bounder.blocks.prepared), Prices::initial(bounder.blocks));
    if !bounder.propagate(&mut node.choices) {
        return None;
    }
    let (mut iterations, mut stalls) = (FIRST_ROOT_STEPS, 0);
    for round in 0..MAX_ROOT_ROUNDS {
        let before = node.bound;
        bounder.ascend(&node.prices, &node.choices, iterations);

        bounder.keep_ascent(&mut node);
        planner.try_rounding(bounder, &node.choices, round >= EARLY_ROUNDS);
        if round == 0 && bounder.standing.best.is_none() {
            planner.try_cheapest_cover(bounder, &node.choices);
        }
        if !bounder.certify_and_fix(&mut node) {
            return None;
        }
        planner.root_domains.clone_from(&node.choices.domains);
        report(bounder, node.bound);
        if bounder.standing.best.is_some() && hands_over(bounder) {
            return Some(node);
        }
        stalls += usize::from(
            round >= EARLY_ROUNDS && node.bound - before < ROOT_STALL * (bounder.standing.cutoff() - node.bound),
        );
        if stalls >= MAX_ROOT_STALLS || bounder.clock.expired() || node.choices.is_single() {
            break;
        }
        iterations = (iterations + iterations / 30 * 10).min(MAX_ROOT_STEPS);
    }
    bounder.groups = group_sites(&bounder.ascent, &node.choices.domains);
    Some(node)
}
