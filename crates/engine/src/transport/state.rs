//! One scenario's routing as it stands: which flow sits where, and at which prices.

use super::node::Node;
use super::paths::Paths;
use super::share::{Costs, Share};

/// How a solve ended.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Routed {
    /// The least moving cost.
    Optimal(f64),
    /// The least moving cost is above the cutoff.
    AboveCutoff,
    /// Some flows do not fit through the sites they can reach, or some site cannot be given its least load.
    Stuck,
    OutOfTime,
}

#[derive(Debug, Clone)]
pub struct Transport<'a> {
    pub(super) amounts: &'a [f64],
    pub(super) costs: Costs<'a>,
    /// The open sites. `sites` and `prices` run parallel to `nodes`.
    pub(super) nodes: Vec<Node>,
    pub(super) sites: Vec<usize>,
    pub(super) prices: Vec<f64>,
    pub(super) node_of_site: Vec<Option<usize>>,
    /// Flows that currently sit at no site.
    pub(super) homeless: Vec<Share>,
    /// After [`Routed::Stuck`]: flows that together exceed the sites they can reach.
    pub(super) stuck: Vec<usize>,
    /// After [`Routed::Stuck`]: a site that cannot be given its least load.
    pub(super) starved: Option<usize>,
    /// Closed nodes, kept for their allocations.
    pub(super) spare: Vec<Node>,
    pub(super) paths: Paths,
    pub(super) scratch: Vec<(f64, u32, u32)>,
    /// Effort not yet reported to a clock.
    pub(super) work: u64,
}

impl<'a> Transport<'a> {
    pub fn new(amounts: &'a [f64], costs: &'a [f64], sites: usize) -> Self {
        Self {
            amounts,
            costs: Costs { values: costs, sites },
            nodes: Vec::new(),
            sites: Vec::new(),
            prices: Vec::new(),
            node_of_site: vec![None; sites],
            homeless: (0..).zip(amounts).map(|(flow, &amount)| Share { flow, amount, unit_cost: 0.0 }).collect(),
            stuck: Vec::new(),
            starved: None,
            spare: Vec::new(),
            paths: Paths::default(),
            scratch: Vec::new(),
            work: 0,
        }
    }

    /// The Lagrangian value of the current prices, from running totals.
    pub fn running_bound(&self) -> f64 {
        let value = |(node, &price): (&Node, &f64)| {
            let wanted = node.load_cost.most_wanted(price);
            node.cost + price * (node.load - wanted) + node.load_cost.value(wanted)
        };
        self.nodes.iter().zip(&self.prices).map(value).sum()
    }

    /// The same value from the prices alone, which is valid whatever rounding did to the state.
    pub fn certified_bound(&self) -> f64 {
        let cheapest = |flow| {
            let row = self.costs.row(flow);
            self.sites.iter().zip(&self.prices).map(|(&site, price)| row[site] + price).fold(f64::INFINITY, f64::min)
        };
        let paid: f64 = (0..).zip(self.amounts).map(|(flow, amount)| amount * cheapest(flow)).sum();
        paid - self.nodes.iter().zip(&self.prices).map(|(node, &price)| node.load_cost.conjugate(price)).sum::<f64>()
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

    pub fn starved_site(&self) -> Option<usize> {
        self.starved
    }

    pub(crate) fn blocking_sites(&self) -> Vec<usize> {
        // A homeless flow reaches no open site at all.
        let trapped = if self.homeless.is_empty() { &self.paths.settled[..] } else { &[] };
        trapped.iter().map(|&node| self.sites[node]).collect()
    }

    pub fn stuck_flows(&self) -> &[usize] {
        &self.stuck
    }
}
