//! The Lagrangian value at given prices: estimated quickly, or certified.

use super::blocks::Blocks;
use super::certain_values::{CertainValues, ROUNDING};
use super::choices::Choices;
use super::cover::{Cover, LevelValues, Thoroughness};
use super::domain::Domain;
use super::kernels::{self, Lanes};
use super::prices::Prices;
use super::sites::Sites;
use super::terms::{Care, Terms};
use crate::menu::Level;

/// Sites are solved if they miss opening by less than this share of how far the cover's optimum lies above its LP's.
const MARGIN_SHARE: f64 = 0.7;
/// As multiples of an estimate's tolerance: that of all knapsacks together, whose errors mostly cancel, and that of the cover.
const SITE_TOLERANCE: f64 = 5.0;
const COVER_TOLERANCE: f64 = 0.6;
/// Before certifying, which solves the cover again.
const ROUGH_COVER_TOLERANCE: f64 = 20.0;
const CERTIFYING_STATES: usize = 400;
/// An estimate's cover keeps this many states, divided by the mean number of levels of a site.
const ESTIMATING_EFFORT: usize = 200;
const MIN_STATES: usize = 20;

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
    estimating_states: usize,
    /// The part of the last certified value that no choice of levels changes.
    constant: f64,
    /// The subgradient of the last estimate: 1 less the shares served, by flow.
    pub(super) unserved: Vec<Lanes>,
    certain: CertainValues,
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
            estimating_states: (ESTIMATING_EFFORT * blocks.prepared.site_count() / blocks.level_count())
                .max(MIN_STATES),
            constant: 0.0,
            unserved: vec![Lanes::ZERO; blocks.amounts.len()],
            certain: CertainValues::new(blocks),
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
        let thoroughness = Thoroughness {
            enough: goal - constant,
            states: prices.cover_states(self.estimating_states),
            ..Thoroughness::within(share * tolerance)
        };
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
        self.sites.effort.work += self.certain.compute(blocks, &self.sites, prices, &self.charges);
        let chosen = self.cover.minimise(
            LevelValues { values: &self.certain.values, starts: &blocks.level_starts },
            Thoroughness {
                enough: goal - revenue + allowance,
                states: prices.cover_states(CERTIFYING_STATES),
                ..Thoroughness::within(tolerance)
            },
        );
        magnitude += self.cover.magnitude(blocks.prepared);
        self.constant = revenue - allowance - ROUNDING * magnitude;
        if chosen.is_finite() { self.constant + chosen } else { chosen }
    }

    /// After certifying: for each level of a site, a valid bound on the plans that use it.
    pub fn level_bounds(&self, site: usize, domain: Domain) -> impl Fn(Level) -> f64 {
        let (start, Cover { price, connection_price, lp_value, .. }) = (self.blocks.level_starts[site], &self.cover);
        let reduced = move |level: Level| {
            let (key, size) = (start + level as usize, &self.blocks.levels[start + level as usize]);
            self.certain.values[key] - price * size.capacity + connection_price * size.connections
        };
        let least = domain.levels().map(reduced).fold(f64::INFINITY, f64::min);
        move |level| self.constant + lp_value + (reduced(level) - least) * (1.0 - ROUNDING)
    }

    /// The price of capacity at a site in the last estimate: a good start for routing.
    pub fn site_price(&self, scenario: usize, site: usize, level: Level) -> f64 {
        f64::from(self.sites.sizes(site, scenario)[level as usize].threshold) * self.blocks.price_unit
    }
}
