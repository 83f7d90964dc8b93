//! Open nodes, and the order in which they are taken.

use std::cmp::Ordering;
use std::sync::Arc;

use conloc_engine::{Choices, Prices};

use super::split::Branch;

#[derive(Debug, Clone)]
pub(super) struct Node {
    /// Valid for every plan among the choices, without the base cost.
    pub bound: f64,
    pub choices: Choices,
    /// Where the ascent starts. Siblings share them.
    pub prices: Arc<Prices>,
    pub depth: u32,
    /// Its number in a proof.
    pub id: u64,
    /// The branch that made this node, until its effect has been recorded.
    pub origin: Option<Branch>,
}

impl Node {
    /// One with no parent.
    pub fn new(bound: f64, choices: Choices, prices: Prices) -> Self {
        Self { bound, choices, prices: Arc::new(prices), depth: 0, id: 0, origin: None }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.choices.domains[..])
            + size_of_val(&self.choices.quotas[..])
            + self.prices.bytes()
    }
}

/// The greatest node is the one to take next: least bound, then deepest.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
