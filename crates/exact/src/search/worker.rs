//! One thread of the search.

use super::bounding::Bounder;
use super::branching::{branch, branch_untried, rank_splits};
use super::coordinator::{Assignment, Coordinator};
use super::neighbourhoods::Neighbourhoods;
use super::node::Node;
use super::primal::Planner;
use super::proof::Evidence;
use super::turns::Seat;

/// The work that a thread without a node lets pass before it looks again.
const IDLE_WORK: u64 = 100_000;
/// Neighbourhoods get this share of the work, after this many nodes, and while a node's gap is this many times the one requested.
const NEIGHBOURHOOD_SHARE: f64 = 0.2;
const NODES_BEFORE_NEIGHBOURHOODS: u64 = 200;
const FAR_FROM_THE_END: f64 = 4.0;
/// Under a tight budget rounding finds only poor plans, so they get this share from the start.
const TIGHT_BUDGET_SHARE: f64 = 0.55;
/// Each is searched for this many nodes, and to this share of the requested gap.
const NEIGHBOURHOOD_NODES: usize = 12;
const NEIGHBOURHOOD_GAP: f64 = 0.1;

#[derive(Clone)]
pub(super) struct Worker<'a> {
    pub bounder: Bounder<'a>,
    pub planner: Planner<'a>,
    neighbourhoods: Neighbourhoods,
    /// The part of the clock's work that went into them.
    neighbourhood_work: u64,
    work_before_neighbourhoods: u64,
    nodes: u64,
}

impl<'a> Worker<'a> {
    pub fn new(bounder: Bounder<'a>, planner: Planner<'a>) -> Self {
        Self {
            bounder,
            planner,
            neighbourhoods: Neighbourhoods::new(0),
            neighbourhood_work: 0,
            work_before_neighbourhoods: 0,
            nodes: 0,
        }
    }

    pub fn fork(&self, thread: usize, threads: usize) -> Self {
        let mut twin = self.clone();
        twin.bounder.clock = self.bounder.clock.fork();
        twin.bounder.evidence = twin.bounder.evidence.map(|_| Evidence::new(thread, threads));
        twin.neighbourhoods = Neighbourhoods::new(thread);
        twin
    }

    /// From the root, where the ascent still is.
    pub fn dive(&mut self, root: Option<&Node>) {
        if let Some(root) = root {
            self.planner.dive(&mut self.bounder, root);
        }
    }

    pub fn run(&mut self, seat: Seat<Coordinator>) {
        let mut children = Vec::new();
        loop {
            match seat
                .take(|coordinator| coordinator.exchange(seat.id, &mut self.bounder, std::mem::take(&mut children)))
            {
                Assignment::Solve(node) => {
                    let id = node.id;
                    children = self.solve_node(node);
                    if let Some(evidence) = self.bounder.evidence.as_mut().filter(|_| children.is_empty()) {
                        evidence.close(id);
                    }
                }
                Assignment::Wait => self.bounder.clock.spend(IDLE_WORK),
                Assignment::Stop => return,
            }
        }
    }

    /// Returns what is left of the node, the part to go on with last.
    pub fn solve_node(&mut self, mut node: Node) -> Vec<Node> {
        let Self { bounder, planner, .. } = self;
        if !bounder.propagate(&mut node.choices) {
            return Vec::new();
        }
        if node.choices.is_single() {
            return if planner.close_leaf(bounder, &node) { Vec::new() } else { vec![node] };
        }
        if !bounder.bound_node(&mut node) {
            return Vec::new();
        }
        let (value, ranked) = (bounder.ascent.value, rank_splits(bounder, &node));
        let frequencies = bounder.ascent.frequencies.clone();
        planner.seek_plans(bounder, &node);
        self.nodes += 1;
        while self.wants_neighbourhood(&node) && self.search_neighbourhood(&node, &frequencies) {}
        if node.bound >= self.bounder.standing.cutoff() {
            self.bounder.standing.discard(node.bound);
            return Vec::new();
        }
        branch(&mut self.bounder, node, value, &ranked)
    }

    /// They pay where the tree is large and far from its end, and so the plan is what the user is likely to get.
    fn wants_neighbourhood(&mut self, node: &Node) -> bool {
        let standing = &self.bounder.standing;
        if node.prices.budget_is_tight() {
            return node.bound < standing.cutoff()
                && (self.neighbourhood_work as f64) < TIGHT_BUDGET_SHARE * self.bounder.clock.spent() as f64;
        }
        let share = NEIGHBOURHOOD_SHARE * self.planner.appetite(&self.bounder);
        if self.nodes <= NODES_BEFORE_NEIGHBOURHOODS && !self.bounder.eager {
            // Their share counts from here.
            self.work_before_neighbourhoods = self.bounder.clock.spent();
        }
        standing.upper() - node.bound > FAR_FROM_THE_END * (standing.upper() - standing.cutoff())
            && (self.neighbourhood_work as f64)
                < share * (self.bounder.clock.spent() - self.work_before_neighbourhoods) as f64
    }

    /// A short depth-first search, which proves nothing. False if there is no plan to start from, or no time.
    fn search_neighbourhood(&mut self, from: &Node, frequencies: &[f32]) -> bool {
        let Self { bounder, planner, neighbourhoods, .. } = self;
        let Some(best) = bounder.standing.best.clone().filter(|_| !bounder.clock.expired()) else { return false };
        let (started, floor) = (bounder.clock.spent(), bounder.standing.floor);
        let (gap, evidence) = (bounder.standing.gap, bounder.evidence.take());
        bounder.standing.gap *= NEIGHBOURHOOD_GAP;
        let choices = neighbourhoods.draw(bounder, &planner.root_domains, &best.levels, frequencies);
        let mut prices = (*from.prices).clone();
        prices.quotas.clear();
        let mut stack = vec![Node::new(0.0, choices, prices)];
        for _ in 0..NEIGHBOURHOOD_NODES {
            let Some(mut node) = stack.pop() else { break };
            if !bounder.propagate(&mut node.choices) {
                continue;
            } else if node.choices.is_single() {
                planner.start_from(bounder, node.choices.lowest_levels());
            } else if bounder.bound_node(&mut node) {
                let ranked = rank_splits(bounder, &node);
                planner.round(bounder, &node.choices, false);
                stack.extend(branch_untried(node, ranked.first()));
            }
        }
        neighbourhoods.note(stack.is_empty(), best.levels.len());
        if bounder.standing.upper() < best.cost {
            planner.polish_best(bounder);
        }
        bounder.standing.floor = floor;
        bounder.standing.gap = gap;
        bounder.evidence = evidence;
        // Even one that is empty at a glance must count, or there would be no end of them.
        bounder.clock.spend(IDLE_WORK);
        self.neighbourhood_work += bounder.clock.spent() - started;
        true
    }
}
