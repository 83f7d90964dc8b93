//! The volume algorithm on the whole-flow Lagrangian. Its steps follow those of the engine's ascent for split flows.

use conloc_engine::{Clock, Prepared};

use super::node::Node;
use super::relaxation::Relaxation;

/// A step aims to gain the pace times the distance to the goal.
const FIRST_PACE: f64 = 0.3;
const MAX_PACE: f64 = 2.0;
const PACE_AFTER_GAIN: f64 = 1.4;
const PACE_AFTER_LOSS: f64 = 0.95;
/// Limits on that distance, as shares of the value.
const MAX_DISTANCE: f64 = 0.1;
const MIN_DISTANCE: f64 = 2e-5;
/// Steps go on from a point that lost less than this many times what was aimed for.
const ACCEPTED_LOSS: f64 = 3.0;
/// The error allowed in the covering knapsack, as a share of the distance.
const COVER_TOLERANCE: f64 = 0.005;
/// The weight of the newest subgradient: the least in the mean, then in the mean square, then in the direction.
const MIN_WEIGHT: f64 = 0.04;
const NOISE_WEIGHT: f64 = 0.04;
const RECENCY: f64 = 0.1;
/// A row's step is its direction times (1 + EMPHASIS |mean|) / (mean square + DAMPING).
const DAMPING: f64 = 0.03;
const EMPHASIS: f64 = 4.0;
/// Keeps every product finite.
const MAX_PRICE: f64 = 1e100;

#[derive(Debug, Clone, Copy, Default)]
struct Average {
    violation: f64,
    square: f64,
    step: f64,
}

pub(super) struct Ascent<'a> {
    pub relaxation: Relaxation<'a>,
    /// The best prices since the restart, and the bound that they prove.
    pub prices: Vec<f64>,
    pub value: f64,
    /// By site and level: the summed weights of the solutions that chose it.
    pub chosen: Vec<f64>,
    /// The summed weights of all solutions since the restart. Later ones weigh more.
    pub total_weight: f64,
    /// Each flow's site in a relaxed solution that happened to serve every flow once.
    pub assignment: Option<Vec<usize>>,
    /// Where steps start.
    centre: Vec<f64>,
    centre_value: f64,
    trial: Vec<f64>,
    averages: Vec<Average>,
    /// The slope of the averaged model along the step, now and at the restart.
    slope: f64,
    first_slope: f64,
    pace: f64,
    age: usize,
}

impl<'a> Ascent<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        let relaxation = Relaxation::new(prepared);
        let prices = relaxation.initial_prices();
        Self {
            value: 0.0,
            chosen: vec![0.0; relaxation.level_starts[prepared.site_count()]],
            total_weight: 0.0,
            assignment: None,
            centre: prices.clone(),
            centre_value: 0.0,
            trial: prices.clone(),
            averages: vec![Average::default(); prices.len()],
            slope: 0.0,
            first_slope: 0.0,
            pace: 0.0,
            age: 0,
            prices,
            relaxation,
        }
    }

    /// Narrows the node and begins at its prices, with fresh averages. False if it holds no plan.
    pub fn restart(&mut self, node: &mut Node, goal: f64, clock: &Clock) -> bool {
        let holds_plans = self.relaxation.subproblem.load(node);
        clock.spend(std::mem::take(&mut self.relaxation.subproblem.work));
        if !holds_plans {
            return false;
        }
        self.relaxation.list_rows();
        for prices in [&mut self.prices, &mut self.centre, &mut self.trial] {
            prices.copy_from_slice(&node.prices);
        }
        self.value = node.bound;
        self.value = self.relaxation.evaluate(&self.prices, self.tolerance(goal));
        if self.value == f64::INFINITY {
            return false;
        }
        self.centre_value = self.value;
        self.age = 0;
        self.pace = FIRST_PACE;
        self.chosen.fill(0.0);
        self.total_weight = 0.0;
        self.averages.fill(Average { violation: 0.0, square: 1.0, step: 0.0 });
        self.average(1.0);
        self.first_slope = self.slope;
        clock.spend(std::mem::take(&mut self.relaxation.work));
        true
    }

    /// Goes on from where the last call ended, until the value reaches `goal`.
    pub fn climb(&mut self, steps: usize, goal: f64, clock: &Clock) {
        for _ in 0..steps {
            let stuck = self.slope.is_nan() || self.slope <= 1e-12 * self.first_slope;
            if self.value >= goal || stuck || clock.expired() {
                break;
            }
            self.step(goal);
            clock.spend(std::mem::take(&mut self.relaxation.work));
        }
    }

    /// Leaves the relaxation at the best prices, and returns its bound there.
    pub fn return_to_best(&mut self, goal: f64) -> f64 {
        self.relaxation.evaluate(&self.prices, self.tolerance(goal))
    }

    pub fn tolerance(&self, goal: f64) -> f64 {
        COVER_TOLERANCE * (goal - self.value).abs().min(MAX_DISTANCE * self.value.abs())
    }

    /// How far steps aim. A goal that is far off, as before the first plan, says little.
    fn distance(&self, goal: f64) -> f64 {
        let natural = self.value.abs().max(1e-3 * goal.abs());
        (goal - self.value).min(MAX_DISTANCE * natural).max(MIN_DISTANCE * self.value.abs())
    }

    fn step(&mut self, goal: f64) {
        self.age += 1;
        let aim = self.pace * self.distance(goal);
        // Polyak's step divides by the slope. The average's slope falls fast, so it is tempered.
        let length = aim / (self.slope * (self.first_slope / self.slope).sqrt().sqrt());
        let flows = self.relaxation.subproblem.prepared.amounts.len();
        for &row in &self.relaxation.rows {
            let lowest = if row < flows { -MAX_PRICE } else { 0.0 };
            self.trial[row] = (self.centre[row] + length * self.averages[row].step).max(lowest).min(MAX_PRICE);
        }
        let value = self.relaxation.evaluate(&self.trial, self.tolerance(goal));
        let agreement = self.average((1.0 / (0.9 * self.age as f64 + 1.5)).max(MIN_WEIGHT));
        if value > self.value {
            self.prices.copy_from_slice(&self.trial);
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

    /// Gives the last solution this share of the averages. Returns its subgradient's product with the last step.
    fn average(&mut self, share: f64) -> f64 {
        let weight = if share < 1.0 { self.total_weight * share / (1.0 - share) } else { 1.0 };
        self.total_weight += weight;
        let relaxation = &mut self.relaxation;
        relaxation.record_solution(weight);
        for &site in &relaxation.subproblem.sites {
            self.chosen[relaxation.level_starts[site] + relaxation.levels[site] as usize] += weight;
        }
        if relaxation.subproblem.free_flows.iter().all(|&flow| relaxation.violations[flow] == 0.0) {
            self.assignment = Some(relaxation.subproblem.homes.clone());
        }
        let flows = relaxation.subproblem.prepared.amounts.len();
        let (mut agreement, mut slope) = (0.0, 0.0);
        for &row in &relaxation.rows {
            let (violation, average) = (relaxation.violations[row], &mut self.averages[row]);
            agreement += relaxation.row_weights[row] * violation * average.step;
            average.violation += share * (violation - average.violation);
            average.square += NOISE_WEIGHT * (violation * violation - average.square);
            let direction = average.violation + RECENCY * (violation - average.violation);
            let is_slack_rule = row >= flows && direction < 0.0 && self.centre[row] == 0.0;
            let gain = (1.0 + EMPHASIS * average.violation.abs()) / (average.square + DAMPING);
            average.step = if is_slack_rule { 0.0 } else { direction * gain };
            slope += relaxation.row_weights[row] * direction * average.step;
        }
        self.slope = slope;
        agreement
    }
}
