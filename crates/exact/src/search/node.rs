//! Open nodes, and the order in which they are taken.

use std::cmp::Ordering;
use std::sync::Arc;

use conloc_engine::{Domain, Prepared, Prices};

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
        let lowest: Vec<_> = self.domains.iter().map(|domain| domain.lowest()).collect();
        if self.domains.iter().any(|domain| domain.is_empty()) || !prepared.obeys_rules(&lowest) {
            return false;
        }
        let sites_left = prepared.max_sites - prepared.connections_of(&lowest);
        // The margin leaves borderline choices to `obeys_rules`, which sums in another order.
        let money_left = prepared.budget * (1.0 + 1e-12) - prepared.building_cost(&lowest);
        for (domain, menu) in self.domains.iter_mut().zip(&prepared.menus) {
            let low = domain.lowest() as usize;
            let breaks_a_rule = |level: usize| {
                menu.cost[level] - menu.cost[low] > money_left
                    || menu.connections[level] - menu.connections[low] > sites_left
            };
            while !domain.is_fixed() && breaks_a_rule(domain.high as usize) {
                domain.high -= 1;
            }
        }
        true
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
