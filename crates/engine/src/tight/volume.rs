//! A variant of the volume algorithm (Barahona and Anbil, 2000): steps along a running average of
//! subgradients. The same average of the relaxed choices approaches the LP solution.
//!
//! Most flows have many equally good sites, and their subgradients are noise. Four things keep that from drowning the few
//! flows that matter after a branch: the average starts as a plain mean, each flow's step is scaled by its signal against
//! its noise, slightly worse points are accepted, and now and then the mean of the last points is tried.

use super::blocks::{Blocks, MAX_PRICE};
use super::choices::Choices;
use super::flow_steps::FlowSteps;
use super::limits::LimitSteps;
use super::prices::Prices;
use super::relaxation::Relaxation;
use super::shortlists::Wear;
use super::terms::Care;
use crate::clock::Clock;

/// A step aims to gain the pace times the distance to the goal.
const USUAL_FIRST_PACE: f64 = 0.3;
const MAX_PACE: f64 = 2.0;
const PACE_AFTER_GAIN: f64 = 1.5;
const PACE_AFTER_LOSS: f64 = 0.975;
const PACE_AFTER_MEAN: f64 = 0.9;
/// Limits on that distance, as shares of the value.
const MAX_DISTANCE: f64 = 0.3;
const MIN_DISTANCE: f64 = 3e-6;
/// Steps that aim at a near goal never quite get there, so a distance is stretched by this factor until it is no longer short.
const STRETCH: f64 = 5.0;
const SHORT_DISTANCE: f64 = 1e-4;
/// Steps go on from a point that lost less than this many times what was aimed for.
const ACCEPTED_LOSS: f64 = 3.5;
/// The error allowed in an estimate, as a share of the gain aimed for.
const RESTART_TOLERANCE: f64 = 0.02;
const STEP_TOLERANCE: f64 = 0.2;
const CERTIFY_TOLERANCE: f64 = 0.01;
/// Reduced costs rule out few levels while the cutoff is further off than this share of it.
const FIXING_DISTANCE: f64 = 0.03;
/// Prices cannot leave the range that the shortlists cover, so those are renewed at the first of these limits.
const STEPS_PER_SHORTLIST: usize = 60;
const BLOCKED_STEPS_PER_SHORTLIST: f64 = 0.7;
/// Lists that last fewer steps than this were too narrow.
const WORTHWHILE_STEPS: usize = 25;
/// The least weight of the newest subgradient in the average.
const MIN_WEIGHT: f64 = 0.01;
/// Every so many steps one goes to the mean of the points, so an ascent is best asked for a multiple of this.
const STEPS_PER_MEAN: usize = 10;
/// The weight of the newest point in that mean.
const MEAN_WEIGHT: f64 = 0.25;

#[derive(Debug, Clone)]
pub struct Ascent<'a> {
    pub relaxation: Relaxation<'a>,
    /// The best prices since the restart, and their estimated value.
    pub prices: Prices,
    pub value: f64,
    /// By site and level: how often, lately, the relaxation chose it.
    pub frequencies: Vec<f32>,
    /// The pace after a restart.
    pub first_pace: f64,

    /// Where steps start.
    centre: Prices,
    centre_value: f64,
    trial: Prices,
    /// A running mean of the centres, which is less noisy than they are.
    mean: Prices,
    flows: FlowSteps,
    limits: LimitSteps,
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

impl<'a> Ascent<'a> {
    pub fn new(blocks: &'a Blocks<'a>) -> Self {
        let prices = Prices::initial(blocks);
        Self {
            relaxation: Relaxation::new(blocks),
            centre: prices.clone(),
            trial: prices.clone(),
            mean: prices.clone(),
            prices,
            value: 0.0,
            centre_value: 0.0,
            frequencies: vec![0.0; blocks.level_count()],
            flows: FlowSteps::new(blocks.amounts.len()),
            limits: LimitSteps::default(),
            slope: 0.0,
            first_slope: 0.0,
            first_pace: USUAL_FIRST_PACE,
            pace: 0.0,
            age: 0,
            list_use: ListUse::default(),
        }
    }

    /// Begins at `prices` with fresh averages. The value is infinite if no choice covers the flow.
    pub fn restart(&mut self, prices: &Prices, choices: &Choices, goal: f64, clock: &Clock) {
        self.prices.clone_from(prices);
        self.prices.quotas.resize(choices.quotas.len(), 0.0);
        self.centre.clone_from(&self.prices);
        self.relaxation.restrict(choices);
        if !self.relaxation.lists_suffice(prices) {
            self.renew_lists();
        }
        let tolerance = RESTART_TOLERANCE * if self.value.is_finite() { self.distance(goal) } else { 0.0 };
        self.value = self.relaxation.estimate(&self.prices, Care::Full, tolerance, goal);
        self.centre_value = self.value;
        self.age = 0;
        self.pace = self.first_pace;
        self.frequencies.fill(0.0);
        self.relaxation.blocks.level_starts[..choices.domains.len()]
            .iter()
            .for_each(|&closed| self.frequencies[closed] = 1.0);
        self.average(1.0);
        self.mean.clone_from(&self.prices);

        self.first_slope = self.slope;
        clock.spend(self.relaxation.take_work());
    }

    /// Goes on from where the last call ended, until the value reaches `goal`.
    pub fn climb(&mut self, iterations: usize, goal: f64, clock: &Clock) {
        for _ in 0..iterations {
            let stuck = self.slope.is_nan() || self.slope < 1e-12;
            if self.value >= goal || stuck || (self.age.is_multiple_of(2) && clock.expired()) {
                break;
            }
            self.iterate(goal);
            clock.spend(self.relaxation.take_work());
        }
    }

    /// How far steps aim. A goal that is far off, as before the first good plan, says little.
    fn distance(&self, goal: f64) -> f64 {
        let blocks = self.relaxation.blocks;
        let natural = self.value.abs().max(blocks.price_unit * blocks.prepared.demand);
        let (distance, size) = ((goal - self.value).abs(), self.value.abs());
        let stretched = (STRETCH * distance).max(MIN_DISTANCE * size).min(SHORT_DISTANCE * size);
        distance.min(MAX_DISTANCE * natural).max(stretched)
    }

    fn renew_lists(&mut self) {
        self.relaxation.sites.renew_lists(&self.centre.flows);
        self.list_use = ListUse::default();
    }

    fn renew_worn_lists(&mut self) {
        let blocked = self.list_use.blocked > BLOCKED_STEPS_PER_SHORTLIST;
        let cramped = self.relaxation.sites.thresholds_outgrew_lists();
        if self.list_use.steps >= STEPS_PER_SHORTLIST || blocked || cramped {
            let early = self.list_use.steps < WORTHWHILE_STEPS;
            let wear = Wear { prices_outgrew_them: early && blocked, thresholds_outgrew_them: early && cramped };
            self.relaxation.sites.lists.adapt(wear);
            self.renew_lists();
        }
    }

    fn iterate(&mut self, goal: f64) {
        self.renew_worn_lists();
        self.age += 1;
        let aim = self.pace * self.distance(goal);
        let at_mean = self.age.is_multiple_of(STEPS_PER_MEAN);
        if at_mean {
            self.trial.clone_from(&self.mean);
            self.trial.keep_below(&self.relaxation.sites.lists.ceilings);
        } else {
            self.step(aim);
        }
        let tolerance = STEP_TOLERANCE * aim.min(self.distance(goal));
        let value = self.relaxation.estimate(&self.trial, Care::Quick, tolerance, goal);
        let agreement = self.average((1.0 / (self.age as f64 + 1.3)).max(MIN_WEIGHT) as f32);
        if value > self.value {
            self.prices.clone_from(&self.trial);
            self.value = value;
        }
        if at_mean {
            self.pace *= PACE_AFTER_MEAN;
        } else if value <= self.centre_value {
            self.pace *= PACE_AFTER_LOSS;
        } else if agreement >= 0.0 {
            self.pace = (self.pace * PACE_AFTER_GAIN).min(MAX_PACE);
        }
        if value > self.centre_value - ACCEPTED_LOSS * aim {
            std::mem::swap(&mut self.centre, &mut self.trial);
            self.centre_value = value;
        }
        self.mean.move_towards(&self.centre, MEAN_WEIGHT);
    }

    fn step(&mut self, aim: f64) {
        let Relaxation { blocks, sites, .. } = &self.relaxation;
        // Polyak's step divides by the slope. The average's slope falls fast, so it is tempered.
        let slope = self.slope * (self.first_slope / self.slope).sqrt().sqrt();
        let length = aim / blocks.value_unit() / slope;
        let lowest = if blocks.has_least_loads { -MAX_PRICE } else { 0.0 };
        let blocked = self.flows.take(
            &self.centre.flows,
            length.min(1e20) as f32,
            lowest,
            &sites.lists.ceilings,
            &mut self.trial.flows,
        );
        self.list_use.steps += 1;
        self.list_use.blocked += f64::from(blocked) / self.slope;
        self.limits.take(&self.centre, aim, length * blocks.price_unit, &mut self.trial);
    }

    /// Mixes the last estimate into the averages. Returns its subgradient's product with the last step.
    fn average(&mut self, weight: f32) -> f32 {
        let Relaxation { blocks, cover, unserved, sites, .. } = &self.relaxation;
        let (agreement, slope) = self.flows.average(unserved, &blocks.amounts, weight);
        let of_limits = self.limits.average(&self.relaxation, &self.centre, weight.into());
        self.slope = f64::from(slope) + of_limits / blocks.amount_unit;
        for site in sites.contenders.iter().map(|contender| contender.site) {
            let frequencies = &mut self.frequencies[blocks.level_starts[site]..blocks.level_starts[site + 1]];
            // The offset keeps those that decay out of the slow subnormal range.
            frequencies.iter_mut().for_each(|frequency| *frequency = *frequency * (1.0 - weight) + 1e-20);
            frequencies[cover.levels[site] as usize] += weight;
        }
        agreement
    }

    /// A valid bound at the best prices, for the choices of the last restart. Leaves the relaxation at those prices.
    pub fn certify(&mut self, cutoff: f64, clock: &Clock) -> f64 {
        let tolerance = if self.value.is_finite() {
            CERTIFY_TOLERANCE * (cutoff - self.value).abs().min(self.distance(cutoff))
        } else {
            0.0
        };
        if !self.relaxation.lists_suffice(&self.prices) {
            self.relaxation.sites.renew_lists(&self.prices.flows);
        }
        // The levels that reduced costs might just rule out need their own thresholds. Far from the cutoff there are none.
        let room = (cutoff - self.value).max(0.0);
        let within = tolerance + if room < FIXING_DISTANCE * cutoff.abs() { room } else { 0.0 };
        self.relaxation.estimate(&self.prices, Care::Close { within }, tolerance, cutoff);
        let bound = self.relaxation.certify(&self.prices, tolerance, cutoff + 1e-9 * cutoff.abs());
        // The estimates may have been too high, if they took a site for far from opening.
        self.value = bound;
        clock.spend(self.relaxation.take_work());
        bound
    }
}
