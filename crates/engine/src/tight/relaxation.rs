//! The Lagrangian value at given prices: estimated quickly, or certified.

use super::blocks::Blocks;
use super::choices::Choices;
use super::cover::{Cover, LevelValues, Thoroughness};
use super::domain::Domain;
use super::kernels::{self, Lanes};
use super::prices::Prices;
use super::sites::{Care, Sites, Terms};
use crate::menu::Level;

/// Sites are solved if they miss opening by less than this share of how far the cover's optimum lies above its LP's.
const MARGIN_SHARE: f64 = 0.7;
/// As multiples of an estimate's tolerance: that of all knapsacks together, whose errors mostly cancel, and that of the cover.
const SITE_TOLERANCE: f64 = 5.0;
const COVER_TOLERANCE: f64 = 0.4;
/// Before certifying, which solves the cover again.
const ROUGH_COVER_TOLERANCE: f64 = 20.0;
const CERTIFYING_STATES: usize = 400;
/// Rounding in a certified value is below this share of the terms that make it up.
const ROUNDING: f64 = 1e-12;

#[derive(Debug, Clone)]
pub struct Relaxation<'a> {
    pub blocks: &'a Blocks<'a>,
    /// What it chooses from.
    pub choices: Choices,
    pub(super) sites: Sites<'a>,
    pub cover: Cover,
    /// By site: what the quotas charge for opening it.
    charges: Vec<f64>,
    /// How far the cover's optimum lay above its LP's, lately. A site that misses opening by less may yet be chosen.
    above_lp: f64,
    /// The part of the last certified value that no choice of levels changes.
    constant: f64,
    /// The subgradient of the last estimate: 1 less the shares served, by flow.
    pub(super) unserved: Vec<Lanes>,
    scratch: Vec<u32>,
}

impl<'a> Relaxation<'a> {
    pub fn new(blocks: &'a Blocks<'a>) -> Self {
        Self {
            blocks,
            choices: Choices::all(blocks.prepared),
            sites: Sites::new(blocks),
            cover: Cover::default(),
            charges: vec![0.0; blocks.prepared.site_count()],
            above_lp: 0.0,
            constant: 0.0,
            unserved: vec![Lanes::ZERO; blocks.amounts.len()],
            scratch: vec![0; blocks.amounts.len() + 1],
        }
    }

    /// The effort spent since the last call.
    pub(super) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.sites.effort.work) + std::mem::take(&mut self.cover.work)
    }

    pub(super) fn restrict(&mut self, choices: &Choices) {
        self.choices.clone_from(choices);
        self.charges.fill(0.0);
        self.sites.restrict(&choices.domains);
        self.cover.restrict(self.blocks.prepared, &choices.domains, self.blocks.prepared.max_sites);
    }

    /// Whether the lists hold every pair that is profitable at these prices.
    pub(super) fn lists_suffice(&self, prices: &Prices) -> bool {
        self.sites.lists.suffice(&prices.flows, self.sites.contenders.iter().map(|contender| contender.site))
    }

    /// The value at prices below the ceilings, to about `tolerance`, or at least `goal`. It guides the search and proves nothing.
    pub(super) fn estimate(&mut self, prices: &Prices, care: Care, tolerance: f64, goal: f64) -> f64 {
        let (blocks, unit) = (self.blocks, self.blocks.value_unit());
        let (allowance, _) = prices.charge(blocks, &self.choices.quotas, &mut self.charges);
        let knapsacks = self.sites.serving.max(1) * blocks.scenarios.len();
        let terms = Terms {
            flows: &prices.flows,
            building: 1.0 + prices.budget,
            charges: &self.charges,
            capacity: self.cover.price,
            connection: self.cover.connection_price,
            margin: MARGIN_SHARE * self.above_lp + tolerance,
            care,
            tolerance: (SITE_TOLERANCE * tolerance / unit / knapsacks as f64) as f32,
        };
        self.sites.value_all(&terms);
        let constant = kernels::revenue(&prices.flows, &blocks.exact_amounts) * unit - allowance;
        let values = LevelValues { values: &self.sites.values, starts: &blocks.level_starts };
        let share = if matches!(care, Care::Close { .. }) { ROUGH_COVER_TOLERANCE } else { COVER_TOLERANCE };
        let thoroughness = Thoroughness { enough: goal - constant, ..Thoroughness::within(share * tolerance) };
        let chosen = self.cover.minimise(values, thoroughness);
        if chosen.is_infinite() {
            return chosen;
        }
        let weight = if care == Care::Quick { 0.2 } else { 1.0 };
        self.above_lp += weight * (chosen - self.cover.lp_value - self.above_lp);
        self.sites.serve_all(&terms, &self.cover.levels, &mut self.unserved);
        self.sites.effort.work += 8 * self.unserved.len() as u64;
        constant + chosen
    }

    /// A valid lower bound for every plan among the choices, without the base cost.
    ///
    /// It reads all pairs, not the lists. It takes the thresholds of the last estimate, which
    /// affect its strength only: for any t >= 0, profit is at most t c plus the surplus over t. With a load cost, that
    /// holds for any t at all, with g*(t) for t c.
    pub(super) fn certify(&mut self, prices: &Prices, tolerance: f64, goal: f64) -> f64 {
        let (blocks, unit) = (self.blocks, self.blocks.value_unit());
        let revenue = kernels::revenue(&prices.flows, &blocks.exact_amounts) * unit;
        let (allowance, mut magnitude) = prices.charge(blocks, &self.choices.quotas, &mut self.charges);
        magnitude += if blocks.has_least_loads {
            let sizes: Vec<_> = prices.flows.iter().map(|price| price.abs()).collect();
            kernels::revenue(&sizes, &blocks.exact_amounts) * unit
        } else {
            revenue
        };
        for index in 0..self.sites.contenders.len() {
            self.certify_site(index, prices);
        }
        let chosen = self.cover.minimise(
            LevelValues { values: &self.sites.values, starts: &blocks.level_starts },
            Thoroughness {
                enough: goal - revenue + allowance,
                states: CERTIFYING_STATES,
                ..Thoroughness::within(tolerance)
            },
        );
        let Cover { lp_value, price, connection_price, ref levels, .. } = self.cover;
        magnitude += lp_value.abs() + price * blocks.prepared.demand;
        magnitude += connection_price.abs() * (1 + blocks.prepared.connections_of(levels)) as f64;
        self.constant = revenue - allowance - ROUNDING * magnitude;
        if chosen.is_finite() { self.constant + chosen } else { chosen }
    }

    /// Sets a contender's values to no more than the true ones.
    fn certify_site(&mut self, index: usize, prices: &Prices) {
        let (blocks, unit) = (self.blocks, self.blocks.value_unit());
        let (site, levels) = (self.sites.contenders[index].site, self.sites.contenders[index].levels.clone());
        let (menu, start) = (&blocks.prepared.menus[site], blocks.level_starts[site]);
        let mut values = std::mem::take(&mut self.sites.values);
        for level in levels.clone() {
            values[start + level] = menu.cost[level] * (1.0 + prices.budget) + self.charges[site];
        }
        let mut work = 0;
        for (scenario, range) in blocks.scenarios.iter().enumerate() {
            let (costs, flow_prices) = (&blocks.site_costs(site)[range.clone()], &prices.flows[range.clone()]);
            let amounts = &blocks.exact_amounts[range.clone()];
            let threshold_of = |level: usize| self.threshold(site, scenario, level);
            let lowest = levels.clone().map(threshold_of).fold(f32::INFINITY, f32::min);
            let mut scratch = std::mem::take(&mut self.scratch);
            let count = kernels::profitable(costs, flow_prices, lowest, &mut scratch);
            let (mut known, mut surplus) = (f64::NAN, 0.0);
            for level in levels.clone() {
                let threshold = f64::from(self.threshold(site, scenario, level));
                if threshold != known {
                    known = threshold;
                    surplus = kernels::exact_surplus(&scratch[..count], costs, flow_prices, amounts, threshold);
                    work += 3 * count;
                }
                // The margin covers rounding, and the trace of overload that routing tolerates.
                values[start + level] -= match self.sites.load_costs(site, scenario).get(level) {
                    None => (surplus * unit + threshold * blocks.price_unit * menu.capacity[level]) * (1.0 + ROUNDING),
                    Some(cost) => {
                        let terms = surplus + threshold.abs() * cost.most_wanted(threshold);
                        (surplus + cost.conjugate(threshold) + 2.0 * ROUNDING * terms) * unit
                    }
                };
            }
            self.scratch = scratch;
            work += range.len();
        }
        self.sites.values = values;
        self.sites.effort.work += work as u64;
    }

    fn threshold(&self, site: usize, scenario: usize, level: usize) -> f32 {
        self.sites.sizes(site, scenario)[level].threshold
    }

    /// After certifying: for each level of a site, a valid bound on the plans that use it.
    pub fn level_bounds(&self, site: usize, domain: Domain) -> impl Fn(Level) -> f64 {
        let (start, Cover { price, connection_price, lp_value, .. }) = (self.blocks.level_starts[site], &self.cover);
        let reduced = move |level: Level| {
            let (key, size) = (start + level as usize, &self.blocks.levels[start + level as usize]);
            self.sites.values[key] - price * size.capacity + connection_price * size.connections
        };
        let least = domain.levels().map(reduced).fold(f64::INFINITY, f64::min);
        move |level| self.constant + lp_value + (reduced(level) - least) * (1.0 - ROUNDING)
    }

    /// The price of capacity at a site in the last estimate: a good start for routing.
    pub fn site_price(&self, scenario: usize, site: usize, level: Level) -> f64 {
        f64::from(self.threshold(site, scenario, level as usize)) * self.blocks.price_unit
    }
}
