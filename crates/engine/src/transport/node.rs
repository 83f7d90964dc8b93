//! An open site: the flows it carries, and the cheapest way to hand one to each other site.

use super::ledger::Ledger;
use super::share::{Costs, Share};
use crate::load_cost::LoadCost;

/// Loads within this share of capacity count as exactly full.
pub(super) const FULL_TOLERANCE: f64 = 1e-13;

/// Marks an arc whose share has left. Most arcs lead to far sites and are never used, so one is found anew only when a path runs along it.
pub(super) const STALE: u32 = u32::MAX - 1;
/// Totals are summed afresh after this many removals, or a sixteenth of a longer list, or once they have halved.
const MAX_REMOVALS: u32 = 16;

/// What has left a node since its totals were summed.
#[derive(Debug, Clone, Copy, Default)]
struct Drift {
    removals: u32,
    load: f64,
    cost: f64,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Node {
    /// The `most` of its load cost.
    pub capacity: f64,
    pub load_cost: LoadCost,
    pub load: f64,
    pub cost: f64,
    pub shares: Vec<Share>,
    /// Per other node: the least rise in unit cost when a share moves there, and whose it is.
    /// Empty until a shortest path needs them.
    pub arc_cost: Vec<f64>,
    /// [`STALE`] once that share has left. The cost is then only a lower bound, which is all that prices need.
    pub arc_flow: Vec<u32>,
    drift: Drift,
    ledger: Ledger,
}

impl Node {
    pub fn resize(&mut self, load_cost: LoadCost) {
        self.capacity = load_cost.most;
        self.load_cost = load_cost;
    }

    pub fn overloaded(&self) -> bool {
        self.load - self.capacity > FULL_TOLERANCE * self.capacity
    }

    pub fn has_room(&self) -> bool {
        self.capacity - self.load > FULL_TOLERANCE * self.capacity
    }

    pub fn amount_of(&mut self, flow: u32) -> f64 {
        self.ledger.position(&self.shares, flow).map_or(0.0, |position| self.shares[position].amount)
    }

    /// Sums afresh: a running total would keep the rounding of flows that have left.
    pub fn retotal(&mut self) {
        let add = |(load, cost), share: &Share| (load + share.amount, cost + share.amount * share.unit_cost);
        (self.load, self.cost) = self.shares.iter().fold((0.0, 0.0), add);
        self.drift = Drift::default();
    }

    fn deduct(&mut self, amount: f64, unit_cost: f64) {
        let Drift { removals, load, cost } = self.drift;
        self.drift = Drift { removals: removals + 1, load: load + amount, cost: cost + amount * unit_cost };
        self.load -= amount;
        self.cost -= amount * unit_cost;
        if removals >= MAX_REMOVALS.max(self.shares.len() as u32 / 16)
            || self.drift.load > self.load
            || self.drift.cost > self.cost
        {
            self.retotal();
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.resize(other.load_cost);
        self.load = other.load;
        self.cost = other.cost;
        self.drift = other.drift;
        self.ledger = Ledger::default();
        self.shares.clone_from(&other.shares);
        self.arc_cost.clone_from(&other.arc_cost);
        self.arc_flow.clone_from(&other.arc_flow);
    }

    /// Finds a stale arc anew. Returns whether it costs what it did.
    pub fn refresh_arc(&mut self, node: usize, costs: Costs, sites: &[usize], work: &mut u64) -> bool {
        let before = self.arc_cost[node];
        (self.arc_cost[node], self.arc_flow[node]) = self.cheapest_arc(costs, sites[node], before, work);
        self.arc_cost[node] <= before
    }

    /// Returns the work done.
    pub fn ensure_arcs(&mut self, costs: Costs, sites: &[usize]) -> u64 {
        if !self.arc_cost.is_empty() {
            return 0;
        }
        self.arc_cost.resize(sites.len(), f64::INFINITY);
        self.arc_flow.resize(sites.len(), u32::MAX);
        for index in 0..self.shares.len() {
            self.offer_arcs(self.shares[index], costs, sites);
        }
        (self.shares.len() * sites.len()) as u64
    }

    fn offer_arcs(&mut self, share: Share, costs: Costs, sites: &[usize]) {
        let row = costs.row(share.flow);
        for ((cost, flow), &site) in self.arc_cost.iter_mut().zip(&mut self.arc_flow).zip(sites) {
            let rise = row[site] - share.unit_cost;
            if rise < *cost {
                (*cost, *flow) = (rise, share.flow);
            }
        }
    }

    /// The cheapest arc to `site`, given that none is cheaper than `floor`.
    pub fn cheapest_arc(&mut self, costs: Costs, site: usize, floor: f64, work: &mut u64) -> (f64, u32) {
        self.ledger.cheapest_arc(&self.shares, costs, site, floor, work)
    }

    /// Takes all shares away.
    pub fn empty(&mut self) {
        self.shares.clear();
        self.retotal();
        self.arc_cost.clear();
        self.arc_flow.clear();
        self.ledger = Ledger::default();
    }

    /// Adds a share of a flow that is not here yet.
    pub fn push(&mut self, share: Share, costs: Costs, sites: &[usize]) {
        self.load += share.amount;
        self.cost += share.amount * share.unit_cost;
        self.shares.push(share);
        self.ledger.note_push(&self.shares, costs);
        self.offer_arcs(share, costs, sites);
    }

    pub fn add(&mut self, share: Share, costs: Costs, sites: &[usize]) {
        match self.ledger.position(&self.shares, share.flow) {
            Some(held) => {
                self.shares[held].amount += share.amount;
                self.load += share.amount;
                self.cost += share.amount * share.unit_cost;
            }
            None => self.push(share, costs, sites),
        }
    }

    /// Takes `amount` of a flow away, or all of it if only dust would stay. Returns what left.
    pub fn remove(&mut self, flow: u32, amount: f64) -> f64 {
        let Some(index) = self.ledger.position(&self.shares, flow) else {
            return 0.0;
        };
        let Share { amount: held, unit_cost, .. } = self.shares[index];
        if held - amount > 1e-14 * held {
            self.shares[index].amount -= amount;
            self.deduct(amount, unit_cost);
            return amount;
        }
        self.shares.swap_remove(index);
        self.ledger.note_swap_remove(&self.shares, flow, index);
        self.deduct(held, unit_cost);
        self.arc_flow.iter_mut().for_each(|owner| *owner = if *owner == flow { STALE } else { *owner });
        held
    }
}
