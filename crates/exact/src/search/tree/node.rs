//! Open nodes, and the order in which they are taken.

use std::cmp::Ordering;

use conloc_engine::Choices;

use super::split::Branch;

#[derive(Debug, Clone)]
pub(in crate::search) struct Node<S> {
    /// Valid for every plan among the choices, without the base cost.
    pub bound: f64,
    pub choices: Choices,
    /// Where the relaxation starts.
    pub start: S,
    pub(super) depth: u32,
    /// Its number in a proof.
    pub id: u64,
    /// The branch that made this node, until its effect has been recorded.
    pub(super) origin: Option<Branch>,
}

impl<S> Node<S> {
    pub fn root(bound: f64, choices: Choices, start: S) -> Self {
        Self { bound, choices, start, depth: 0, id: 0, origin: None }
    }
}

/// The greatest node is the one to take next: least bound, then deepest.
impl<S> Ord for Node<S> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.depth.cmp(&other.depth))
    }
}

impl<S> PartialOrd for Node<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<S> PartialEq for Node<S> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<S> Eq for Node<S> {}
