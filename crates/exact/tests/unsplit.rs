//! Flows that may not be split, against a brute force over all assignments and sizes.

mod support;

use std::time::Duration;

use conloc_exact::{SearchSettings, solve_search};
use conloc_model::generator::{Family, Recipe};
use conloc_model::{
    Candidate, Capacity, Infeasibility, Instance, Operation, Outcome, Problem, Silent, SiteStatus, SizeOption, Status,
    StopRule, check,
};
use support::random_problem::{Dice, NUMBERS, Numbers, Shape};
use support::*;

/// One way to run a site with given loads.
#[derive(Clone, Copy)]
struct Way {
    connections: usize,
    building: f64,
    running: f64,
}

/// `loads` are the site's, by scenario.
fn ways(problem: &Problem, site: &Candidate, loads: &[f64]) -> Vec<Way> {
    let operation = problem.operation();
    let peak = loads.iter().copied().fold(0.0, f64::max);
    let mut ways = Vec::new();
    if peak == 0.0 && site.status != SiteStatus::Open {
        ways.push(Way { connections: 0, building: 0.0, running: 0.0 });
    }
    if site.status == SiteStatus::Closed || loads.iter().any(|&load| load < site.min_load * (1.0 - 1e-12)) {
        return ways;
    }
    let sizes = match problem.capacity() {
        Capacity::Continuous => {
            vec![SizeOption::new(f64::INFINITY, site.install_cost + problem.unit_capacity_cost() * peak)]
        }
        _ => site.options.clone(),
    };
    for size in sizes.iter().filter(|size| peak <= operation.max_use * size.capacity * (1.0 + 1e-12)) {
        let waiting = |load: f64| match operation.has_queues() {
            true if load > 0.0 && load > size.capacity * (1.0 - 1e-9) => f64::INFINITY,
            true => operation.waiting_cost * operation.expected_queue(load, size.capacity),
            false => 0.0,
        };
        let by_scenario = problem.scenarios().iter().zip(loads);
        let running: f64 =
            by_scenario.map(|(group, &load)| group.probability * (site.handling_cost * load + waiting(load))).sum();
        if running.is_finite() {
            ways.push(Way { connections: 1, building: size.cost, running });
        }
    }
    ways
}

/// The least cost of one way for each site, added to `sum`.
fn cheapest_sizes(problem: &Problem, ways: &[Vec<Way>], sum: Way) -> f64 {
    let Some((first, rest)) = ways.split_first() else {
        let rules = problem.rules();
        let allowed = rules.max_sites.is_none_or(|limit| sum.connections <= limit)
            && rules.budget.is_none_or(|budget| sum.building <= budget * (1.0 + 1e-12));
        return if allowed { sum.building + sum.running } else { f64::INFINITY };
    };
    let with = |way: &Way| Way {
        connections: sum.connections + way.connections,
        building: sum.building + way.building,
        running: sum.running + way.running,
    };
    first.iter().map(|way| cheapest_sizes(problem, rest, with(way))).fold(f64::INFINITY, f64::min)
}

/// The least cost of any plan that adds the flows from `flow` on to `loads`, which are by site and scenario.
fn cheapest_completion(problem: &Problem, flow: usize, loads: &mut [Vec<f64>], moving: f64) -> f64 {
    let Some(&amount) = problem.amounts().get(flow) else {
        let ways: Vec<_> =
            problem.sites().iter().zip(&*loads).map(|(site, loads)| ways(problem, site, loads)).collect();
        return cheapest_sizes(problem, &ways, Way { connections: 0, building: 0.0, running: moving });
    };
    if amount == 0.0 {
        return cheapest_completion(problem, flow + 1, loads, moving);
    }
    let scenario = problem.scenarios().iter().position(|group| group.flows.contains(&flow)).unwrap();
    let expected = problem.scenarios()[scenario].probability * amount;
    let unserved = problem.unserved_cost();
    let mut least = unserved
        .map_or(f64::INFINITY, |price| cheapest_completion(problem, flow + 1, loads, moving + expected * price));
    for (site, cost) in problem.unit_costs(flow).iter().enumerate().filter(|(_, cost)| cost.is_finite()) {
        let before = loads[site][scenario];
        loads[site][scenario] += amount;
        least = least.min(cheapest_completion(problem, flow + 1, loads, moving + expected * cost));
        loads[site][scenario] = before;
    }
    least
}

fn optimum(problem: &Problem) -> Option<f64> {
    let mut loads = vec![vec![0.0; problem.scenarios().len()]; problem.sites().len()];
    Some(cheapest_completion(problem, 0, &mut loads, 0.0)).filter(|cost| cost.is_finite())
}

fn unsplit(problem: Problem) -> Problem {
    let mut operation = problem.operation();
    operation.no_split = true;
    problem.with_operation(operation).unwrap()
}

/// Adds some of: unserved flow, a largest use, queues, handling and least loads.
fn with_random_operation(problem: Problem, seed: u64) -> Problem {
    let dice = &mut Dice::new(!seed);
    let finite_costs = problem.unit_costs(0).iter().copied().filter(|cost| cost.is_finite());
    let (unit_cost, total) = (finite_costs.fold(1e-3, f64::max), problem.peak_flow());
    let mut sites = problem.sites().to_vec();
    let (handling, least_loads) = (dice.one_in(3), dice.one_in(3));
    for site in &mut sites {
        site.handling_cost = if handling { unit_cost * dice.unit() } else { 0.0 };
        site.min_load = if least_loads && dice.one_in(2) { 0.6 * total * dice.unit() } else { 0.0 };
    }
    let mut operation = Operation::default();
    if problem.capacity() == Capacity::Discrete {
        operation.max_use = if dice.one_in(3) { 0.6 + 0.4 * dice.unit() } else { 1.0 };
        operation.waiting_cost = if dice.one_in(3) { 0.3 * unit_cost * total * dice.unit() } else { 0.0 };
        operation.service_cv = 2.0 * dice.unit();
    }
    let unserved = (problem.capacity() == Capacity::Discrete && dice.one_in(3)).then(|| 4.0 * unit_cost * dice.unit());
    let costs = (0..problem.amounts().len()).flat_map(|flow| problem.unit_costs(flow).to_vec()).collect();
    problem.with_sites(sites, costs).unwrap().with_operation(operation).unwrap().with_unserved_cost(unserved).unwrap()
}

#[track_caller]
fn assert_equals_brute_force(problem: &Problem, seed: u64) {
    let outcome = search(problem);
    assert_solved(problem, &outcome, optimum(problem), 1e-7, &format!("seed {seed}"));
    assert!(matches!(outcome.status, Status::Optimal | Status::Infeasible), "seed {seed}: gap {:?}", outcome.gap());
}

#[test]
fn equals_brute_force() {
    for seed in 0..rounds(2000) {
        let shape = Shape { flows: 6, one_list: seed % 5 == 3, ..Shape::tiny(NUMBERS[seed as usize % 4]) };
        assert_equals_brute_force(&unsplit(shape.draw(seed)), seed);
    }
}

#[test]
fn random_mixes_of_all_features_equal_brute_force() {
    for seed in 0..rounds(5000) {
        let scenarios = 1 + (seed % 7 / 5) as usize;
        let shape = Shape {
            flows: 5,
            scenarios,
            continuous: scenarios == 1 && seed % 11 == 0,
            ..Shape::tiny(NUMBERS[seed as usize / 16 % 4]).with_rules_of(seed)
        };
        assert_equals_brute_force(&unsplit(with_random_operation(shape.draw(seed), seed)), seed);
    }
}

/// Whole amounts and whole costs per flow, with little capacity to spare.
fn tight_problem(seed: u64, flows: usize, sites: usize) -> Problem {
    let dice = &mut Dice::new(seed);
    let amounts: Vec<_> = (0..flows).map(|_| 2.0 + dice.below(9) as f64).collect();
    let share = amounts.iter().sum::<f64>() / sites as f64;
    let site = |dice: &mut Dice| {
        let size = SizeOption::new((share * (0.9 + 0.9 * dice.unit())).round(), 20.0 + dice.below(60) as f64);
        Candidate::new(vec![size], 0.0)
    };
    let candidates = (0..sites).map(|_| site(dice)).collect();
    let costs = (0..flows * sites).map(|pair| dice.below(40) as f64 / amounts[pair / sites]).collect();
    unsplit(Problem::new(amounts, candidates, costs).unwrap())
}

/// Dynamic programming over the sets of flows that the first sites serve. It reaches sizes that need branching.
fn optimum_by_subsets(problem: &Problem) -> Option<f64> {
    let flows = problem.amounts().len();
    let mut least = vec![f64::INFINITY; 1 << flows];
    least[0] = 0.0;
    for (site, candidate) in problem.sites().iter().enumerate() {
        let (size, before) = (candidate.options[0], least.clone());
        for taken in 1..least.len() {
            let members = (0..flows).filter(|flow| taken >> flow & 1 == 1);
            if members.clone().map(|flow| problem.amounts()[flow]).sum::<f64>() > size.capacity {
                continue;
            }
            let moving: f64 = members.map(|flow| problem.amounts()[flow] * problem.unit_costs(flow)[site]).sum();
            let others = (least.len() - 1) & !taken;
            for served in std::iter::successors(Some(others), |&set| (set > 0).then(|| (set - 1) & others)) {
                least[served | taken] = least[served | taken].min(before[served] + size.cost + moving);
            }
        }
    }
    least.pop().filter(|cost| cost.is_finite())
}

#[test]
fn tight_capacities_equal_dynamic_programming() {
    for seed in 0..rounds(300) {
        let problem = tight_problem(seed, 11, 4 + seed as usize % 3);
        let (optimum, context) = (optimum_by_subsets(&problem), format!("seed {seed}"));
        assert_solved(&problem, &search(&problem), optimum, 1e-9, &context);
        let mut depth_first = SearchSettings::default();
        depth_first.node_memory = 0;
        let loose = solve_search(&problem, depth_first, &StopRule::default().with_gap(0.03), &mut Silent);
        assert_consistent(&problem, &loose, optimum, 1e-9, &context);
        assert!(loose.gap().is_none_or(|gap| gap <= 0.03), "{context}");
    }
}

#[test]
fn a_flow_that_fits_nowhere_is_named() {
    let site = |capacity| Candidate::new(vec![SizeOption::new(capacity, 1.0)], 0.0);
    let costs = vec![1.0, 1.0, 1.0, 1.0, 1.0, f64::INFINITY];
    let problem = Problem::new(vec![1.0, 8.0], vec![site(5.0), site(6.0), site(20.0)], costs).unwrap();
    assert_eq!(search(&problem).status, Status::Optimal);
    let expected = Infeasibility::FlowTooLarge { flow: 1, amount: 8.0, capacity: 6.0 };
    assert_eq!(search(&unsplit(problem)).infeasibility, Some(expected));
}

#[test]
fn many_small_flows_come_close_to_the_split_bound() {
    for family in [Family::Study, Family::Euclidean, Family::Wall] {
        let mut recipe = Recipe::new(30, 30);
        recipe.family = family;
        let problem = unsplit(Instance::new(recipe.generate().unwrap()).unwrap().problem().clone());
        let mut settings = SearchSettings::default();
        settings.work_limit = 2_000_000_000;
        let outcome = solve_search(&problem, settings, &StopRule::default().with_gap(2e-3), &mut Silent);
        assert_eq!(outcome.status, Status::Optimal, "{family:?}: gap {:?}", outcome.gap());
        assert_eq!(check(&problem, &outcome.plan.unwrap()), Ok(()));
    }
}

#[test]
fn limits_stop_it_and_work_limits_repeat() {
    let problem = tight_problem(1, 150, 60);
    let essence = |outcome: Outcome| (outcome.status, outcome.plan, outcome.bound);
    for threads in [1, 2] {
        let mut settings = SearchSettings::default();
        settings.threads = threads;
        settings.work_limit = 30_000_000;
        let run = || essence(solve_search(&problem, settings, &exact_stop(), &mut Silent));
        assert_eq!(run().0, Status::Feasible);
        assert_eq!(run(), run());
    }
    let interrupted = exact_stop();
    interrupted.interrupt.raise();
    for stop in [exact_stop().with_time_limit(Duration::ZERO), interrupted] {
        let outcome = solve_search(&problem, SearchSettings::default(), &stop, &mut Silent);
        assert!(matches!(outcome.status, Status::Feasible | Status::Unknown));
        assert!(outcome.plan.is_none_or(|plan| check(&problem, &plan).is_ok()));
    }
}

#[test]
fn any_start_leads_to_the_optimum() {
    for seed in 0..rounds(200) {
        let problem = Shape { flows: 6, ..Shape::tiny(Numbers::Real) }.draw(seed);
        let Some(split) = search(&problem).plan else { continue };
        let problem = unsplit(problem);
        let mut settings = SearchSettings::default();
        settings.start = &split.sites;
        let outcome = solve_search(&problem, settings, &exact_stop(), &mut Silent);
        assert_solved(&problem, &outcome, optimum(&problem), 1e-7, &format!("seed {seed}"));
    }
}

/// Four flows fit a site, though its capacity is that of almost five.
#[test]
fn equal_flows_are_counted_into_their_sites() {
    for amount in [10.0, 0.1] {
        let site = Candidate::new(vec![SizeOption::new(4.9 * amount, 100.0)], 0.0);
        let costs = (0..37 * 10).map(|pair| (pair % 7) as f64 * 1e-3).collect();
        let (mut operation, mut rules) = (Operation::default(), conloc_model::Rules::default());
        operation.no_split = true;
        let problem = Problem::new(vec![amount; 37], vec![site; 10], costs).unwrap().with_operation(operation).unwrap();
        let mut settings = SearchSettings::default();
        settings.work_limit = 20_000_000;
        let solved = |problem: &Problem| solve_search(problem, settings, &StopRule::default(), &mut Silent);
        let outcome = solved(&problem);
        assert!(outcome.status == Status::Optimal && (999.0..1003.0).contains(&outcome.bound), "{:?}", outcome.gap());
        rules.budget = Some(950.0);
        assert_eq!(solved(&problem.with_rules(rules).unwrap()).status, Status::Infeasible);
    }
}
