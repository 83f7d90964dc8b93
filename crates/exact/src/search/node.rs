//! Open nodes, and the order in which they are taken.

use std::cmp::Ordering;
use std::sync::Arc;

use conloc_engine::{Domain, Prepared, Prices};

use super::rules::narrow_to_rules;
use super::split::Branch;

#[derive(Debug, Clone)]
pub(super) struct Node {
    /// Valid for every plan within `domains`, without the base cost.
    pub bound: f64,
    pub domains: Vec<Domain>,
    /// Where the ascent starts. Siblings share them.
    pub prices: Arc<Prices>,
    pub depth: u32,
    /// The branch that made this node, until its effect has been recorded.
    pub origin: Option<Branch>,
}

impl Node {
    pub fn is_leaf(&self) -> bool {
        self.domains.iter().all(|domain| domain.is_fixed())
    }

    /// Removes the levels that would break a rule. False if nothing within the rules is left.
    pub fn propagate(&mut self, prepared: &Prepared) -> bool {
        narrow_to_rules(&mut self.domains, prepared)
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.domains[..]) + self.prices.bytes()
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
