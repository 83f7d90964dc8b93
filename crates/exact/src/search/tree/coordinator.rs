//! What the threads share: open nodes, the best plan, pseudo-costs and the overall bound.

use std::collections::BinaryHeap;

use super::node::Node;
use super::pseudo_costs::PseudoCosts;
use super::relaxation::Relaxation;
use super::{Ending, Watch};
use crate::search::context::Context;
use crate::search::standing::Standing;

pub(super) enum Assignment<S> {
    Solve(Node<S>),
    /// No node is free, but another thread may still branch.
    Wait,
    Stop,
}

pub(super) struct Coordinator<'w, R: Relaxation> {
    watch: Watch<'w>,
    standing: Standing,
    pseudo_costs: PseudoCosts,
    open: BinaryHeap<Node<R::Start>>,
    node_memory: usize,
    /// By thread: nodes it takes last in, first out while memory is full. No deeper than the tree.
    stacks: Vec<Vec<Node<R::Start>>>,
    /// By thread: the bound of the node it is solving.
    in_hand: Vec<Option<f64>>,
}

impl<'w, R: Relaxation> Coordinator<'w, R> {
    pub fn new(
        context: &mut Context,
        root: Option<Node<R::Start>>,
        threads: usize,
        node_memory: usize,
        watch: Watch<'w>,
    ) -> Self {
        Self {
            watch,
            standing: context.standing.clone(),
            pseudo_costs: context.pseudo_costs.begin_sharing(),
            open: root.into_iter().collect(),
            node_memory,
            stacks: vec![Vec::new(); threads],
            in_hand: vec![None; threads],
        }
    }

    /// Takes a thread's findings and the children of its last node, the preferred one last.
    pub fn exchange(
        &mut self,
        id: usize,
        context: &mut Context,
        children: Vec<Node<R::Start>>,
    ) -> Assignment<R::Start> {
        self.standing.synchronise(&mut context.standing);
        self.pseudo_costs.synchronise(&mut context.pseudo_costs);
        self.add(id, children);
        self.in_hand[id] = None;
        let bound = self.bound();
        context.standing.known_bound = bound;
        context.tree_bound = self.least_unsolved();
        if !(self.watch)(context, bound) {
            return Assignment::Stop;
        }
        while let Some(node) = self.stacks[id].pop().or_else(|| self.open.pop()) {
            if node.bound < context.standing.cutoff() {
                self.in_hand[id] = Some(node.bound);
                return Assignment::Solve(node);
            }
            self.standing.discard(node.bound);
        }
        if self.in_hand.iter().any(Option::is_some) { Assignment::Wait } else { Assignment::Stop }
    }

    fn add(&mut self, id: usize, mut children: Vec<Node<R::Start>>) {
        let bytes = |node: &Node<R::Start>| size_of_val(node) + node.choices.bytes() + R::bytes(&node.start);
        let memory_full = children.first().is_some_and(|child| (self.open.len() + 1) * bytes(child) > self.node_memory);
        if memory_full || !self.stacks[id].is_empty() {
            self.stacks[id].append(&mut children);
        }
        self.open.extend(children);
    }

    fn unsolved(&self) -> impl Iterator<Item = f64> {
        let waiting = self.open.peek().into_iter().chain(self.stacks.iter().flatten());
        waiting.map(|node| node.bound).chain(self.in_hand.iter().flatten().copied())
    }

    fn least_unsolved(&self) -> f64 {
        self.unsolved().fold(f64::INFINITY, f64::min)
    }

    fn bound(&self) -> f64 {
        self.standing.overall_bound(self.least_unsolved())
    }

    pub fn finish(mut self, context: &mut Context) -> Ending {
        self.standing.synchronise(&mut context.standing);
        Ending { bound: self.bound(), is_exhausted: self.unsolved().next().is_none() }
    }
}
