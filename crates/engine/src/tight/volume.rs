//! A variant of the volume algorithm (Barahona and Anbil, 2000): steps along a running average of
//! subgradients. The same average of the relaxed choices approaches the LP solution.
//!
//! Most flows have many equally good sites, and their subgradients are noise. Four things keep that from drowning the few
//! flows that matter after a branch: the average starts as a plain mean, each flow's step is scaled by its signal against
//! its noise, slightly worse points are accepted, and now and then the mean of the last points is tried.

use super::blocks::MAX_PRICE;
use super::choices::Choices;
use super::flow_steps::FlowSteps;
use super::lagrangian::Lagrangian;
use super::limits::LimitSteps;
use super::prices::Prices;
use super::terms::Care;
use crate::clock::Clock;

const MAX_PACE: f64 = 2.0;
/// Limits on the distance to the goal, as shares of the value.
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
/// However far the goal, it is at most this share of the value.
const MAX_TOLERANCE: f64 = 0.003;
/// An estimate is made again with more care, and this share of the tolerance, if it gains so many times what was aimed
/// for, or has not been beaten in so many steps.
const CAREFUL: Care = Care::Close { within: 0.0 };
const CAREFUL_TOLERANCE: f64 = 0.2;
const SUSPICIOUS_GAIN: f64 = 3.0;
const STEPS_BEFORE_DOUBT: usize = 20;
/// The least weight of the newest subgradient in the average.
const MIN_WEIGHT: f64 = 0.03;
/// Every so many steps one goes to the mean of the points, so an ascent is best asked for a multiple of this.
const STEPS_PER_MEAN: usize = 10;
/// The weight of the newest point in that mean.
const MEAN_WEIGHT: f64 = 0.25;

/// A step aims to gain the pace times the distance to the goal. This is where it starts, and the factors by which it changes.
#[derive(Debug, Clone, Copy)]
pub struct Pace {
    pub first: f64,
    pub after_gain: f64,
    pub after_loss: f64,
    pub after_mean: f64,
    /// Whether estimates are made again with more care now and then.
    pub doubts: bool,
}

impl Pace {
    /// Settles within a few dozen steps.
    pub const HASTY: Self = Self { first: 0.23, after_gain: 1.5, after_loss: 0.975, after_mean: 0.9, doubts: false };
    /// Gets further in the end.
    pub const PATIENT: Self =
        Self { first: 0.3, after_gain: 1.145, after_loss: 0.9874, after_mean: 0.949, doubts: true };
}

#[derive(Debug, Clone)]
pub struct Ascent<L> {
    pub lagrangian: L,
    /// The best prices since the restart, and their estimated value.
    pub prices: Prices,
    pub value: f64,
    /// By site and level: how often, lately, the relaxation chose it.
    pub frequencies: Vec<f32>,
    pub pace_rule: Pace,
    /// Steps aim as if the goal were no further than this. One that is far beyond what can be reached makes them too long.
    pub reach: f64,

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
    /// The age at which the best prices were found.
    best_at: usize,
    /// The share of the last step's slope that the ceilings blocked.
    blocked: f64,
    /// The sites that may open.
    contenders: Vec<usize>,
}

impl<L: Lagrangian> Ascent<L> {
    pub fn new(lagrangian: L) -> Self {
        let blocks = lagrangian.blocks();
        let prices = Prices::initial(blocks);
        Self {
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
            pace_rule: Pace::PATIENT,
            reach: f64::INFINITY,
            pace: 0.0,
            age: 0,
            best_at: 0,
            blocked: 0.0,
            contenders: Vec::new(),
            lagrangian,
        }
    }

    /// Begins at `prices` with fresh averages. The value is infinite if no choice covers the flow.
    pub fn restart(&mut self, prices: &Prices, choices: &Choices, goal: f64, clock: &Clock) {
        self.prices.clone_from(prices);
        self.prices.quotas.resize(choices.quotas.len(), 0.0);
        self.centre.clone_from(&self.prices);
        self.lagrangian.restrict(choices, prices);
        self.contenders.clear();
        self.contenders.extend(choices.contenders());
        let tolerance = RESTART_TOLERANCE * if self.value.is_finite() { self.distance(goal) } else { 0.0 };
        self.value = self.lagrangian.estimate(&self.prices, Care::Full, tolerance, goal);
        self.centre_value = self.value;
        self.age = 0;
        self.best_at = 0;
        self.pace = self.pace_rule.first;
        self.frequencies.fill(0.0);
        self.lagrangian.blocks().level_starts[..choices.domains.len()]
            .iter()
            .for_each(|&closed| self.frequencies[closed] = 1.0);
        self.flows.rescale(&self.centre.flows, &self.lagrangian.blocks().amounts);
        self.average(1.0);
        self.mean.clone_from(&self.prices);
        self.first_slope = self.slope;
        clock.spend(self.lagrangian.take_work());
    }

    /// Goes on from where the last call ended, until the value reaches `goal`.
    pub fn climb(&mut self, iterations: usize, goal: f64, clock: &Clock) {
        for _ in 0..iterations {
            let stuck = self.slope.is_nan() || self.slope < 1e-12;
            if self.value >= goal || stuck || (self.age.is_multiple_of(2) && clock.expired()) {
                break;
            }
            self.iterate(goal);
            clock.spend(self.lagrangian.take_work());
        }
    }

    /// How far steps aim. A goal that is far off, as before the first good plan, says little.
    pub(super) fn distance(&self, goal: f64) -> f64 {
        let blocks = self.lagrangian.blocks();
        let natural = self.value.abs().max(blocks.price_unit * blocks.prepared.demand);
        let (distance, size) = ((goal - self.value).abs().min(self.reach), self.value.abs());
        let stretched = (STRETCH * distance).max(MIN_DISTANCE * size).min(SHORT_DISTANCE * size);
        distance.min(MAX_DISTANCE * natural).max(stretched)
    }

    fn iterate(&mut self, goal: f64) {
        self.lagrangian.prepare_step(&self.centre, std::mem::take(&mut self.blocked));
        self.age += 1;
        let aim = self.pace * self.distance(goal);
        let tolerance = STEP_TOLERANCE * aim.min(self.distance(goal));
        let tolerance = tolerance.min(MAX_TOLERANCE * self.value.abs().max(0.01 * self.distance(goal)));
        if self.pace_rule.doubts && (self.age - self.best_at).is_multiple_of(STEPS_BEFORE_DOUBT) {
            self.look_again(tolerance, goal);
        }
        let at_mean = self.age.is_multiple_of(STEPS_PER_MEAN);
        if at_mean {
            self.flows.rescale(&self.centre.flows, &self.lagrangian.blocks().amounts);
            self.trial.clone_from(&self.mean);
            self.trial.keep_below(self.lagrangian.ceilings());
        } else {
            self.step(aim);
        }
        let care = if at_mean && self.pace_rule.doubts { Care::Full } else { Care::Quick };
        let mut value = self.lagrangian.estimate(&self.trial, care, tolerance, goal);
        if value > self.value + SUSPICIOUS_GAIN * aim {
            value = self.lagrangian.estimate(&self.trial, CAREFUL, CAREFUL_TOLERANCE * tolerance, goal);
        }
        let agreement = self.average((1.0 / (self.age as f64 + 1.3)).max(MIN_WEIGHT) as f32);
        if value > self.value {
            self.prices.clone_from(&self.trial);
            (self.value, self.best_at) = (value, self.age);
        }
        if at_mean {
            self.pace *= self.pace_rule.after_mean;
        } else if value <= self.centre_value {
            self.pace *= self.pace_rule.after_loss;
        } else if agreement >= 0.0 {
            self.pace = (self.pace * self.pace_rule.after_gain).min(MAX_PACE);
        }
        if value > self.centre_value - ACCEPTED_LOSS * aim {
            std::mem::swap(&mut self.centre, &mut self.trial);
            self.centre_value = value;
        }
        self.mean.move_towards(&self.centre, MEAN_WEIGHT);
    }

    /// A value that was estimated too high would never be beaten, and the ascent would stall.
    fn look_again(&mut self, tolerance: f64, goal: f64) {
        for (prices, value) in [(&mut self.prices, &mut self.value), (&mut self.centre, &mut self.centre_value)] {
            if prices.are_below(self.lagrangian.ceilings()) {
                *value = self.lagrangian.estimate(prices, CAREFUL, CAREFUL_TOLERANCE * tolerance, goal);
            }
        }
    }

    fn step(&mut self, aim: f64) {
        let blocks = self.lagrangian.blocks();
        // Polyak's step divides by the slope. The average's slope falls fast, so it is tempered.
        let slope = self.slope * (self.first_slope / self.slope).sqrt().sqrt();
        let length = aim / blocks.value_unit() / slope;
        let lowest = if blocks.has_least_loads { -MAX_PRICE } else { 0.0 };
        let blocked = self.flows.take(
            &self.centre.flows,
            length.min(1e20) as f32,
            lowest,
            self.lagrangian.ceilings(),
            &mut self.trial.flows,
        );
        self.blocked = f64::from(blocked) / self.slope;
        self.limits.take(&self.centre, aim, length * blocks.price_unit, &mut self.trial);
    }

    /// Mixes the last estimate into the averages. Returns its subgradient's product with the last step.
    fn average(&mut self, weight: f32) -> f32 {
        self.lagrangian.average(weight.into());
        let (blocks, levels) = (self.lagrangian.blocks(), self.lagrangian.levels());
        let (agreement, slope) = self.flows.average(self.lagrangian.unserved(), &blocks.amounts, weight);
        let of_limits = self.limits.average(&self.lagrangian, &self.centre, weight.into());
        self.slope = f64::from(slope) + of_limits / blocks.amount_unit;
        for &site in &self.contenders {
            let frequencies = &mut self.frequencies[blocks.level_starts[site]..blocks.level_starts[site + 1]];
            // The offset keeps those that decay out of the slow subnormal range.
            frequencies.iter_mut().for_each(|frequency| *frequency = *frequency * (1.0 - weight) + 1e-20);
            frequencies[levels[site] as usize] += weight;
        }
        agreement
    }

    /// Estimates again at the best prices, which leaves the relaxation there.
    pub fn return_to_best(&mut self, goal: f64, clock: &Clock) -> f64 {
        let value = self.lagrangian.estimate(&self.prices, Care::Full, RESTART_TOLERANCE * self.distance(goal), goal);
        clock.spend(self.lagrangian.take_work());
        value
    }
}
