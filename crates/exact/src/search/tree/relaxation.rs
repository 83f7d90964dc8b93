//! What the tree asks of a way to bound its nodes.

use conloc_engine::Choices;

use super::node::Node;
use super::split::{Split, size_splits};
use crate::search::context::Context;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::search) enum Effort {
    /// A quick look at a child, to judge a split.
    Trial,
    /// Until the value stalls.
    Full,
}

/// Each thread has its own. For a node, the tree calls `propagate`, `estimate` and `certify` in that order.
pub(in crate::search) trait Relaxation: Clone + Send {
    /// Where the work on a node starts, such as its parent's prices.
    type Start: Clone + Send;

    fn bytes(start: &Self::Start) -> usize;

    /// Narrows the choices by what follows from them. False if they hold no plan.
    fn propagate(&mut self, choices: &mut Choices, context: &mut Context) -> bool {
        context.propagate(choices)
    }

    /// Whether nothing is left to split.
    fn is_leaf(&self, choices: &Choices) -> bool {
        choices.is_single()
    }

    /// Offers a leaf's best plan, and discards the leaf. False if time ran out first.
    fn close_leaf(&mut self, node: &Node<Self::Start>, context: &mut Context) -> bool;

    /// About the bound that the node can get. It guides the search and need prove nothing.
    fn estimate(&mut self, node: &mut Node<Self::Start>, effort: Effort, context: &mut Context) -> f64;

    /// Proves a bound for the node, and removes the choices that cannot beat the cutoff. False if none can.
    /// Everything removed must be discarded in the context's standing.
    fn certify(&mut self, node: &mut Node<Self::Start>, context: &mut Context) -> bool;

    /// By site and level: its share in the relaxed solution of the last estimate.
    fn frequencies(&self) -> &[f32];

    /// Every way to split the node that was last certified. None if that has left a leaf.
    fn splits(&self, choices: &Choices, context: &Context) -> Vec<Split> {
        size_splits(choices, self.frequencies(), context)
    }

    /// Looks for plans near the relaxed solution of the node that was last certified.
    fn seek_plans(&mut self, node: &Node<Self::Start>, context: &mut Context);

    /// Work on the problem as a whole, which the first thread does between its nodes.
    fn work_aside(&mut self, _context: &mut Context) {}

    /// Local search from the best plan.
    fn polish_best(&mut self, _context: &mut Context) {}

    /// Whether rounding finds only poor plans at such a node, so that neighbourhoods must do its work.
    fn rounds_poorly(_start: &Self::Start) -> bool {
        false
    }
}
