//! Solving one node: its bound, plans, fixing and branching.

use super::ascent::Ascent;
use super::branching::{PseudoCosts, choices, score};
use super::fixing::Fixer;
use super::incumbent::Incumbent;
use super::node::{Node, Pairs};
use super::primal::Planner;
use conloc_engine::Domain;

/// A node takes rounds of steps until one closes less than a share of the gap.
const FIRST_NODE_STEPS: usize = 30;
const NODE_STEPS: usize = 20;
const MAX_NODE_ROUNDS: usize = 10;
const NODE_STALL: f64 = 0.1;
/// The root starts afresh after each round, with what that round has fixed.
const ROOT_STEPS: usize = 100;
const MAX_ROOT_ROUNDS: usize = 30;
const ROOT_STALL: f64 = 0.02;
/// The choices compared at a node, the steps with which a child is tried, and the trials after which a choice is known.
const CANDIDATES: usize = 6;
const TRIAL_STEPS: usize = 30;
const RELIABLE: u32 = 4;

pub(super) struct Solver<'a> {
    pub incumbent: Incumbent<'a>,
    /// No plan costs less.
    pub overall_bound: f64,
    ascent: Ascent<'a>,
    fixer: Fixer,
    planner: Planner,
    pseudo_costs: PseudoCosts,
}

impl<'a> Solver<'a> {
    pub fn new(incumbent: Incumbent<'a>, overall_bound: f64) -> Self {
        Self {
            overall_bound,
            ascent: Ascent::new(incumbent.prepared),
            fixer: Fixer::default(),
            planner: Planner::default(),
            pseudo_costs: PseudoCosts::new(incumbent.prepared),
            incumbent,
        }
    }

    /// The first node after many more steps than any other gets. `None` if that settles the problem.
    pub fn root(&mut self, mut go_on: impl FnMut(&Incumbent, f64) -> bool) -> Option<Node> {
        let prepared = self.incumbent.prepared;
        let mut node = Node {
            bound: 0.0,
            domains: prepared.menus.iter().map(Domain::whole).collect(),
            pairs: Pairs::usable(prepared),
            prices: self.ascent.prices.as_slice().into(),
            depth: 0,
            origin: None,
        };
        let mut before = f64::NEG_INFINITY;
        for _ in 0..MAX_ROOT_ROUNDS {
            if !go_on(&self.incumbent, node.bound) {
                break;
            } else if !self.ascend(&mut node, ROOT_STEPS, 0) || !self.plan_and_fix(&mut node) {
                return None;
            } else if self.ascent.value - before <= ROOT_STALL * self.room() {
                break;
            }
            before = self.ascent.value;
        }
        Some(node)
    }

    /// Returns what is left of the node, the part to go on with last.
    pub fn solve(&mut self, mut node: Node) -> Vec<Node> {
        if !self.ascend(&mut node, FIRST_NODE_STEPS, MAX_NODE_ROUNDS) || !self.plan_and_fix(&mut node) {
            return Vec::new();
        }
        self.branch(node)
    }

    /// The distance from the ascent's value to the cutoff.
    fn room(&self) -> f64 {
        (self.incumbent.cutoff() - self.ascent.value).abs().max(f64::MIN_POSITIVE)
    }

    /// Raises the node's bound, by some steps and then by rounds until it stalls. False if that finishes the node.
    fn ascend(&mut self, node: &mut Node, steps: usize, rounds: usize) -> bool {
        let cutoff = self.incumbent.cutoff();
        let origin = node.origin.take();
        if !self.ascent.restart(node, cutoff, &self.incumbent.clock) {
            return false;
        }
        let subproblem = &self.ascent.relaxation.subproblem;
        if subproblem.free_flows.is_empty() {
            // The plan gets the best sizes for its loads. Under a budget, those may not be the ones it can afford.
            self.incumbent.offer_assignment(&subproblem.homes);
            if node.has_fixed_sizes() {
                self.incumbent.offer_plan(&self.ascent.relaxation.levels, &subproblem.homes);
                return false;
            }
        }
        self.ascent.climb(steps, cutoff, &self.incumbent.clock);
        for _ in 0..rounds {
            let before = self.ascent.value;
            self.ascent.climb(NODE_STEPS, cutoff, &self.incumbent.clock);
            if self.ascent.value - before <= NODE_STALL * self.room() {
                break;
            }
        }
        if let Some(sites) = self.ascent.assignment.take() {
            self.incumbent.offer_assignment(&sites);
        }
        if let Some(origin) = origin {
            self.pseudo_costs.record(origin, self.ascent.value.min(cutoff));
        }
        node.bound = node.bound.max(self.ascent.value);
        node.prices = self.ascent.prices.as_slice().into();
        self.survives(node)
    }

    /// Discards the node if its bound has reached the cutoff.
    pub fn survives(&mut self, node: &Node) -> bool {
        let survives = node.bound < self.incumbent.cutoff();
        if !survives {
            self.incumbent.standing.discard(node.bound);
        }
        survives
    }

    /// Follows an ascent. False if it finishes the node.
    fn plan_and_fix(&mut self, node: &mut Node) -> bool {
        if self.incumbent.clock.expired() {
            return true;
        }
        let bound = self.ascent.return_to_best(self.incumbent.cutoff());
        self.planner.seek_plans(&mut self.incumbent, &self.ascent, node, self.overall_bound);
        node.bound = node.bound.max(bound);
        if !self.survives(node) {
            return false;
        }
        let cutoff = self.incumbent.cutoff();
        let tolerance = self.ascent.tolerance(cutoff);
        let floor = self.fixer.fix(&mut self.ascent.relaxation, node, bound, cutoff, tolerance);
        self.incumbent.standing.discard(floor);
        node.domains.iter().all(|domain| !domain.is_empty())
    }

    /// Reliability branching: a choice with too little history is tried on both sides first.
    fn branch(&mut self, node: Node) -> Vec<Node> {
        let (value, room) = (self.ascent.value, self.room());
        let mut best = None;
        let mut best_merit = f64::NEG_INFINITY;
        for choice in self.pseudo_costs.rank(choices(&self.ascent, &node), room, CANDIDATES) {
            if self.incumbent.clock.expired() {
                break;
            }
            let known = self.pseudo_costs.observations(&choice) >= RELIABLE;
            let (gains, tried) = match self.pseudo_costs.expected_gains(&choice) {
                Some(gains) if known => (gains, None),
                _ => {
                    let mut pair = choice.children(&node, value);
                    let mut gains = [0.0; 2];
                    for side in [1 - choice.likelier_side(), choice.likelier_side()] {
                        if !self.ascend(&mut pair[side], TRIAL_STEPS, 0) {
                            return vec![pair[1 - side].clone()];
                        }
                        gains[side] = self.ascent.value - value;
                    }
                    (gains, Some(pair))
                }
            };
            if best.is_none() || score(gains, room) > best_merit {
                best_merit = score(gains, room);
                best = Some((choice, tried));
            }
        }
        let Some((choice, tried)) = best else { return vec![node] };
        let mut pair = tried.unwrap_or_else(|| choice.children(&node, value));
        pair.swap(choice.likelier_side(), 1);
        pair.into()
    }
}
