//! A largest use, least loads, handling, queues and direct flows, in `auto`.

mod support;

use conloc_model::{Problem, Status};
use support::features::{Features, mix};
use support::random_problem::{NUMBERS, Numbers, Shape};
use support::*;

/// Returns whether there is a plan.
#[track_caller]
fn assert_proves_the_optimum(problem: &Problem, context: &str) -> bool {
    let (outcome, optimum) = (search(problem), brute_force::loaded_optimum(problem));
    // Such an optimum is the queue of a huge free size. The brute force's rounding is in proportion to the unit costs.
    let tolerance = if optimum.is_some_and(|optimum| optimum < 1e-12) { 1e-3 } else { 1e-8 };
    assert_solved(problem, &outcome, optimum, tolerance, context);
    assert!(matches!(outcome.status, Status::Optimal | Status::Infeasible), "{context}: gap {:?}", outcome.gap());
    optimum.is_some()
}

/// The search over prices loses its precision where every number has its own magnitude.
fn even_numbers(seed: u64) -> Numbers {
    NUMBERS[seed as usize % 3]
}

#[test]
fn both_brute_forces_agree_where_both_apply() {
    for seed in 0..rounds(300) {
        let problem = Shape::tiny(even_numbers(seed)).with_rules_of(seed).draw(seed);
        match (brute_force::loaded_optimum(&problem), brute_force::optimum(&problem)) {
            (Some(found), Some(expected)) => assert_close(found, expected, 1e-9, &format!("seed {seed}")),
            (found, expected) => assert_eq!(found, expected, "seed {seed}"),
        }
    }
}

#[test]
fn each_feature_alone_equals_brute_force() {
    for features in Features::each_alone() {
        let has_a_plan = |&seed: &u64| {
            let problem = features.draw(Shape::tiny(even_numbers(seed)), seed);
            assert_proves_the_optimum(&problem, &format!("seed {seed} {features:?}"))
        };
        assert!((0..rounds(600)).filter(has_a_plan).count() > 200, "{features:?} has too few plans to tell");
    }
}

#[test]
fn random_mixes_equal_brute_force() {
    let has_a_plan = |&seed: &u64| {
        assert_proves_the_optimum(&mix(Shape::tiny(even_numbers(seed)), false, seed), &format!("seed {seed}"))
    };
    assert!((0..rounds(4000)).filter(has_a_plan).count() > 1500);
}

#[test]
fn numbers_of_every_magnitude_end_in_a_checked_plan_with_a_proof() {
    for seed in 0..rounds(2000) {
        let problem = mix(Shape::tiny(Numbers::Mixed), false, seed);
        let outcome = search(&problem);
        assert_solved(&problem, &outcome, outcome.cost(), 1e-7, &format!("seed {seed}"));
        assert_eq!(outcome.plan.is_some(), brute_force::has_a_split_plan(&problem), "seed {seed}");
    }
}
