mod support;

use conloc_exact::{Formulation, MilpSettings};
use support::random_problem::{Numbers, Shape};
use support::*;

/// The seed's low bits switch each rule on or off, so every combination comes up equally often.
fn ruled(seed: u64, base: Shape) -> Shape {
    let on = |bit: u32| seed >> bit & 1 == 1;
    Shape {
        forbidden_pairs: on(0),
        fixed_sites: on(1),
        max_sites: on(2),
        budget: on(3),
        continuous: on(4),
        one_list: seed.is_multiple_of(7),
        ..base
    }
}

#[test]
fn the_search_equals_brute_force_under_every_combination_of_rules() {
    for seed in 0..rounds(3840) {
        let numbers = [Numbers::Tied, Numbers::Real, Numbers::Scaled, Numbers::Mixed][seed as usize / 32 % 4];
        let problem = ruled(seed, Shape { sites: 5, ..Shape::tiny(numbers) }).draw(seed);
        assert_solved(&problem, &search(&problem), brute_force::optimum(&problem), 1e-7, &format!("seed {seed}"));
    }
}

#[test]
fn the_milp_back_ends_equal_brute_force_under_every_combination_of_rules() {
    for seed in 0..rounds(640) {
        let problem = ruled(seed, Shape::tiny([Numbers::Tied, Numbers::Real][seed as usize / 32 % 2])).draw(seed);
        let formulation = [Formulation::Published, Formulation::Linked][seed as usize / 64 % 2];
        for backend in backends() {
            let outcome = milp(&problem, MilpSettings::new(backend, formulation));
            assert_solved(
                &problem,
                &outcome,
                brute_force::optimum(&problem),
                1e-6,
                &format!("seed {seed} {backend:?}"),
            );
        }
    }
}

#[test]
#[cfg(feature = "highs")]
fn the_search_equals_highs_on_larger_instances_with_rules() {
    for seed in 0..rounds(192) {
        let problem = ruled(seed, Shape { flows: 25, sites: 12, ..Shape::tiny(Numbers::Real) }).draw(seed);
        assert_solved(
            &problem,
            &search(&problem),
            milp(&problem, best_backend()).cost(),
            1e-6,
            &format!("seed {seed}"),
        );
    }
}
