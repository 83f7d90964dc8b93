//! A variant of the volume algorithm (Barahona and Anbil, 2000): steps along a running average of
//! subgradients. The same average of the relaxed choices approaches the LP solution.
//!
//! Most flows have many equally good sites, and their subgradients are noise. Three things keep that
//! from drowning the few flows that matter after a branch: the average starts as a plain mean, each
//! flow's step is scaled by its signal against its noise, and slightly worse points are accepted.

use super::blocks::{Blocks, MAX_PRICE};
use super::domain::Domain;
use super::kernels::{Lanes, vectorised};
use super::relaxation::{Prices, Relaxation};
use crate::clock::Clock;
use crate::per_rule::{PerRule, Rule};

/// A step aims to gain the pace times the distance to the goal.
const FIRST_PACE: f64 = 0.3;
const MAX_PACE: f64 = 2.0;
const PACE_AFTER_GAIN: f64 = 1.4;
const PACE_AFTER_LOSS: f64 = 0.98;
/// Limits on that distance, as shares of the value.
const MAX_DISTANCE: f64 = 0.3;
const MIN_DISTANCE: f64 = 1e-4;
/// Steps go on from a point that lost less than this many times what was aimed for.
const ACCEPTED_LOSS: f64 = 3.0;
/// The error allowed in an estimate, as a share of the gain aimed for.
const RESTART_TOLERANCE: f64 = 0.02;
const STEP_TOLERANCE: f64 = 0.2;
const CERTIFY_TOLERANCE: f64 = 0.01;
/// Prices cannot leave the range that the shortlists cover, so those are renewed at the first of these limits.
const STEPS_PER_SHORTLIST: usize = 25;
const BLOCKED_STEPS_PER_SHORTLIST: f64 = 0.7;
/// The weight of the newest subgradient: the least in the mean, then in the mean square, then in the direction.
const MIN_WEIGHT: f64 = 0.01;
const NOISE_WEIGHT: f32 = 0.04;
const RECENCY: f32 = 0.1;
/// A flow's step is its direction times (1 + EMPHASIS |mean|) / (mean square + DAMPING).
const DAMPING: f32 = 0.03;
const EMPHASIS: f32 = 48.0;
/// How much faster than a flow's price the price of a rule moves.
const RULE_PACE: f64 = 30.0;
/// Slows it while the relaxed choices swing far past the limit, as they do among many similar sites.
const RULE_DAMPING: f64 = 100.0;

#[derive(Debug, Clone)]
pub struct Ascent<'a> {
    pub relaxation: Relaxation<'a>,
    /// The best prices since the restart, and their estimated value.
    pub prices: Prices,
    pub value: f64,
    /// By site and level: how often, lately, the relaxation chose it.
    pub frequencies: Vec<f32>,

    /// Where steps start.
    centre: Prices,
    centre_value: f64,
    trial: Prices,
    averages: Vec<Average>,
    rule_direction: PerRule,
    /// The mean square of each rule's excess, as a share of its limit.
    rule_noise: PerRule,
    /// The slope of the averaged model along the step, now and at the restart.
    slope: f64,
    first_slope: f64,
    pace: f64,
    age: usize,
    list_use: ListUse,
}

/// The steps taken on the current shortlists, and how many steps' worth of slope their ceilings blocked.
#[derive(Debug, Clone, Copy, Default)]
struct ListUse {
    steps: usize,
    blocked: f64,
}

#[derive(Debug, Clone, Copy)]
struct Average {
    subgradient: Lanes,
    square: Lanes,
    step: Lanes,
    slope: Lanes,
}

vectorised! {
    /// Returns the part of the slope that the ceilings block.
    fn advance(from: &[Lanes], averages: &[Average], length: f32, lowest: f32, ceilings: &[Lanes], to: &mut [Lanes]) -> f32 {
        let (from, averages, ceilings) = (&from[..to.len()], &averages[..to.len()], &ceilings[..to.len()]);
        let mut blocked = Lanes::ZERO;
        for (block, to) in to.iter_mut().enumerate() {
            let wanted = from[block] + averages[block].step * Lanes::splat(length);
            blocked = blocked + wanted.if_above(ceilings[block], averages[block].slope);
            *to = wanted.min(ceilings[block]).max(Lanes::splat(lowest));
        }
        blocked.sum()
    }
}

vectorised! {
    /// Returns the subgradient's product with the old step, and the slope along the new one.
    fn blend(unserved: &[Lanes], amounts: &[Lanes], weight: f32, averages: &mut [Average]) -> (f32, f32) {
        let weight = Lanes::splat(weight);
        let noise_weight = Lanes::splat(NOISE_WEIGHT);
        let damping = Lanes::splat(DAMPING);
        let emphasis = Lanes::splat(EMPHASIS);
        let recency = Lanes::splat(RECENCY);
        let (mut agreement, mut slope) = (Lanes::ZERO, Lanes::ZERO);
        for ((&unserved, &amount), average) in unserved.iter().zip(amounts).zip(averages) {
            agreement = agreement + amount * unserved * average.step;
            // The offset keeps averages that decay towards 0 out of the slow subnormal range.
            let unserved = unserved + Lanes::splat(1e-9);
            let mean = average.subgradient + weight * (unserved - average.subgradient);
            let square = average.square + noise_weight * (unserved * unserved - average.square);
            let direction = mean + recency * (unserved - mean);
            let step = direction * (Lanes::splat(1.0) + emphasis * mean.abs()) / (square + damping);
            *average = Average { subgradient: mean, square, step, slope: amount * direction * step };
            slope = slope + average.slope;
        }
        (agreement.sum(), slope.sum())
    }
}

impl<'a> Ascent<'a> {
    pub fn new(blocks: &'a Blocks<'a>) -> Self {
        let prices = Prices::initial(blocks);
        Self {
            relaxation: Relaxation::new(blocks),
            centre: prices.clone(),
            trial: prices.clone(),
            prices,
            value: 0.0,
            centre_value: 0.0,
            frequencies: vec![0.0; blocks.level_count()],

            averages: vec![
                Average {
                    subgradient: Lanes::ZERO,
                    square: Lanes::splat(1.0),
                    step: Lanes::ZERO,
                    slope: Lanes::ZERO
                };
                blocks.amounts.len()
            ],
            rule_direction: PerRule::default(),
            rule_noise: PerRule::default(),
            slope: 0.0,
            first_slope: 0.0,
            pace: 0.0,
            age: 0,
            list_use: ListUse::default(),
        }
    }

    /// Begins at `prices` with fresh averages. The value is infinite if the domains cannot cover the flow.
    pub fn restart(&mut self, prices: &Prices, domains: &[Domain], goal: f64, clock: &Clock) {
        self.relaxation.shortlist(prices, domains);
        self.list_use = ListUse::default();
        let tolerance = RESTART_TOLERANCE * if self.value.is_finite() { self.distance(goal) } else { 0.0 };
        self.value = self.relaxation.estimate(prices, domains, tolerance);
        self.prices.clone_from(prices);
        self.centre.clone_from(prices);
        self.centre_value = self.value;
        self.age = 0;
        self.pace = FIRST_PACE;
        self.average(1.0);
        self.first_slope = self.slope;
        clock.spend(self.relaxation.take_work());
    }

    /// Goes on from where the last call ended, until the value reaches `goal`.
    pub fn climb(&mut self, domains: &[Domain], iterations: usize, goal: f64, clock: &Clock) {
        for _ in 0..iterations {
            let stuck = self.slope.is_nan() || self.slope < 1e-12;
            if self.value >= goal || stuck || (self.age.is_multiple_of(2) && clock.expired()) {
                break;
            }
            self.iterate(domains, goal);
            clock.spend(self.relaxation.take_work());
        }
    }

    /// How far steps aim. A goal that is far off, as before the first good plan, says little.
    fn distance(&self, goal: f64) -> f64 {
        let blocks = self.relaxation.blocks;
        let natural = self.value.abs().max(blocks.price_unit * blocks.prepared.demand);
        (goal - self.value).abs().min(MAX_DISTANCE * natural).max(MIN_DISTANCE * self.value.abs())
    }

    fn iterate(&mut self, domains: &[Domain], goal: f64) {
        if self.list_use.steps >= STEPS_PER_SHORTLIST || self.list_use.blocked > BLOCKED_STEPS_PER_SHORTLIST {
            self.relaxation.shortlist(&self.centre, domains);
            self.list_use = ListUse::default();
        }
        self.age += 1;
        let aim = self.pace * self.distance(goal);
        // Polyak's step divides by the slope. The average's slope falls fast, so it is tempered.
        let slope = self.slope * (self.first_slope / self.slope).sqrt().sqrt();
        self.step(aim / self.relaxation.blocks.value_unit() / slope);
        let value = self.relaxation.estimate(&self.trial, domains, STEP_TOLERANCE * aim.min(self.distance(goal)));
        let weight = (1.0 / (0.9 * self.age as f64 + 1.5)).max(MIN_WEIGHT);
        let agreement = self.average(weight as f32);
        if value > self.value {
            self.prices.clone_from(&self.trial);
            self.value = value;
        }
        if value <= self.centre_value {
            self.pace *= PACE_AFTER_LOSS;
        } else if agreement >= 0.0 {
            self.pace = (self.pace * PACE_AFTER_GAIN).min(MAX_PACE);
        }
        if value > self.centre_value - ACCEPTED_LOSS * aim {
            std::mem::swap(&mut self.centre, &mut self.trial);
            self.centre_value = value;
        }
    }

    fn step(&mut self, length: f64) {
        let blocked = advance(
            &self.centre.flows,
            &self.averages,
            length.min(1e20) as f32,
            if self.relaxation.blocks.has_least_loads { -MAX_PRICE } else { 0.0 },
            &self.relaxation.ceilings,
            &mut self.trial.flows,
        );
        self.list_use.steps += 1;
        self.list_use.blocked += f64::from(blocked) / self.slope;
        for rule in Rule::ALL {
            let change = length * self.rule_direction[rule] * self.rule_scale(rule) * self.relaxation.blocks.price_unit;
            self.trial.rules[rule] = (self.centre.rules[rule] + change).max(0.0);
        }
    }

    /// Puts a rule's row in units of flow, so that its price moves at the pace of the others. 0 for no rule.
    fn rule_scale(&self, rule: Rule) -> f64 {
        let prepared = self.relaxation.blocks.prepared;
        let limit = prepared.rule_limits()[rule];
        if limit > 0.0 {
            RULE_PACE * prepared.demand / (limit * limit) / (1.0 + RULE_DAMPING * self.rule_noise[rule])
        } else {
            0.0
        }
    }

    /// Mixes the last estimate into the averages. Returns its subgradient's product with the last step.
    fn average(&mut self, weight: f32) -> f32 {
        let (blocks, levels) = (self.relaxation.blocks, &self.relaxation.cover.levels);
        let (agreement, slope) = blend(&self.relaxation.unserved, &blocks.amounts, weight, &mut self.averages);
        self.slope = f64::from(slope);
        self.frequencies.iter_mut().for_each(|frequency| *frequency = *frequency * (1.0 - weight) + 1e-20);
        for (start, &level) in blocks.level_starts.iter().zip(levels) {
            self.frequencies[start + level as usize] += weight;
        }
        let prepared = blocks.prepared;
        let limits = prepared.rule_limits();
        for rule in Rule::ALL.into_iter().filter(|&rule| limits[rule].is_normal()) {
            let limit = limits[rule];
            let excess = prepared.rule_usage(rule, levels) - limit;
            self.rule_noise[rule] +=
                f64::from(weight.max(NOISE_WEIGHT)) * ((excess / limit).powi(2) - self.rule_noise[rule]);
            let scale = self.rule_scale(rule);
            let direction = &mut self.rule_direction[rule];
            *direction += f64::from(weight) * (excess - *direction);
            if *direction > 0.0 || self.centre.rules[rule] > 0.0 {
                self.slope += *direction * *direction * scale / blocks.amount_unit;
            }
        }
        agreement
    }

    /// A valid bound at the best prices, for the domains of the last restart. Leaves the relaxation at those prices.
    pub fn certify(&mut self, domains: &[Domain], cutoff: f64, clock: &Clock) -> f64 {
        let tolerance = if self.value.is_finite() {
            CERTIFY_TOLERANCE * (cutoff - self.value).abs().min(self.distance(cutoff))
        } else {
            0.0
        };
        if !self.relaxation.lists_cover(&self.prices) {
            self.relaxation.shortlist(&self.prices, domains);
        }
        self.relaxation.estimate(&self.prices, domains, tolerance);
        let bound = self.relaxation.certify(&self.prices, domains, tolerance);
        clock.spend(self.relaxation.take_work());
        bound
    }
}
