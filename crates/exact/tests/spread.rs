//! The MILP back ends on numbers from 1e-30 to 1e30. They may give up, but never say anything false.

mod support;

use std::time::Duration;

use conloc_exact::{Backend, MilpSettings, solve_milp};
use conloc_model::{Candidate, Problem, Rules, SiteStatus, SizeOption, Status, StopRule, check};
use support::random_problem::Dice;
use support::*;

/// The error allowed for rounding, here and in the brute force.
const ROUNDING: f64 = 1e-7;

/// The numbers of one kind, such as amounts, lie anywhere between two powers of ten.
struct Magnitudes {
    lowest: f64,
    width: f64,
}

impl Magnitudes {
    fn draw(dice: &mut Dice, width: f64) -> Self {
        Self { lowest: -30.0 + (60.0 - width) * dice.unit(), width }
    }

    fn number(&self, dice: &mut Dice) -> f64 {
        10f64.powf(self.lowest + self.width * dice.unit()).min(1e30)
    }

    fn number_or_zero(&self, dice: &mut Dice) -> f64 {
        if dice.one_in(8) { 0.0 } else { self.number(dice) }
    }
}

fn spread_problem(seed: u64) -> Problem {
    let dice = &mut Dice::new(seed);
    let width = [6.0, 9.0, 14.0, 25.0, 60.0][dice.below(5)];
    let (amount, distance) = (Magnitudes::draw(dice, width), Magnitudes::draw(dice, width));
    // Building is comparable to moving, as far as the range allows.
    let price =
        Magnitudes { lowest: (amount.lowest + distance.lowest + width / 2.0).clamp(-30.0, 30.0 - width), width };
    let (flows, sites) = (1 + dice.below(6), 2 + dice.below(3));
    let amounts: Vec<_> = (0..flows).map(|_| amount.number(dice)).collect();
    let total: f64 = amounts.iter().sum();
    let capacity = |dice: &mut Dice| match dice.below(5) {
        0 => amount.number(dice),
        1 => total,
        // Exactly enough for some of the flows, so that small ones decide.
        2 => amounts.iter().filter(|_| !dice.one_in(3)).sum(),
        _ => 1.5 * total * dice.unit(),
    };
    let candidate = |dice: &mut Dice| {
        let size = |dice: &mut Dice| SizeOption::new(capacity(dice).clamp(1e-30, 1e30), price.number_or_zero(dice));
        let mut candidate = Candidate::new((0..=dice.below(2)).map(|_| size(dice)).collect(), price.number(dice));
        if dice.one_in(8) {
            candidate.status = SiteStatus::Open;
        }
        candidate
    };
    let candidates = (0..sites).map(|_| candidate(dice)).collect();
    let unit_cost = |dice: &mut Dice| if dice.one_in(10) { f64::INFINITY } else { distance.number_or_zero(dice) };
    let unit_costs = (0..flows * sites).map(|_| unit_cost(dice)).collect();
    let mut rules = Rules::default();
    rules.max_sites = dice.one_in(3).then(|| 1 + dice.below(sites));
    rules.budget = dice.one_in(4).then(|| price.number(dice).max(price.number(dice)));
    let problem = Problem::new(amounts, candidates, unit_costs).unwrap().with_rules(rules).unwrap();
    match dice.below(6) {
        0 => problem.continuous(distance.number_or_zero(dice)).unwrap(),
        1 => problem.with_scenarios(&[(0.25, flows / 2), (0.75, flows - flows / 2)]).unwrap(),
        _ => problem,
    }
}

/// Returns whether the back end gave a proof.
fn assert_honest(seed: u64, backend: Backend) -> bool {
    let problem = spread_problem(seed);
    let optimum = brute_force::optimum(&problem).unwrap_or(f64::INFINITY);
    let formulation = FORMULATIONS[seed as usize % 4];
    let gap = [1e-4, 1e-4, 0.0][seed as usize % 3];
    let stop = StopRule::default().with_gap(gap).with_time_limit(Duration::from_secs(5));
    let mut heard = Vec::new();
    let outcome = solve_milp(&problem, MilpSettings::new(backend, formulation), &stop, &mut |now| heard.push(now));
    let context = format!("seed {seed}, {backend:?}, optimum {optimum:e}: {outcome:?}");
    let outcome = outcome.expect(&context);

    let bounds = heard.iter().chain(&outcome.history).map(|point| point.bound).chain([outcome.bound]);
    assert!(bounds.fold(0.0, f64::max) <= optimum * (1.0 + ROUNDING), "false bound or infeasibility: {context}");
    if let Some(plan) = &outcome.plan {
        assert_eq!(check(&problem, plan), Ok(()), "{context}");
        let proof_holds = plan.cost * (1.0 - gap) <= optimum * (1.0 + ROUNDING);
        assert!(outcome.status != Status::Optimal || proof_holds, "false optimum: {context}");
    }
    let proved = matches!(outcome.status, Status::Optimal | Status::Infeasible);
    assert_eq!(outcome.stop_reason.is_none(), proved, "{context}");
    proved
}

#[test]
fn no_false_optimum_bound_or_infeasibility_and_no_error() {
    // Not `rounds`: on a few later seeds, rounding makes the brute force itself overfill a site or cycle.
    let count = 1000;
    for backend in backends() {
        let proofs = (0..count).filter(|&seed| assert_honest(seed, backend)).count() as u64;
        // Giving up is honest too, but must stay rare.
        assert!(100 * proofs >= 98 * count, "{backend:?} proved {proofs} of {count}");
    }
}
