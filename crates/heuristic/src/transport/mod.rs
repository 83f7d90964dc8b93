//! Transportation with many flows and few sites.
//!
//! Each open site has a price, and every part of every flow always sits at a site where unit
//! cost plus price is least. Shortest paths over the *sites* then move flow and prices until no
//! site is overloaded and only full sites have a price. That invariant survives any change of
//! capacities, so every state is a warm start and gives a lower bound.

mod balance;
mod node;
mod reshape;

use node::Node;
pub(crate) use node::Share;

use crate::monitor::Clock;

/// How a solve ended.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Routed {
    /// The least moving cost.
    Optimal(f64),
    /// The least moving cost is above the cutoff.
    AboveCutoff,
    /// Some flows do not fit through the sites they can reach.
    Stuck,
    OutOfTime,
}

#[derive(Debug, Clone)]
pub(crate) struct Transport<'a> {
    amounts: &'a [f64],
    costs: Costs<'a>,
    /// The open sites. `sites` and `prices` run parallel to `nodes`.
    nodes: Vec<Node>,
    sites: Vec<usize>,
    prices: Vec<f64>,
    node_of_site: Vec<Option<usize>>,
    /// Flows that currently sit at no site.
    homeless: Vec<Share>,
    /// After [`Routed::Stuck`]: flows that together exceed the sites they can reach.
    stuck: Vec<usize>,
    /// Closed nodes, kept for their allocations.
    spare: Vec<Node>,
    paths: balance::Paths,
    scratch: Vec<(f64, u32, u32)>,
    /// Effort not yet reported to a clock.
    work: u64,
}

/// A flow-major matrix of unit costs.
#[derive(Debug, Clone, Copy)]
struct Costs<'a> {
    values: &'a [f64],
    sites: usize,
}

impl<'a> Costs<'a> {
    fn row(self, flow: u32) -> &'a [f64] {
        &self.values[flow as usize * self.sites..][..self.sites]
    }
}

impl<'a> Transport<'a> {
    pub fn new(amounts: &'a [f64], costs: &'a [f64], sites: usize) -> Self {
        let mut transport = Self {
            amounts,
            costs: Costs { values: costs, sites },
            nodes: Vec::new(),
            sites: Vec::new(),
            prices: Vec::new(),
            node_of_site: vec![None; sites],
            homeless: Vec::new(),
            stuck: Vec::new(),
            spare: Vec::new(),
            paths: balance::Paths::default(),
            scratch: Vec::new(),
            work: 0,
        };
        transport.reset();
        transport
    }

    /// Optimises for the capacities last set, or gives up once the cost is sure to pass `cutoff`.
    pub fn solve(&mut self, cutoff: f64, clock: &Clock) -> Routed {
        if let Some(share) = self.homeless.first() {
            self.stuck.clear();
            self.stuck.push(share.flow as usize);
            return Routed::Stuck;
        }
        let balanced = self.balance(cutoff, clock);
        clock.spend(std::mem::take(&mut self.work));
        match balanced {
            Ok(()) => Routed::Optimal(self.nodes.iter().map(|node| node.cost).sum()),
            Err(reason) => reason,
        }
    }

    /// The Lagrangian value of the current prices, from running totals.
    pub fn running_bound(&self) -> f64 {
        self.nodes.iter().zip(&self.prices).map(|(node, price)| node.cost + price * (node.load - node.capacity)).sum()
    }

    /// The same value from the prices alone, which is valid whatever rounding did to the state.
    pub fn certified_bound(&self) -> f64 {
        let cheapest = |flow| {
            let row = self.costs.row(flow);
            self.sites.iter().zip(&self.prices).map(|(&site, price)| row[site] + price).fold(f64::INFINITY, f64::min)
        };
        let paid: f64 = (0..).zip(self.amounts).map(|(flow, amount)| amount * cheapest(flow)).sum();
        paid - self.nodes.iter().zip(&self.prices).map(|(node, price)| price * node.capacity).sum::<f64>()
    }

    pub fn price(&self, site: usize) -> f64 {
        self.node_of_site[site].map_or(0.0, |node| self.prices[node])
    }

    pub fn load(&self, site: usize) -> f64 {
        self.node_of_site[site].map_or(0.0, |node| self.nodes[node].load)
    }

    pub fn shares(&self, site: usize) -> &[Share] {
        self.node_of_site[site].map_or(&[], |node| &self.nodes[node].shares)
    }

    pub fn stuck_flows(&self) -> &[usize] {
        &self.stuck
    }
}
