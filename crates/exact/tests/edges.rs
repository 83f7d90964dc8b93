//! Problems at the edges, where a tolerance is 0 or a tie is exact, against brute force: with every device on, and with
//! each one off.

mod support;

use std::ops::Range;

use conloc_exact::internal::{Device, Devices};
use conloc_exact::{SearchSettings, solve_search};
use conloc_model::{Candidate, Capacity, Problem, Silent, Status};
use support::features::mix;
use support::random_problem::{Dice, Numbers, Shape};
use support::*;

const CASES: u64 = 20_000;

/// Small whole numbers. Scenarios may have a probability of 0.
fn plain_problem(seed: u64, dice: &mut Dice) -> Problem {
    let shape = Shape { flows: 6, sites: 6, options: 2, ..Shape::tiny(Numbers::Tied) };
    match dice.below(6) {
        0 => mix(Shape { flows: 4, sites: 3, ..shape }, false, seed),
        1 => mix(Shape { flows: 4, sites: 4, ..shape }, true, seed),
        2 => Shape { continuous: true, sites: 8, ..shape }.with_rules_of(seed).draw(seed),
        3 => Shape { scenarios: 3, sites: 5, ..shape }.with_rules_of(seed).draw(seed),
        _ => shape.with_rules_of(seed).draw(seed),
    }
}

fn building_costs(site: &mut Candidate) -> impl Iterator<Item = &mut f64> {
    site.options.iter_mut().map(|size| &mut size.cost).chain([&mut site.install_cost])
}

fn at_the_edges(seed: u64) -> Problem {
    let dice = &mut Dice::new(seed ^ 0xed9e_0000_0000);
    let problem = plain_problem(seed, dice);
    let mut sites = problem.sites().to_vec();
    let mut rows = Vec::from_iter((0..problem.amounts().len()).map(|flow| problem.unit_costs(flow).to_vec()));

    // Sites that are free, a few or all, and moving that is.
    let free_share = [0, 0, 1, 2][dice.below(4)];
    sites.iter_mut().filter(|_| dice.below(2) < free_share).flat_map(building_costs).for_each(|cost| *cost = 0.0);
    if dice.one_in(8) {
        rows.iter_mut().flatten().filter(|cost| cost.is_finite()).for_each(|cost| *cost = 0.0);
    }
    // A size that holds some of the flows exactly.
    if dice.one_in(3) {
        for size in sites.iter_mut().flat_map(|site| &mut site.options) {
            size.capacity = problem.amounts().iter().filter(|_| dice.one_in(2)).sum();
        }
    }
    // Capacity that whole flows cannot quite fill.
    if dice.one_in(4) {
        sites.iter_mut().flat_map(|site| &mut site.options).for_each(|size| size.capacity += 0.5);
    }
    // Twins, some of which differ in nothing but the price.
    for _ in 0..dice.below(3) {
        let (original, copy) = (dice.below(sites.len()), dice.below(sites.len()));
        sites[copy] = sites[original].clone();
        rows.iter_mut().for_each(|row| row[copy] = row[original]);
        let extra = f64::from(dice.one_in(4));
        building_costs(&mut sites[copy]).for_each(|cost| *cost += extra);
    }
    // A budget of nothing, or of exactly what some sizes cost.
    let mut rules = problem.rules();
    let is_discrete = problem.capacity() == Capacity::Discrete;
    let price = |site: &Candidate| {
        if is_discrete { site.options.last().map_or(0.0, |size| size.cost) } else { site.install_cost }
    };
    let capacity_cost = problem.unit_capacity_cost() * problem.peak_flow();
    rules.budget = match dice.below(4) {
        0 => Some(capacity_cost),
        1 => Some(capacity_cost + sites.iter().filter(|_| dice.one_in(2)).map(price).sum::<f64>()),
        _ => rules.budget,
    };
    problem.with_sites(sites, rows.concat()).unwrap().with_rules(rules).unwrap()
}

fn optimum(problem: &Problem) -> Option<f64> {
    let operation = problem.operation();
    let has_load_costs = operation.no_split || operation.has_queues() || operation.max_use < 1.0;
    let has_more = problem.sites().iter().any(|site| site.min_load > 0.0 || site.handling_cost > 0.0)
        || problem.unserved_cost().is_some()
        || problem.direct_cost() > 0.0;
    if has_load_costs || has_more { brute_force::loaded_optimum(problem) } else { brute_force::optimum(problem) }
}

fn assert_equal_to_brute_force(seeds: Range<u64>) {
    let (mut solvable, count) = (0, seeds.end - seeds.start);
    for seed in seeds {
        let problem = at_the_edges(seed);
        let optimum = optimum(&problem);
        let has_huge_size = problem.sites().iter().flat_map(|site| &site.options).any(|size| size.capacity > 1e10);
        // Such an optimum is the queue of a huge free size, and below the brute force's rounding.
        if problem.operation().has_queues() && has_huge_size && optimum.is_some_and(|optimum| optimum < 1e-12) {
            continue;
        }
        solvable += u64::from(optimum.is_some());
        for off in [None].into_iter().chain(Device::ALL.iter().copied().map(Some)) {
            let mut settings = SearchSettings::default();
            settings.devices = off.into_iter().fold(Devices::default(), Devices::without);
            settings.eager = seed / 16 % 2 == 1;
            settings.region_size = (seed / 32 % 4 == 1).then_some(1);
            let outcome = solve_search(&problem, settings, &exact_stop(), &mut Silent);
            let context = format!("seed {seed}, without {off:?}");
            assert_solved(&problem, &outcome, optimum, 1e-6, &context);
            assert!(matches!(outcome.status, Status::Optimal | Status::Infeasible), "{context}: {:?}", outcome.gap());
        }
    }
    assert!((count / 3..count * 9 / 10).contains(&solvable), "{solvable} of {count} have a plan");
}

// Two tests, so that two cores share them.
#[test]
fn the_first_half_equals_brute_force() {
    assert_equal_to_brute_force(0..rounds(CASES) / 2);
}

#[test]
fn the_second_half_equals_brute_force() {
    assert_equal_to_brute_force(rounds(CASES) / 2..rounds(CASES));
}
