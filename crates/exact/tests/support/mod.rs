//! Random tiny problems, and a brute force that shares nothing with the solvers.
#![allow(dead_code)] // Each test binary uses its own part.

pub mod brute_force;
pub mod features;
mod loads;
pub mod random_problem;

use conloc_exact::{Backend, Formulation, MilpSettings, SearchSettings, solve_milp, solve_search};
use conloc_model::{Outcome, Problem, Silent, Status, StopRule, check};
use random_problem::Shape;

/// `CONLOC_TEST_ROUNDS=20` makes the seeded tests twenty times as long.
pub fn rounds(usual: u64) -> u64 {
    usual * std::env::var("CONLOC_TEST_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

pub fn search(problem: &Problem) -> Outcome {
    solve_search(problem, SearchSettings::default(), &exact_stop(), &mut Silent)
}

pub fn exact_stop() -> StopRule {
    StopRule::default().with_gap(0.0)
}

pub fn backends() -> Vec<Backend> {
    if cfg!(feature = "highs") { vec![Backend::Highs, Backend::Microlp] } else { vec![Backend::Microlp] }
}

pub fn best_backend() -> MilpSettings {
    MilpSettings::new(backends()[0], Formulation::Published)
}

pub fn milp(problem: &Problem, settings: MilpSettings) -> Outcome {
    solve_milp(problem, settings, &exact_stop(), &mut Silent).unwrap()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64, context: &str) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{context}: found {found}, expected {expected}");
}

/// The plan is valid, and neither it nor any bound ever reported contradicts the optimum.
#[track_caller]
pub fn assert_consistent(problem: &Problem, outcome: &Outcome, optimum: Option<f64>, tolerance: f64, context: &str) {
    let Some(optimum) = optimum else {
        return assert_eq!(outcome.status, Status::Infeasible, "{context}");
    };
    let plan = outcome.plan.as_ref().unwrap_or_else(|| panic!("{context}: {:?}, expected {optimum}", outcome.status));
    assert_eq!(check(problem, plan), Ok(()), "{context}");
    assert!(plan.cost >= optimum * (1.0 - tolerance), "{context}: cost {} is below {optimum}", plan.cost);
    for point in &outcome.history {
        assert!(point.bound <= optimum * (1.0 + tolerance), "{context}: bound {} is above {optimum}", point.bound);
    }
}

#[track_caller]
pub fn assert_solved(problem: &Problem, outcome: &Outcome, optimum: Option<f64>, tolerance: f64, context: &str) {
    assert_consistent(problem, outcome, optimum, tolerance, context);
    if let (Some(cost), Some(optimum)) = (outcome.cost(), optimum) {
        assert_close(cost, optimum, tolerance, context);
        assert!(outcome.gap().unwrap() <= tolerance, "{context}: gap {:?}", outcome.gap());
    }
}

/// Holds the search against brute force on `count` seeded problems.
#[track_caller]
pub fn assert_search_equals_brute_force(count: u64, shape: impl Fn(u64) -> Shape) {
    for seed in 0..rounds(count) {
        let problem = shape(seed).draw(seed);
        let outcome = search(&problem);
        assert_solved(&problem, &outcome, brute_force::optimum(&problem), 1e-7, &format!("seed {seed}"));
        assert!(matches!(outcome.status, Status::Optimal | Status::Infeasible), "seed {seed}: gap {:?}", outcome.gap());
    }
}

#[track_caller]
pub fn assert_search_equals_milp(count: u64, shape: impl Fn(u64) -> Shape) {
    for seed in 0..rounds(count) {
        let problem = shape(seed).draw(seed);
        assert_solved(
            &problem,
            &search(&problem),
            milp(&problem, best_backend()).cost(),
            1e-6,
            &format!("seed {seed}"),
        );
    }
}

pub const FORMULATIONS: [Formulation; 4] =
    [Formulation::Published, Formulation::Linked, Formulation::Switched, Formulation::SwitchedLinked];
