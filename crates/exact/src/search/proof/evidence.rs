//! What one thread has proved since its last turn.

use conloc_engine::{Domain, Level, Routing, SplitAscent};

use super::step::{CertifiedPrices, Step};
use crate::search::tree::Divide;

/// Prices are rounded so coarsely that their errors, all in one direction, would add up to this share of the requested gap.
/// They mostly cancel, and a price then takes about a byte.
const GRID_SHARE: f64 = 0.05;
const FINE_GRID_SHARE: f64 = 1e-4;

#[derive(Debug, Clone, Default)]
pub(in crate::search) struct Evidence {
    pub steps: Vec<Step>,
    /// Threads number their nodes in turn, and the root is 0.
    last_id: u64,
    stride: u64,
    grid: f64,
    rounds_finely: bool,
}

impl Evidence {
    pub fn new(thread: usize, threads: usize) -> Self {
        Self { last_id: thread as u64, stride: threads as u64, ..Self::default() }
    }

    /// Returns the children's numbers.
    pub fn split(&mut self, node: u64, divide: &Divide) -> [u64; 2] {
        let children = [self.last_id + self.stride, self.last_id + 2 * self.stride];
        self.last_id = children[1];
        self.steps.push(Step::Split { node, children, divide: divide.clone() });
        children
    }

    pub fn close(&mut self, node: u64) {
        self.steps.push(Step::Close { node });
    }

    pub fn round_finely_once(&mut self) {
        self.rounds_finely = true;
    }

    /// To be called before the ascent is certified, so that the prices written are exactly those that it certifies.
    pub fn round_prices(&mut self, ascent: &mut SplitAscent, gap: f64) {
        let blocks = ascent.lagrangian.blocks;
        let share = if std::mem::take(&mut self.rounds_finely) { FINE_GRID_SHARE } else { GRID_SHARE };
        let cost = blocks.prepared.base_cost + if ascent.value.is_finite() { ascent.value.max(0.0) } else { 0.0 };
        self.grid =
            ascent.prices.round_to_grid(blocks, share * gap * cost / blocks.prepared.amounts.iter().sum::<f64>());
    }

    /// The ascent has certified `bound` for the node, whose domains are now `domains`.
    pub fn certified(&mut self, node: u64, ascent: &SplitAscent, bound: f64, domains: &[Domain]) {
        let (lagrangian, prices) = (&ascent.lagrangian, &ascent.prices);
        let (blocks, prepared) = (lagrangian.blocks, lagrangian.blocks.prepared);
        let before = lagrangian.choices.domains.iter().copied().enumerate();
        let contenders: Vec<_> = before.clone().filter(|(_, domain)| domain.may_open()).collect();
        let mut thresholds = Vec::new();
        for &(site, domain) in &contenders {
            for scenario in 0..prepared.scenarios.len() {
                let threshold = |level: Level| (lagrangian.site_price(scenario, site, level) / self.grid) as f32;
                thresholds.extend(domain.open_levels().map(threshold));
            }
        }
        let prices = CertifiedPrices {
            claim: prepared.base_cost + bound,
            grid: self.grid,
            flows: (0..prepared.amounts.len()).map(|flow| (prices.of_flow(blocks, flow) / self.grid) as i64).collect(),
            capacity: lagrangian.cover.price,
            connection: lagrangian.cover.connection_price,
            budget: prices.budget,
            quotas: prices.quotas.clone(),
            contenders,
            thresholds,
            narrowed: before
                .filter(|&(site, old)| domains[site] != old)
                .map(|(site, _)| (site, domains[site]))
                .collect(),
        };
        self.steps.push(Step::Prices { node, prices: Box::new(prices) });
    }

    /// The node's only choice has been routed.
    pub fn routed(&mut self, node: u64, routing: &Routing, levels: &[Level]) {
        let prices_of =
            |site: usize| (site, routing.transports.iter().map(|transport| transport.price(site)).collect());
        let prices = (0..levels.len()).filter(|&site| levels[site] > 0).map(prices_of).collect();
        self.steps.push(Step::Routed { node, prices });
    }

    /// The node's only choice cannot be routed.
    pub fn blocked(&mut self, node: u64, routing: &Routing) {
        let (scenario, mut sites) = routing.blocking_sites();
        sites.sort_unstable();
        self.steps.push(Step::Blocked { node, scenario, starved: routing.starved_site().is_some(), sites });
    }
}
