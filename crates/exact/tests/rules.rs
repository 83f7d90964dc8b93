mod support;

use conloc_exact::MilpSettings;
use conloc_model::{Candidate, Infeasibility, Problem, Rules, SizeOption};
use support::random_problem::{NUMBERS, Shape};
use support::*;

fn ruled(seed: u64, base: Shape) -> Shape {
    Shape { continuous: seed & 16 > 0, one_list: seed.is_multiple_of(7), ..base.with_rules_of(seed) }
}

#[test]
fn the_search_equals_brute_force_under_every_combination_of_rules() {
    assert_search_equals_brute_force(3840, |seed| {
        ruled(seed, Shape { sites: 5, ..Shape::tiny(NUMBERS[seed as usize / 32 % 4]) })
    });
}

#[test]
fn the_milp_back_ends_equal_brute_force_under_every_combination_of_rules() {
    for seed in 0..rounds(640) {
        let problem = ruled(seed, Shape::tiny(NUMBERS[seed as usize / 32 % 2])).draw(seed);
        let formulation = FORMULATIONS[(seed as usize / 64 + seed as usize / 3) % 4];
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
    assert_search_equals_milp(192, |seed| ruled(seed, Shape { flows: 25, sites: 12, ..Shape::tiny(NUMBERS[1]) }));
}

/// Each of two islands needs two sites, although three would hold the total.
#[test]
fn separate_parts_that_need_too_many_sites_are_named() {
    let far = f64::INFINITY;
    let costs = vec![1.0, 2.0, 3.0, far, far, far, far, far, far, 1.0, 2.0, 3.0];
    let sites = vec![Candidate::new(vec![SizeOption::new(10.0, 1.0)], 0.0); 6];
    let solved = |amounts: [f64; 2], limit: usize| {
        let mut rules = Rules::default();
        rules.max_sites = Some(limit);
        search(&Problem::new(amounts.to_vec(), sites.clone(), costs.clone()).unwrap().with_rules(rules).unwrap())
    };
    let cause = Infeasibility::SeparateParts { parts: 2, needed: 4, allowed: 3 };
    assert_eq!(solved([11.0, 11.0], 3).infeasibility, Some(cause));
    assert_eq!(solved([11.0, 11.0], 4).cost(), Some(28.0));
    assert_eq!(solved([10.0, 20.0], 3).cost(), Some(43.0));
}

#[test]
fn a_size_that_counts_as_no_connection_is_beside_the_limit() {
    let (counted, mut uncounted) = (SizeOption::new(10.0, 1.0), SizeOption::new(10.0, 2.0));
    uncounted.connections = 0;
    let sites = [counted, counted, uncounted].map(|size| Candidate::new(vec![size], 0.0));
    let mut rules = Rules::default();
    rules.max_sites = Some(1);
    let far = f64::INFINITY;
    let problem = Problem::new(vec![10.0; 2], sites.to_vec(), vec![1.0, 1.0, far, far, far, 1.0]).unwrap();
    assert_eq!(search(&problem.with_rules(rules).unwrap()).cost(), Some(23.0));
}
