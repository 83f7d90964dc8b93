//! What a set of prices says of the cost of each choice in a node.

use crate::node::Node;
use crate::plant::Plant;
use crate::rounding::{add_down, add_up, mul_down, mul_up, sum_down, times_down};

/// A site's thresholds, by scenario and then level. Other levels have 0.
#[derive(Clone, Default)]
pub struct Thresholds {
    pub first_level: usize,
    pub levels: usize,
    pub values: Vec<f64>,
}

impl Thresholds {
    pub fn get(&self, scenario: usize, level: u16) -> f64 {
        let place = usize::from(level).checked_sub(self.first_level).filter(|&place| place < self.levels);
        place.map_or(0.0, |place| self.values[scenario * self.levels + place])
    }
}

/// Any values give a valid bound, if those of the limits are not negative.
#[derive(Default)]
pub struct Prices {
    pub flows: Vec<f64>,
    pub thresholds: Vec<Thresholds>,
    /// Per step of capacity.
    pub step: f64,
    /// 0 without a limit on sites.
    pub connection: f64,
    /// 0 without a budget.
    pub budget: f64,
    /// One for each of the node's quotas.
    pub quotas: Vec<f64>,
}

/// A level that a site may take.
#[derive(Clone, Copy)]
pub struct Pick {
    pub level: u16,
    pub steps: i64,
    pub connections: i64,
    /// By how much its reduced value exceeds the site's least. Each site has a pick with 0.
    pub loss: f64,
}

/// A plan costs at least `base`, plus its picks' losses, plus its spare steps and unused connections at their prices.
pub struct Relaxation {
    pub base: f64,
    /// By site.
    pub picks: Vec<Vec<Pick>>,
}

/// `None` if a site has no level left.
pub fn relax(plant: &Plant, node: &Node, prices: &Prices) -> Option<Relaxation> {
    let mut terms = vec![
        plant.worth(&prices.flows),
        times_down(prices.step, plant.steps_needed),
        times_down(prices.connection, -plant.max_connections.unwrap_or(0)),
        mul_down(prices.budget, -plant.budget.unwrap_or(0.0)),
    ];
    let mut for_opening = vec![0.0; plant.sites.len()];
    for (quota, &price) in node.quotas.iter().zip(&prices.quotas) {
        let signed = if quota.is_at_least { -price } else { price };
        terms.push(mul_down(-signed, quota.count as f64));
        quota.sites.iter().for_each(|&site| for_opening[site] = add_down(for_opening[site], signed));
    }

    let (mut picks, mut offers) = (Vec::with_capacity(plant.sites.len()), Vec::new());
    for (site, domain) in node.domains.iter().enumerate() {
        let levels = || domain.levels(&plant.sites[site]);
        let mut reduced: Vec<f64> = levels()
            .map(|(number, level)| {
                let building = add_down(level.cost, mul_down(prices.budget, level.cost));
                let limits =
                    add_down(times_down(prices.connection, level.connections), times_down(prices.step, -level.steps));
                if number == 0 { 0.0 } else { add_down(add_down(building, for_opening[site]), limits) }
            })
            .collect();
        for (index, scenario) in plant.scenarios.iter().enumerate().filter(|_| domain.may_open()) {
            let threshold = |number| prices.thresholds[site].get(index, number);
            let lowest = (domain.low..=domain.high).map(threshold).fold(f64::INFINITY, f64::min);
            let flows = || scenario.flows.clone();
            let costs = &plant.unit_costs[site][flows()];
            collect_offers(&plant.amounts[flows()], &prices.flows[flows()], costs, lowest, &mut offers);
            // A level that takes no load earns nothing, whatever its threshold.
            let loaded = reduced.iter_mut().zip(levels()).filter(|(_, (_, level))| level.loads.most > 0.0);
            for (value, (number, level)) in loaded {
                let threshold = threshold(number);
                let earned = add_up(level.loads.conjugate(scenario.queue, threshold), surplus(&offers, threshold));
                *value = add_down(*value, -earned);
            }
        }
        let least = reduced.iter().copied().reduce(f64::min)?;
        terms.push(least);
        let of_site = levels().zip(reduced).map(|((number, level), value)| Pick {
            level: number,
            steps: level.steps,
            connections: level.connections,
            loss: add_down(value, -least),
        });
        picks.push(of_site.collect());
    }
    Some(Relaxation { base: sum_down(terms), picks })
}

struct Offer {
    amount: f64,
    /// At least the flow's price less its unit cost.
    profit: f64,
}

/// Keeps every flow whose profit exceeds `lowest`: rounding cannot take such a difference below it.
fn collect_offers(amounts: &[f64], prices: &[f64], costs: &[f64], lowest: f64, offers: &mut Vec<Offer>) {
    const BLOCK: usize = 8;
    offers.clear();
    let pays = |price: f64, cost: f64| price - cost >= lowest;
    let mut collect = |flows: std::ops::Range<usize>| {
        let paying = flows.filter(|&flow| pays(prices[flow], costs[flow]));
        offers
            .extend(paying.map(|flow| Offer { amount: amounts[flow], profit: (prices[flow] - costs[flow]).next_up() }));
    };
    // Most blocks have no such flow, and the test for that is vectorised.
    for (block, (prices, costs)) in prices.as_chunks::<BLOCK>().0.iter().zip(costs.as_chunks::<BLOCK>().0).enumerate() {
        if (0..BLOCK).fold(false, |any, lane| any | pays(prices[lane], costs[lane])) {
            collect(block * BLOCK..(block + 1) * BLOCK);
        }
    }
    collect(amounts.len() / BLOCK * BLOCK..amounts.len());
}

/// At least the sum of amount x max(0, profit - threshold).
fn surplus(offers: &[Offer], threshold: f64) -> f64 {
    const RUN: usize = 64;
    // No term is negative, and each is rounded at most RUN + 2 times by half an epsilon, or else underflows.
    const ROUNDING: f64 = 1.0 + RUN as f64 * f64::EPSILON;
    offers.chunks(RUN).fold(0.0, |total, run| {
        let sum: f64 = run.iter().map(|offer| offer.amount * (offer.profit - threshold).max(0.0)).sum();
        add_up(total, mul_up(add_up(sum, f64::MIN_POSITIVE), ROUNDING))
    })
}
