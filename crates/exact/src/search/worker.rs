//! One thread of the search.

use super::bounding::Bounder;
use super::branching::{branch, rank_splits};
use super::coordinator::{Assignment, Coordinator};
use super::node::Node;
use super::primal::Planner;
use super::turns::Seat;

/// The work that a thread without a node lets pass before it looks again.
const IDLE_WORK: u64 = 100_000;

#[derive(Clone)]
pub(super) struct Worker<'a> {
    pub bounder: Bounder<'a>,
    pub planner: Planner<'a>,
}

impl Worker<'_> {
    pub fn fork(&self) -> Self {
        let mut twin = self.clone();
        twin.bounder.clock = self.bounder.clock.fork();
        twin
    }

    pub fn run(&mut self, seat: Seat<Coordinator>) {
        let mut children = Vec::new();
        loop {
            match seat
                .take(|coordinator| coordinator.exchange(seat.id, &mut self.bounder, std::mem::take(&mut children)))
            {
                Assignment::Solve(node) => children = self.solve_node(node),
                Assignment::Wait => self.bounder.clock.spend(IDLE_WORK),
                Assignment::Stop => return,
            }
        }
    }

    /// Returns what is left of the node, the part to go on with last.
    pub fn solve_node(&mut self, mut node: Node) -> Vec<Node> {
        let Self { bounder, planner } = self;
        if !node.propagate(bounder.blocks.prepared) {
            return Vec::new();
        }
        if node.is_leaf() {
            return if planner.close_leaf(bounder, &node) { Vec::new() } else { vec![node] };
        }
        if !bounder.bound_node(&mut node) {
            return Vec::new();
        }
        let (value, ranked) = (bounder.ascent.value, rank_splits(bounder, &node));
        planner.seek_plans(bounder, &node);
        if node.bound >= bounder.standing.cutoff() {
            bounder.standing.discard(node.bound);
            return Vec::new();
        }
        branch(bounder, node, value, &ranked)
    }
}
