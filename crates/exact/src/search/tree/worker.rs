//! One thread of the search.

use super::branching::{Brancher, estimate, rank_splits};
use super::coordinator::{Assignment, Coordinator};
use super::neighbourhoods::Neighbourhoods;
use super::node::Node;
use super::relaxation::{Effort, Relaxation};
use super::turns::Seat;
use crate::search::context::Context;

/// The work that a thread without a node lets pass before it looks again.
const IDLE_WORK: u64 = 100_000;

pub(super) struct Worker<'w, 'a, R> {
    relaxation: &'w mut R,
    context: &'w mut Context<'a>,
    brancher: Brancher,
    neighbourhoods: Neighbourhoods,
}

impl<'w, 'a, R: Relaxation> Worker<'w, 'a, R> {
    pub fn new(relaxation: &'w mut R, context: &'w mut Context<'a>, thread: usize) -> Self {
        Self { relaxation, context, brancher: Brancher::default(), neighbourhoods: Neighbourhoods::new(thread) }
    }

    pub fn run(mut self, seat: Seat<Coordinator<R>>) {
        let mut children = Vec::new();
        loop {
            match seat.take(|coordinator| coordinator.exchange(seat.id, self.context, std::mem::take(&mut children))) {
                Assignment::Solve(node) => {
                    let id = node.id;
                    children = self.solve_node(node);
                    if seat.id == 0 && !children.is_empty() {
                        self.relaxation.work_aside(self.context);
                    }
                    if let Some(evidence) = self.context.evidence.as_mut().filter(|_| children.is_empty()) {
                        evidence.close(id);
                    }
                }
                Assignment::Wait => self.context.clock.spend(IDLE_WORK),
                Assignment::Stop => return,
            }
        }
    }

    /// Returns what is left of the node, the part to go on with last.
    fn solve_node(&mut self, mut node: Node<R::Start>) -> Vec<Node<R::Start>> {
        let (relaxation, context) = (&mut *self.relaxation, &mut *self.context);
        if !relaxation.propagate(&mut node.choices, context) {
            return Vec::new();
        }
        if relaxation.is_leaf(&node.choices) {
            return if relaxation.close_leaf(&node, context) { Vec::new() } else { vec![node] };
        }
        let value = estimate(relaxation, &mut node, Effort::Full, context);
        if !relaxation.certify(&mut node, context) {
            return Vec::new();
        }
        let ranked = rank_splits(relaxation.splits(&node.choices, context), value, context);
        let guide = self.neighbourhoods.are_due::<R>(&node, context).then(|| relaxation.frequencies().to_vec());
        relaxation.seek_plans(&node, context);
        if let Some(frequencies) = guide {
            self.neighbourhoods.search(relaxation, &node, &frequencies, context);
        }
        if !context.standing.may_improve(node.bound) {
            return Vec::new();
        }
        self.brancher.branch(relaxation, node, value, &ranked, context)
    }
}
