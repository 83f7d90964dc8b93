//! The Lagrangian for flows that may be split. An estimate is quick, in `f32`, and proves nothing.
//! Only [`SplitAscent::certify`], in `f64` over all pairs, gives a bound.

use super::blocks::Blocks;
use super::certain_values::{CertainValues, ROUNDING};
use super::choices::Choices;
use super::cover::{Cover, LevelValues, Thoroughness};
use super::domain::Domain;
use super::kernels::{self, Lanes};
use super::lagrangian::Lagrangian;
use super::prices::Prices;
use super::shortlists::Wear;
use super::sites::Sites;
use super::terms::{Care, Terms};
use super::volume::Ascent;
use crate::clock::Clock;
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
/// The error allowed in certifying, as a share of the distance to the cutoff.
const CERTIFY_TOLERANCE: f64 = 0.01;
/// Reduced costs rule out few levels while the cutoff is further off than this share of it.
const FIXING_DISTANCE: f64 = 0.03;
/// Prices cannot leave the range that the shortlists cover, so those are renewed at the first of these limits.
const STEPS_PER_SHORTLIST: usize = 60;
const BLOCKED_STEPS_PER_SHORTLIST: f64 = 0.7;
/// Lists that last fewer steps than this were too narrow.
const WORTHWHILE_STEPS: usize = 25;

pub type SplitAscent<'a> = Ascent<SplitLagrangian<'a>>;

/// The steps taken on the current shortlists, and how many steps' worth of slope their ceilings blocked.
#[derive(Debug, Clone, Copy, Default)]
struct ListUse {
    steps: usize,
    blocked: f64,
}

#[derive(Debug, Clone)]
pub struct SplitLagrangian<'a> {
    pub blocks: &'a Blocks<'a>,
    /// What it chooses from.
    pub choices: Choices,
    sites: Sites<'a>,
    list_use: ListUse,
    pub cover: Cover,
    /// By site and level: what the quotas charge for it.
    charges: Vec<f64>,
    /// How far the cover's optimum lay above its LP's, lately. A site that misses opening by less may yet be chosen.
    above_lp: f64,
    estimating_states: usize,
    /// The part of the last certified value that no choice of levels changes.
    constant: f64,
    /// The subgradient of the last estimate: 1 less the shares served, by flow.
    unserved: Vec<Lanes>,
    certain: CertainValues,
}

impl<'a> SplitLagrangian<'a> {
    pub fn new(blocks: &'a Blocks<'a>) -> Self {
        Self {
            blocks,
            choices: Choices::all(blocks.prepared),
            sites: Sites::new(blocks),
            list_use: ListUse::default(),
            cover: Cover::default(),
            charges: vec![0.0; blocks.level_count()],
            above_lp: 0.0,
            estimating_states: (ESTIMATING_EFFORT * blocks.prepared.site_count() / blocks.level_count())
                .max(MIN_STATES),
            constant: 0.0,
            unserved: vec![Lanes::ZERO; blocks.amounts.len()],
            certain: CertainValues::new(blocks),
        }
    }

    /// Renews the lists unless they hold every pair that is profitable at these prices.
    fn ensure_lists(&mut self, prices: &Prices) {
        if !self.sites.lists.suffice(&prices.flows, self.sites.contenders.iter().map(|contender| contender.site)) {
            self.renew_lists(prices);
        }
    }

    fn renew_lists(&mut self, prices: &Prices) {
        self.sites.renew_lists(&prices.flows);
        self.list_use = ListUse::default();
    }

    /// A valid lower bound for every plan among the choices, without the base cost.
    fn certify(&mut self, prices: &Prices, tolerance: f64, goal: f64) -> f64 {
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

impl Lagrangian for SplitLagrangian<'_> {
    fn blocks(&self) -> &Blocks<'_> {
        self.blocks
    }

    fn choices(&self) -> &Choices {
        &self.choices
    }

    fn restrict(&mut self, choices: &Choices, prices: &Prices) {
        self.choices.clone_from(choices);
        self.charges.fill(0.0);
        self.sites.restrict(&choices.domains);
        self.cover.restrict(self.blocks.prepared, &choices.domains, self.blocks.prepared.max_sites);
        self.ensure_lists(prices);
    }

    fn prepare_step(&mut self, centre: &Prices, blocked: f64) {
        self.list_use.blocked += blocked;
        let blocked = self.list_use.blocked > BLOCKED_STEPS_PER_SHORTLIST;
        let cramped = self.sites.thresholds_outgrew_lists();
        if self.list_use.steps >= STEPS_PER_SHORTLIST || blocked || cramped {
            let early = self.list_use.steps < WORTHWHILE_STEPS;
            self.sites
                .lists
                .adapt(Wear { prices_outgrew_them: early && blocked, thresholds_outgrew_them: early && cramped });
            self.renew_lists(centre);
        }
        self.list_use.steps += 1;
    }

    fn ceilings(&self) -> &[Lanes] {
        &self.sites.lists.ceilings
    }

    fn estimate(&mut self, prices: &Prices, care: Care, tolerance: f64, goal: f64) -> f64 {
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

    fn levels(&self) -> &[Level] {
        &self.cover.levels
    }

    fn unserved(&self) -> &[Lanes] {
        &self.unserved
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.sites.effort.work) + std::mem::take(&mut self.cover.work)
    }
}

impl SplitAscent<'_> {
    /// What serving a unit of the flow earns at the best prices, with its part of the price of covering the total flow.
    pub fn worth_of(&self, flow: usize) -> f64 {
        let blocks = self.lagrangian.blocks;
        self.prices.of_flow(blocks, flow) + self.lagrangian.cover.price / blocks.prepared.scenarios.len() as f64
    }

    /// A valid bound at the best prices, for the choices of the last restart. Leaves the relaxation at those prices.
    pub fn certify(&mut self, cutoff: f64, clock: &Clock) -> f64 {
        let tolerance = if self.value.is_finite() {
            CERTIFY_TOLERANCE * (cutoff - self.value).abs().min(self.distance(cutoff))
        } else {
            0.0
        };
        self.lagrangian.ensure_lists(&self.prices);
        // The levels that reduced costs might just rule out need their own thresholds. Far from the cutoff there are none.
        let room = (cutoff - self.value).max(0.0);
        let within = tolerance + if room < FIXING_DISTANCE * cutoff.abs() { room } else { 0.0 };
        self.lagrangian.estimate(&self.prices, Care::Close { within }, tolerance, cutoff);
        let bound = self.lagrangian.certify(&self.prices, tolerance, cutoff + 1e-9 * cutoff.abs());
        // The estimates may have been too high, if they took a site for far from opening.
        self.value = bound;
        clock.spend(self.lagrangian.take_work());
        bound
    }
}
