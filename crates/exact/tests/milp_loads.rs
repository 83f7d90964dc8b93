//! A real plant's features in the MILP back ends.

mod support;

use conloc_exact::{Formulation, MilpSettings};
use conloc_model::Problem;
use support::features::{Features, mix};
use support::random_problem::{NUMBERS, Numbers, Shape};
use support::*;

#[track_caller]
fn assert_back_ends_equal_brute_force(problem: &Problem, seed: u64) {
    let optimum = brute_force::loaded_optimum(problem);
    let formulation = FORMULATIONS[seed as usize % 4];
    for backend in backends() {
        let (outcome, context) =
            (milp(problem, MilpSettings::new(backend, formulation)), format!("seed {seed} {backend:?}"));
        assert_solved(problem, &outcome, optimum, 2e-6, &context);
        // Tangents understate a queue, so the back end's own objective is no plan's cost.
        for cost in outcome.history.iter().filter_map(|point| point.cost) {
            assert!(optimum.is_none_or(|optimum| cost >= optimum * (1.0 - 2e-6)), "{context}: reported {cost}");
        }
    }
}

fn tiny(seed: u64) -> Shape {
    Shape::tiny(NUMBERS[seed as usize % 3])
}

#[test]
fn each_feature_alone_equals_brute_force() {
    for features in Features::each_alone().into_iter().chain([Features { no_split: true, ..Features::default() }]) {
        (0..rounds(60)).for_each(|seed| assert_back_ends_equal_brute_force(&features.draw(tiny(seed), seed), seed));
    }
}

#[test]
fn random_mixes_equal_brute_force() {
    (0..rounds(500)).for_each(|seed| assert_back_ends_equal_brute_force(&mix(tiny(seed), false, seed), seed));
}

#[test]
fn random_mixes_with_unsplit_flows_equal_brute_force() {
    for seed in 0..rounds(500) {
        assert_back_ends_equal_brute_force(&mix(Shape { flows: 6, ..tiny(seed) }, true, seed), seed);
    }
}

/// These go to the narrowed form. A back end may fail on them, but must not claim anything false.
#[test]
fn numbers_of_every_magnitude_give_no_false_claim() {
    let mut plans = 0;
    for seed in 0..rounds(300) {
        let no_split = seed % 2 == 0;
        let problem = mix(Shape { flows: 5, ..Shape::tiny(Numbers::Mixed) }, no_split, seed);
        let optimum = if no_split { brute_force::loaded_optimum(&problem) } else { search(&problem).cost() };
        for backend in backends() {
            let outcome = milp(&problem, MilpSettings::new(backend, Formulation::Published));
            plans += usize::from(outcome.plan.is_some());
            if outcome.status != conloc_model::Status::Unknown {
                assert_consistent(&problem, &outcome, optimum, 2e-6, &format!("seed {seed} {backend:?}"));
            }
        }
    }
    assert!(plans > 100 * backends().len());
}

#[test]
#[cfg(feature = "highs")]
fn the_search_equals_highs_on_larger_mixes() {
    for seed in 0..rounds(100) {
        let no_split = seed % 3 == 0;
        let (flows, sites) = if no_split { (12, 6) } else { (25, 10) };
        let problem = mix(Shape { flows, sites, ..Shape::tiny(Numbers::Real) }, no_split, seed);
        let peer = milp(&problem, best_backend());
        assert!(peer.gap().is_none_or(|gap| gap <= 2e-6), "seed {seed}: gap {:?}", peer.gap());
        assert_solved(&problem, &search(&problem), peer.cost(), 2e-6, &format!("seed {seed}"));
    }
}
