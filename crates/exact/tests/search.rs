mod support;

use std::time::Duration;

use conloc_engine::{Ascent, Blocks, Choices, Clock, Prepared, Prices, SplitLagrangian, obvious_infeasibility};
use conloc_exact::{SearchSettings, solve_search};
use conloc_model::generator::{Family, Recipe};
use conloc_model::{Candidate, Instance, Problem, Progress, Silent, SizeOption, Status, StopRule, check};
use support::random_problem::{NUMBERS, Numbers, Shape};
use support::*;

fn threads(count: usize) -> SearchSettings<'static> {
    let mut settings = SearchSettings::default();
    settings.threads = count;
    settings
}

fn generated(family: Family, departments: usize, sites: usize, seed: u64) -> Problem {
    let mut recipe = Recipe::new(departments, sites);
    (recipe.family, recipe.seed) = (family, seed);
    Instance::new(recipe.generate().unwrap()).unwrap().problem().clone()
}

#[test]
fn equals_brute_force() {
    assert_search_equals_brute_force(4000, |seed| Shape {
        continuous: seed % 5 == 4,
        one_list: seed % 5 == 3,
        ..Shape::tiny(NUMBERS[seed as usize % 4])
    });
}

/// Too large for brute force, and large enough to need fixing and branching.
#[test]
fn equals_the_milp() {
    let (count, flows, sites) = if cfg!(feature = "highs") { (1000, 20, 9) } else { (100, 10, 6) };
    assert_search_equals_milp(count, |seed| Shape {
        flows,
        sites,
        continuous: seed % 7 == 6,
        ..Shape::tiny(NUMBERS[seed as usize % 3])
    });
}

/// An outcome's bound is capped at its plan's cost, which would hide an invalid one. These are not.
#[test]
fn no_certified_bound_passes_the_optimum() {
    for seed in 0..rounds(2000) {
        let ruled = seed % 3 == 0;
        let problem = Shape {
            forbidden_pairs: ruled,
            max_sites: ruled,
            budget: ruled,
            one_list: seed % 5 == 0,
            scenarios: 1 + (seed % 7 / 5) as usize,
            ..Shape::tiny(NUMBERS[seed as usize % 4])
        }
        .draw(seed);
        let (prepared, clock) = (Prepared::tightened(&problem, &Clock::unlimited()).unwrap(), Clock::unlimited());
        let Some(optimum) = brute_force::optimum(&problem).filter(|_| !prepared.amounts.is_empty()) else { continue };
        assert_eq!(obvious_infeasibility(&prepared, &clock), None, "seed {seed}");
        let (blocks, choices) = (Blocks::new(&prepared, &clock).unwrap(), Choices::all(&prepared));
        let (mut ascent, goal) = (Ascent::new(SplitLagrangian::new(&blocks)), 1.2 * optimum - prepared.base_cost);
        ascent.restart(&Prices::initial(&blocks), &choices, goal, &clock);
        for _ in 0..4 {
            ascent.climb(40, goal, &clock);
            let bound = prepared.base_cost + ascent.certify(goal, &clock);
            assert!(bound <= optimum * (1.0 + 1e-10), "seed {seed}: {bound} is above {optimum}");
        }
    }
}

#[test]
fn a_loose_gap_still_gives_a_valid_bound() {
    for seed in 0..rounds(300) {
        let problem = Shape { flows: 40, sites: 14, ..Shape::tiny(Numbers::Real) }.draw(seed);
        let loose = solve_search(&problem, threads(1), &StopRule::default().with_gap(0.05), &mut Silent);
        assert_consistent(&problem, &loose, search(&problem).cost(), 1e-9, &format!("seed {seed}"));
    }
}

#[test]
fn threads_and_a_full_node_memory_change_nothing_but_the_route_there() {
    for seed in 0..6 {
        let problem = generated([Family::Study, Family::Euclidean, Family::Wall][seed as usize % 3], 16, 24, seed);
        let optimum = search(&problem).cost();
        let mut depth_first = threads(2);
        depth_first.node_memory = 0;
        for settings in [threads(2), threads(3), depth_first] {
            let [first, second] = [(); 2].map(|()| solve_search(&problem, settings, &exact_stop(), &mut Silent));
            assert_solved(&problem, &first, optimum, 1e-9, &format!("seed {seed}"));
            assert_eq!((first.plan, first.bound), (second.plan, second.bound), "seed {seed} is not repeatable");
        }
    }
}

#[test]
fn an_interrupt_returns_the_plan_so_far_and_a_valid_bound() {
    let problem = generated(Family::Study, 25, 40, 1);
    let stop = exact_stop();
    let mut interrupt_at_first_plan = |progress: Progress| {
        if progress.cost.is_some() {
            stop.interrupt.raise();
        }
    };
    let early = solve_search(&problem, threads(2), &stop, &mut interrupt_at_first_plan);
    assert_eq!(early.status, Status::Feasible);
    assert_consistent(&problem, &early, search(&problem).cost(), 1e-9, "interrupted");
}

#[test]
fn no_time_at_all_is_never_mistaken_for_a_proof() {
    let problem = generated(Family::Study, 25, 40, 1);
    let outcome = solve_search(&problem, threads(1), &exact_stop().with_time_limit(Duration::ZERO), &mut Silent);
    assert!(matches!(outcome.status, Status::Feasible | Status::Unknown));
    assert!(outcome.plan.is_none_or(|plan| check(&problem, &plan).is_ok()));
}

/// The large flow must leave the first site, and passes the tiny second one at no extra cost.
#[test]
fn a_tiny_site_does_not_throttle_routing() {
    let site = |capacity| Candidate::new(vec![SizeOption::new(capacity, 0.0)], 0.0);
    let problem =
        Problem::new(vec![1e9], vec![site(1e8), site(1e-3), site(1e9)], vec![0.7, 60641.8, 6003621.6]).unwrap();
    assert_solved(&problem, &search(&problem), brute_force::optimum(&problem), 1e-9, "one flow");
}
