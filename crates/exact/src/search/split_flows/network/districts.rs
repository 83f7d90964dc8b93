//! Searching a large network district by district, with prices in place of everything beyond the border.
//!
//! Each flow has a price, which a district earns for what it serves of that flow, and it serves none more than once.
//! A plan serves each flow exactly once, so it costs the flows' prices less the districts' profits. With each district's
//! greatest profit that is a bound, whatever the prices and the borders. A limit on sites and a budget have prices too.

use conloc_engine::{Level, Prepared, Solution, SplitAscent, scatter};

use super::borders::border_prices;
use super::bundle::{Bundle, Offer};
use super::district::District;
use super::open_sites;
use super::partition::Partition;
use crate::search::context::Context;

/// A district gets this work per flow-site pair at first. That doubles whenever searches that are cut short cost the
/// bound more than this share of the gap, and this many times what a step gains.
const FIRST_EFFORT: u64 = 1000;
const UNPROVED_SHARE: f64 = 0.15;
const UNPROVED_STEPS: f64 = 4.0;
/// The first step aims to close this share of the gap, and steps end once they close less than the second.
const FIRST_PACE: f64 = 0.2;
const LEAST_GAIN: f64 = 0.01;
/// A step that gains this share of its promise makes the next longer by a factor, and one that loses makes it shorter.
const GOOD_STEP: f64 = 0.2;
const AFTER_GOOD_STEP: f64 = 2.5;
const AFTER_LOSS: f64 = 0.7;
/// The weight of a step's gain in the usual one.
const GAIN_WEIGHT: f64 = 0.4;
/// In a step, one site too many weighs as much as if this share of its flows were served twice.
const LIMIT_WEIGHT: f64 = 0.2;
/// Rounding in the bound is below this share of what is paid.
const ROUNDING: f64 = 1e-11;

/// The limit on sites and the budget.
fn limits(prepared: &Prepared) -> [Option<f64>; 2] {
    let sites = (prepared.max_sites < usize::MAX).then_some(prepared.max_sites as f64);
    [sites, prepared.budget.is_finite().then_some(prepared.budget)]
}

/// Nothing is on offer yet, but for what is left of a limit. That earns its price, which keeps it from turning negative.
fn empty_bundle(districts: usize, plan: &Solution, context: &Context) -> Bundle {
    let prepared = context.prepared();
    let limits = limits(prepared).map(|limit| limit.unwrap_or(0.0));
    let sites = open_sites(&plan.levels).count() as f64;
    let scale = |limit: f64| if limit > 0.0 { LIMIT_WEIGHT * prepared.demand * sites / limit / limit } else { 0.0 };
    let needs = prepared.amounts.iter().copied().chain(limits.map(|limit| -limit));
    let scales = prepared.amounts.iter().map(|amount| 1.0 / amount).chain(limits.map(scale));
    let mut bundle = Bundle::new(needs.collect(), scales.collect());
    for (index, limit) in limits.into_iter().enumerate() {
        for supplies in [vec![], vec![(prepared.amounts.len() + index, -limit)]] {
            bundle.add(Offer { district: districts + index, supplies, cost: 0.0, sizes: Vec::new() }, &context.clock);
        }
    }
    bundle
}

#[derive(Clone)]
pub(super) struct Districts {
    districts: Vec<District>,
    bundle: Bundle,
    /// Where the prices began, where steps start, and where the next one goes.
    first_prices: Vec<f64>,
    centre: Vec<f64>,
    next_prices: Vec<f64>,
    step_length: f64,
    usual_gain: f64,
    /// For each search, per flow-site pair.
    effort: u64,
    /// By how much the last bound would have been higher if every search had proved its offer best.
    unproved: f64,
    bound: f64,
}

impl Districts {
    /// Cuts the network into districts of up to `size` open sites, and searches each from the sizes of `plan`.
    /// `ascent` must have been certified at the root.
    pub fn new(
        context: &Context,
        ascent: &SplitAscent,
        size: usize,
        plan: &Solution,
        earlier: Option<Self>,
    ) -> Option<Self> {
        let (prepared, partition) = (context.prepared(), Partition::new(ascent, &context.root.domains, size)?);
        let mut districts = Vec::from_iter((0..partition.count).map(|number| District { number, sites: Vec::new() }));
        context.root.contenders().for_each(|site| districts[partition.of_site[site]].sites.push(site));
        let mut bundle = empty_bundle(districts.len(), plan, context);
        let shares = Vec::from_iter(plan.shares(prepared));
        districts.iter().for_each(|district| bundle.add(district.part_of(plan, &shares, prepared), &context.clock));

        let mut first_prices = border_prices(ascent, &context.root.domains, &partition);
        let of_limits = [ascent.lagrangian.cover.connection_price, ascent.prices.budget];
        first_prices.extend(limits(prepared).iter().zip(of_limits).map(|(limit, price)| limit.map_or(0.0, |_| price)));
        // Where a border has stayed, so does what the earlier steps have learnt.
        let price = |item: usize| match &earlier {
            Some(earlier) if earlier.first_prices[item] == first_prices[item] => earlier.centre[item],
            _ => first_prices[item],
        };
        let centre = Vec::from_iter((0..first_prices.len()).map(price));
        let mut this = Self {
            districts,
            bundle,
            first_prices,
            next_prices: centre.clone(),
            centre,
            step_length: 0.0,
            usual_gain: 0.0,
            effort: earlier.map_or(FIRST_EFFORT, |earlier| earlier.effort),
            unproved: 0.0,
            bound: f64::NEG_INFINITY,
        };
        this.survey(ascent, context);
        this.usual_gain = FIRST_PACE * (plan.cost - this.bundle.promise(&this.centre));
        this.step_length = this.usual_gain / this.bundle.slope(&this.centre);
        this.plan_step(context);
        Some(this)
    }

    /// Valid for every plan within the root's domains, without the base cost.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The sizes of one offer from each district, which may not suit the whole. Each `draw` gives another mix of those
    /// that the prices favour.
    pub fn draw_levels(&self, draw: u64, context: &Context) -> Vec<Level> {
        let mut levels = vec![0; context.prepared().site_count()];
        for district in 0..self.districts.len() {
            let drawn = self.bundle.offer_at(district, scatter(draw, district));
            drawn.iter().flat_map(|offer| &offer.sizes).for_each(|&(site, level)| levels[site] = level);
        }
        levels
    }

    /// Flows that no district takes get dearer, and those that several take get cheaper. False if steps have ceased to pay.
    pub fn step(&mut self, ascent: &SplitAscent, context: &Context) -> bool {
        let gap = context.standing.upper() - self.bound;
        if self.unproved > (UNPROVED_SHARE * gap).max(UNPROVED_STEPS * self.usual_gain) {
            self.effort = self.effort.saturating_mul(2);
        } else if self.usual_gain < LEAST_GAIN * gap {
            return false;
        }
        let rise = |this: &Self| this.bundle.promise(&this.next_prices) - this.bundle.promise(&this.centre);
        let promised = rise(self);
        self.survey(ascent, context);
        let gained = rise(self);
        self.usual_gain += GAIN_WEIGHT * (gained.max(0.0) - self.usual_gain);
        if gained > 0.0 {
            self.centre.clone_from(&self.next_prices);
            self.step_length *= if gained > GOOD_STEP * promised { AFTER_GOOD_STEP } else { 1.0 };
        } else {
            self.step_length *= AFTER_LOSS;
        }
        self.plan_step(context);
        true
    }

    fn plan_step(&mut self, context: &Context) {
        // The offers may fit together already, and then there is no slope.
        if self.step_length.is_finite() && self.step_length > 0.0 {
            self.next_prices = self.bundle.step(&self.centre, self.step_length, &context.clock);
        }
    }

    /// Searches every district at the next prices.
    fn survey(&mut self, ascent: &SplitAscent, context: &Context) {
        let prices = &self.next_prices;
        let mut bound: f64 = self.bundle.payments(prices).map(|paid| paid - ROUNDING * paid.abs()).sum();
        for district in &self.districts {
            if context.clock.expired() || !bound.is_finite() {
                return;
            }
            let start = self.bundle.best_offer(district.number, prices);
            let (most, found) = district.search(prices, start, self.effort, ascent, context);
            bound -= most;
            found.into_iter().for_each(|offer| self.bundle.add(offer, &context.clock));
        }
        self.unproved = self.bundle.promise(prices) - bound;
        self.bound = self.bound.max(bound);
    }
}
