use conloc_model::{Candidate, Problem, Rules, SiteStatus, SizeOption};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit
    }

    pub fn unit(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / f64::from(u32::MAX)
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numbers {
    /// Small integers: ties everywhere.
    Tied,
    Real,
    /// Amounts and costs each have one magnitude from 1e-3 to 1e9.
    Scaled,
    /// Every number has its own magnitude from 1e-3 to 1e9.
    Mixed,
}

pub const NUMBERS: [Numbers; 4] = [Numbers::Tied, Numbers::Real, Numbers::Scaled, Numbers::Mixed];

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub flows: usize,
    pub sites: usize,
    pub options: usize,
    pub numbers: Numbers,
    pub continuous: bool,
    pub forbidden_pairs: bool,
    pub fixed_sites: bool,
    pub max_sites: bool,
    pub budget: bool,
    /// All sites offer the first one's sizes, at their own prices.
    pub one_list: bool,
    pub scenarios: usize,
}

impl Shape {
    pub fn tiny(numbers: Numbers) -> Self {
        Self {
            flows: 7,
            sites: 4,
            options: 3,
            numbers,
            continuous: false,
            forbidden_pairs: false,
            fixed_sites: false,
            max_sites: false,
            budget: false,
            one_list: false,
            scenarios: 1,
        }
    }

    /// The seed's four low bits switch each rule on or off, so every combination comes up equally often.
    pub fn with_rules_of(self, seed: u64) -> Self {
        let on = |bit: u32| seed >> bit & 1 == 1;
        Self { forbidden_pairs: on(0), fixed_sites: on(1), max_sites: on(2), budget: on(3), ..self }
    }

    /// Counts are upper limits. Option lists are unequal and unsorted, with dominated and free
    /// entries; capacity ranges from too little through exactly enough to huge.
    pub fn draw(&self, seed: u64) -> Problem {
        let dice = &mut Dice::new(seed);
        let mut magnitude =
            || if self.numbers == Numbers::Scaled { 10f64.powi(dice.below(12) as i32 - 3) } else { 1.0 };
        let (amount_scale, cost_scale) = (magnitude(), magnitude());
        let number = |dice: &mut Dice| match self.numbers {
            Numbers::Tied => dice.below(5) as f64,
            Numbers::Mixed => 10f64.powf(12.0 * dice.unit() - 3.0),
            _ => 1.0 + 9.0 * dice.unit(),
        };
        let (flows, sites) = (1 + dice.below(self.flows), 1 + dice.below(self.sites));
        let amounts: Vec<_> = (0..flows).map(|_| amount_scale * number(dice)).collect();
        let total: f64 = amounts.iter().sum();
        let unit_cost = |dice: &mut Dice| {
            if self.forbidden_pairs && dice.one_in(4) { f64::INFINITY } else { cost_scale * number(dice) }
        };
        let unit_costs = (0..flows * sites).map(|_| unit_cost(dice)).collect();

        let (tightness, weight) = ([0.0, 2.0, 4.0, 8.0][dice.below(4)], [0.3, 1.0, 3.0][dice.below(3)]);
        let build_cost = |dice: &mut Dice| {
            if dice.one_in(8) { 0.0 } else { weight * amount_scale * cost_scale * number(dice) * 4.0 }
        };
        let capacity = |dice: &mut Dice| match self.numbers {
            _ if tightness == 0.0 => total / sites as f64,
            _ if dice.one_in(20) => 1e20,
            Numbers::Tied => (tightness * dice.unit() * total / sites as f64).round(),
            Numbers::Mixed if dice.one_in(3) => number(dice),
            _ => tightness * dice.unit() * total / sites as f64,
        };
        let mut candidates = Vec::new();
        for _ in 0..sites {
            let count = if dice.one_in(15) { 0 } else { 1 + dice.below(self.options) };
            let options = (0..count).map(|_| SizeOption::new(capacity(dice), build_cost(dice))).collect();
            let mut candidate = Candidate::new(options, build_cost(dice));
            if self.fixed_sites && dice.one_in(3) {
                candidate.status = if dice.one_in(2) { SiteStatus::Open } else { SiteStatus::Closed };
            }
            candidates.push(candidate);
        }
        if self.one_list {
            let sizes = candidates[0].options.clone();
            candidates.iter_mut().for_each(|site| {
                site.options = sizes.iter().map(|size| SizeOption::new(size.capacity, build_cost(dice))).collect()
            });
        }
        let mut rules = Rules::default();
        rules.max_sites = self.max_sites.then(|| 1 + dice.below(sites));
        rules.budget = self.budget.then(|| (0..sites).map(|_| 0.7 * build_cost(dice)).sum());
        let mut problem = Problem::new(amounts, candidates, unit_costs).unwrap().with_rules(rules).unwrap();
        if self.scenarios > 1 {
            // Some scenarios have no flows, and some no probability.
            let (count, mut scenarios) = (self.scenarios, vec![(0.0, 0); self.scenarios]);
            (0..8).for_each(|_| scenarios[dice.below(count)].0 += 0.125);
            (0..flows).for_each(|_| scenarios[dice.below(count)].1 += 1);
            problem = problem.with_scenarios(&scenarios).unwrap();
        }
        if self.continuous { problem.continuous(0.1 * cost_scale * number(dice)).unwrap() } else { problem }
    }
}
