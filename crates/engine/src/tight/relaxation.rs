//! The Lagrangian value at given prices: estimated quickly, or certified.

use super::blocks::{Blocks, MAX_PRICE};
use super::cover::{Cover, LevelValues};
use super::domain::Domain;
use super::kernels::{self, LANES, Lanes, vectorised};
use super::knapsack::{Knapsack, Market};
use crate::menu::{Level, Menu};
use crate::per_rule::{PerRule, Rule};

/// A shortlist covers prices up to this factor higher, plus this share of the mean price.
const REACH_FACTOR: f32 = 1.07;
const REACH_MARGIN: f32 = 0.035;
/// A site that misses opening by this share of its cost gets no further probes.
const CLOSED_MARGIN: f64 = 0.02;

/// Rounding in a certified value is below this share of the terms that make it up.
const ROUNDING: f64 = 1e-12;

/// The multipliers: lambda for each flow, and one price for each rule.
#[derive(Debug, Clone)]
pub struct Prices {
    pub(super) flows: Vec<Lanes>,
    /// Per open site, and per unit of money spent on building.
    pub(super) rules: PerRule,
}

impl Prices {
    pub fn initial(blocks: &Blocks) -> Self {
        Self { flows: blocks.first_prices.clone(), rules: PerRule::default() }
    }

    /// A level's cost, with the price of what it uses up of each rule.
    fn building(&self, menu: &Menu, level: usize) -> f64 {
        menu.cost[level] * (1.0 + self.rules.budget) + self.rules.max_sites * menu.connections[level] as f64
    }

    /// Per unit of the flow, in money.
    pub fn of_flow(&self, blocks: &Blocks, flow: usize) -> f64 {
        let position = blocks.positions[flow];
        f64::from(self.flows[position / LANES].0[position % LANES]) * blocks.price_unit
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.flows[..])
    }
}

#[derive(Debug, Clone)]
pub struct Relaxation<'a> {
    pub blocks: &'a Blocks<'a>,
    /// Site-major, one per scenario.
    knapsacks: Vec<Knapsack>,
    listed_blocks: Vec<u32>,
    listed_costs: Vec<Lanes>,
    /// Up to these prices, no pair outside the lists is profitable.
    pub(super) ceilings: Vec<Lanes>,
    reach: Vec<Lanes>,
    /// The reach of a site with a least load, which may have to take any flow, at a loss.
    full_reach: Vec<Lanes>,
    scratch: Vec<u32>,
    /// By site: the open level that looked best last time.
    favourites: Vec<Level>,
    /// By site and level: cost less profit.
    values: Vec<f64>,
    pub cover: Cover,
    /// The part of the last certified value that no choice of levels changes.
    constant: f64,
    /// The subgradient of the last estimate: 1 less the shares served, by flow.
    pub(super) unserved: Vec<Lanes>,
    work: u64,
}

vectorised! {
    fn widen(prices: &[Lanes], factor: f32, margin: f32, reach: &mut [Lanes]) {
        for (reach, &price) in reach.iter_mut().zip(prices) {
            *reach = price * Lanes::splat(factor) + Lanes::splat(margin);
        }
    }
}

impl<'a> Relaxation<'a> {
    pub fn new(blocks: &'a Blocks<'a>) -> Self {
        let mut knapsacks = Vec::new();
        for (site, menu) in blocks.prepared.menus.iter().enumerate() {
            for scenario in 0..blocks.scenarios.len() {
                let mut knapsack =
                    Knapsack::new(menu.capacity.iter().map(|capacity| (capacity / blocks.amount_unit) as f32));
                if !menu.is_plain() {
                    let load_costs = (0..=menu.highest()).map(|level| blocks.prepared.load_cost(scenario, site, level));
                    knapsack.load_costs =
                        load_costs.map(|cost| cost.in_units(blocks.amount_unit, blocks.value_unit())).collect();
                }
                knapsacks.push(knapsack);
            }
        }
        let lanes = vec![Lanes::ZERO; blocks.amounts.len()];
        Self {
            blocks,
            knapsacks,
            listed_blocks: Vec::new(),
            listed_costs: Vec::new(),
            ceilings: lanes.clone(),
            reach: lanes.clone(),
            full_reach: vec![Lanes::splat(f32::MAX); if blocks.has_least_loads { lanes.len() } else { 0 }],
            scratch: vec![0; lanes.len() + 1],
            favourites: vec![1; blocks.prepared.site_count()],
            values: vec![0.0; blocks.level_count()],
            cover: Cover::default(),
            constant: 0.0,
            unserved: lanes,
            work: 0,
        }
    }

    /// The effort spent since the last call.
    pub(super) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + std::mem::take(&mut self.cover.work)
    }

    /// Lists, for each site, the blocks that prices near these can make profitable.
    pub(super) fn shortlist(&mut self, prices: &Prices, domains: &[Domain]) {
        let blocks = self.blocks;
        let mean_price = kernels::revenue(&prices.flows, &blocks.exact_amounts) * blocks.amount_unit
            / (blocks.prepared.demand * blocks.scenarios.len() as f64);
        widen(&prices.flows, REACH_FACTOR, REACH_MARGIN * (mean_price as f32).max(0.5), &mut self.reach);
        self.ceilings.fill(Lanes::splat(MAX_PRICE));
        self.listed_blocks.clear();
        self.listed_costs.clear();
        for (site, _) in domains.iter().enumerate().filter(|(_, domain)| domain.may_open()) {
            let costs = blocks.site_costs(site);
            let has_least_load = blocks.has_least_loads && blocks.prepared.menus[site].least_load() > 0.0;
            let reach = if has_least_load { &self.full_reach } else { &self.reach };
            for (knapsack, range) in self.knapsacks[site * blocks.scenarios.len()..].iter_mut().zip(&blocks.scenarios) {
                let (reach, ceilings) = (&reach[range.clone()], &mut self.ceilings[range.clone()]);
                let count =
                    kernels::shortlist(&costs[range.clone()], reach, range.start as u32, ceilings, &mut self.scratch);
                knapsack.list = self.listed_blocks.len()..self.listed_blocks.len() + count;
                self.listed_blocks.extend(&self.scratch[..count]);
                self.listed_costs.extend(self.scratch[..count].iter().map(|&block| costs[block as usize]));
            }
            self.work += 2 * costs.len() as u64;
        }
    }

    /// Whether the lists hold every pair that is profitable at these prices.
    pub(super) fn lists_cover(&self, prices: &Prices) -> bool {
        !prices.flows.iter().zip(&self.ceilings).any(|(price, &ceiling)| price.any_above(ceiling))
    }

    /// What the rules' prices take off the value.
    fn rule_allowance(&self, prices: &Prices) -> f64 {
        let limits = self.blocks.prepared.rule_limits();
        Rule::ALL
            .into_iter()
            .filter(|&rule| prices.rules[rule] > 0.0)
            .map(|rule| prices.rules[rule] * limits[rule])
            .sum()
    }

    /// The value at prices below the ceilings, to about `tolerance`. It guides the search and proves nothing.
    pub(super) fn estimate(&mut self, prices: &Prices, domains: &[Domain], tolerance: f64) -> f64 {
        let blocks = self.blocks;
        let (scenarios, unit) = (blocks.scenarios.len(), blocks.value_unit());
        let market = Market {
            blocks: &self.listed_blocks,
            costs: &self.listed_costs,
            prices: &prices.flows,
            amounts: &blocks.amounts,
        };
        let open = self.cover.levels.iter().filter(|&&level| level > 0).count().max(1);
        let site_tolerance = (tolerance / unit / (open * scenarios) as f64) as f32;
        let capacity_price = self.cover.price;
        for (site, domain) in domains.iter().enumerate().filter(|(_, domain)| domain.may_open()) {
            let (menu, levels) = (&blocks.prepared.menus[site], domain.low as usize..domain.high as usize + 1);
            let (knapsacks, values) =
                (&mut self.knapsacks[site * scenarios..][..scenarios], &mut self.values[blocks.level_starts[site]..]);
            let mut favourite = self.favourites[site].clamp(domain.low, domain.high) as usize;
            knapsacks.iter_mut().for_each(|knapsack| knapsack.restart(&market, levels.clone(), favourite));
            // Values only rise with more probes, so only the level that looks best needs them.
            loop {
                let mut least = f64::INFINITY;
                for level in levels.clone() {
                    let profit: f32 = knapsacks.iter().map(|knapsack| knapsack.sizes[level].profit).sum();
                    values[level] = prices.building(menu, level) - f64::from(profit) * unit;
                    if values[level] - capacity_price * menu.capacity[level] < least {
                        (favourite, least) = (level, values[level] - capacity_price * menu.capacity[level]);
                    }
                }
                let stays_closed = domain.may_close && least > CLOSED_MARGIN * menu.cost[favourite];
                let refine =
                    |knapsack: &mut Knapsack| knapsack.refine(&market, levels.clone(), favourite, site_tolerance);
                if stays_closed || knapsacks.iter_mut().map(refine).filter(|&probed| probed).count() == 0 {
                    break;
                }
            }
            self.favourites[site] = favourite as Level;
        }
        let chosen = self.cover.solve(
            blocks.prepared,
            domains,
            LevelValues { values: &self.values, starts: &blocks.level_starts },
            tolerance,
        );

        self.unserved.fill(Lanes::splat(1.0));
        for (site, domain) in domains.iter().enumerate().filter(|(_, domain)| domain.may_open()) {
            let level = self.cover.levels[site] as usize;
            for knapsack in &mut self.knapsacks[site * scenarios..][..scenarios] {
                if level > 0 {
                    while level != self.favourites[site] as usize
                        && knapsack.refine(
                            &market,
                            domain.low as usize..domain.high as usize + 1,
                            level,
                            site_tolerance,
                        )
                    {}
                    knapsack.serve(&market, level, &mut self.unserved);
                    self.work += knapsack.list.len() as u64;
                }
                self.work += knapsack.work();
            }
        }
        self.work += 8 * self.unserved.len() as u64;
        kernels::revenue(&prices.flows, &blocks.exact_amounts) * unit + chosen - self.rule_allowance(prices)
    }

    /// A valid lower bound for every plan within `domains`, without the base cost.
    ///
    /// It reads all pairs, not the lists. It takes the thresholds of the last estimate, which
    /// affect its strength only: for any t >= 0, profit is at most t c plus the surplus over t. With a load cost, that
    /// holds for any t at all, with g*(t) for t c.
    pub fn certify(&mut self, prices: &Prices, domains: &[Domain], tolerance: f64) -> f64 {
        let blocks = self.blocks;
        let (scenarios, unit) = (blocks.scenarios.len(), blocks.value_unit());
        let (revenue, allowance) =
            (kernels::revenue(&prices.flows, &blocks.exact_amounts) * unit, self.rule_allowance(prices));
        let mut magnitude = revenue + allowance.abs();
        if blocks.has_least_loads {
            let sizes: Vec<_> = prices.flows.iter().map(|price| price.abs()).collect();
            magnitude = kernels::revenue(&sizes, &blocks.exact_amounts) * unit + allowance.abs();
        }
        for (site, domain) in domains.iter().enumerate().filter(|(_, domain)| domain.may_open()) {
            let (menu, values) = (&blocks.prepared.menus[site], &mut self.values[blocks.level_starts[site]..]);
            let levels = domain.low as usize..domain.high as usize + 1;
            for level in levels.clone() {
                values[level] = prices.building(menu, level);
            }
            for (knapsack, range) in self.knapsacks[site * scenarios..].iter().zip(&blocks.scenarios) {
                let (costs, flow_prices) = (&blocks.site_costs(site)[range.clone()], &prices.flows[range.clone()]);
                let lowest =
                    knapsack.sizes[levels.clone()].iter().map(|size| size.threshold).fold(f32::INFINITY, f32::min);
                let count = kernels::profitable(costs, flow_prices, lowest, &mut self.scratch);
                let (mut known, mut surplus) = (-1.0, 0.0);
                for level in levels.clone() {
                    let threshold = f64::from(knapsack.sizes[level].threshold);
                    if threshold != known {
                        known = threshold;
                        surplus = kernels::exact_surplus(
                            &self.scratch[..count],
                            costs,
                            flow_prices,
                            &blocks.exact_amounts[range.clone()],
                            threshold,
                        );
                        self.work += 3 * count as u64;
                    }
                    // The margin covers rounding, and the trace of overload that routing tolerates.
                    values[level] -= match knapsack.load_costs.get(level) {
                        None => {
                            (surplus * unit + threshold * blocks.price_unit * menu.capacity[level]) * (1.0 + ROUNDING)
                        }
                        Some(cost) => {
                            let terms = surplus + threshold.abs() * cost.most_wanted(threshold);
                            (surplus + cost.conjugate(threshold) + 2.0 * ROUNDING * terms) * unit
                        }
                    };
                }
                self.work += range.len() as u64;
            }
        }
        let chosen = self.cover.solve(
            blocks.prepared,
            domains,
            LevelValues { values: &self.values, starts: &blocks.level_starts },
            tolerance,
        );
        magnitude += self.cover.lp_value.abs() + self.cover.price * blocks.prepared.demand;
        self.constant = revenue - allowance - ROUNDING * magnitude;
        if chosen.is_finite() { self.constant + chosen } else { chosen }
    }

    /// After [`certify`](Self::certify): for each level of a site, a valid bound on the plans that use it.
    pub fn level_bounds(&self, site: usize, domain: Domain) -> impl Fn(Level) -> f64 {
        let (values, menu) = (&self.values[self.blocks.level_starts[site]..], &self.blocks.prepared.menus[site]);
        let reduced = move |level: Level| values[level as usize] - self.cover.price * menu.capacity[level as usize];
        let least = domain.levels().map(reduced).fold(f64::INFINITY, f64::min);
        move |level| self.constant + self.cover.lp_value + (reduced(level) - least) * (1.0 - ROUNDING)
    }

    /// The price of capacity at a site in the last estimate: a good start for routing.
    pub fn site_price(&self, scenario: usize, site: usize, level: Level) -> f64 {
        let threshold = self.knapsacks[site * self.blocks.scenarios.len() + scenario].sizes[level as usize].threshold;
        f64::from(threshold) * self.blocks.price_unit
    }
}
