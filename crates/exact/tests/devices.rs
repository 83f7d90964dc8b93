//! The devices that only large or hard problems reach, each switched on where it can be checked.

mod support;

use std::time::Duration;

use conloc_engine::{
    Ascent, Blocks, Choices, Clock, Cover, Domain, Level, LevelValues, Prepared, Prices, Quota, Routed, Routing,
    SplitLagrangian, Thoroughness, Weights, obvious_infeasibility,
};
use conloc_exact::{SearchSettings, solve_search};
use conloc_model::generator::{Family, Recipe};
use conloc_model::{Candidate, Instance, Problem, Rules, Silent, SizeOption, Status, StopRule};
use support::random_problem::{Dice, NUMBERS, Numbers, Shape};
use support::*;

fn eagerly(problem: &Problem) -> conloc_model::Outcome {
    let mut settings = SearchSettings::default();
    settings.eager = true;
    solve_search(problem, settings, &exact_stop(), &mut Silent)
}

fn every_choice(domains: &[Domain]) -> Vec<Vec<Level>> {
    domains.iter().fold(vec![Vec::new()], |starts, domain| {
        starts.iter().flat_map(|start| domain.levels().map(move |level| [&start[..], &[level]].concat())).collect()
    })
}

fn with_rules(problem: Problem, max_sites: Option<usize>, budget: Option<f64>) -> Problem {
    let mut rules = Rules::default();
    rules.max_sites = max_sites;
    rules.budget = budget;
    problem.with_rules(rules).unwrap()
}

#[test]
fn groups_and_neighbourhoods_equal_brute_force() {
    for seed in 0..rounds(1500) {
        let shape = Shape { flows: 9, sites: 7, options: 2, ..Shape::tiny(NUMBERS[seed as usize / 16 % 3]) };
        let problem = shape.with_rules_of(seed).draw(seed);
        assert_solved(&problem, &eagerly(&problem), brute_force::optimum(&problem), 1e-7, &format!("seed {seed}"));
    }
}

#[test]
#[cfg(feature = "highs")]
fn groups_and_neighbourhoods_equal_highs_where_the_tree_is_deep() {
    for seed in 0..rounds(8) {
        let mut recipe = Recipe::new(6, 12);
        recipe.family = Family::ALL[seed as usize % 4];
        recipe.capacity_ratio = 3.0;
        recipe.seed = seed;
        let problem = Instance::new(recipe.generate().unwrap()).unwrap().problem().clone();
        let optimum = milp(&problem, best_backend()).cost();
        assert_solved(&problem, &eagerly(&problem), optimum, 1e-7, &format!("seed {seed}"));
    }
}

/// The search would hide a false bound wherever it finds the best plan first, so this asks the relaxation itself.
#[test]
fn no_bound_under_quotas_passes_the_best_choice_that_meets_them() {
    let (clock, mut raised) = (Clock::unlimited(), 0);
    for seed in 0..rounds(600) {
        let problem = Shape { sites: 6, options: 2, ..Shape::tiny(Numbers::Real) }.with_rules_of(seed & 13).draw(seed);
        let prepared = Prepared::tightened(&problem, &clock).unwrap();
        let (mut choices, dice) = (Choices::all(&prepared), &mut Dice::new(seed));
        let Some(blocks) =
            obvious_infeasibility(&prepared, &clock).is_none().then(|| Blocks::new(&prepared, &clock).unwrap())
        else {
            continue;
        };
        // Every open level counts as 1, or the larger ones as 2.
        let heaviest: u8 = 1 + u8::from(dice.one_in(2));
        let levels = prepared.menus.iter().flat_map(|menu| 0..=menu.highest() as u8);
        let weights: Weights = levels.map(|level| level.min(heaviest)).collect();
        for _ in 0..2 {
            let sites: Vec<_> = (0..prepared.site_count()).filter(|_| dice.one_in(2)).collect();
            choices.quotas.push(Quota {
                weights: weights.clone(),
                count: dice.below(usize::from(heaviest) * sites.len() + 1),
                sites: sites.into(),
                at_least: dice.one_in(2),
            });
        }
        let mut routing = Routing::new(&prepared);
        let allowed = |levels: &Vec<Level>| {
            prepared.obeys_rules(levels) && choices.quotas.iter().all(|quota| quota.excess(levels, &blocks) <= 0.0)
        };
        let priced = |levels: Vec<Level>| match routing.solve(&levels, f64::INFINITY, &clock) {
            Routed::Optimal(cost) => Some((cost + prepared.building_cost(&levels), levels)),
            _ => None,
        };
        let plans: Vec<_> = every_choice(&choices.domains).into_iter().filter(allowed).filter_map(priced).collect();
        let Some(best) = plans.iter().map(|plan| plan.0).reduce(f64::min) else { continue };
        let mut ascent = Ascent::new(SplitLagrangian::new(&blocks));
        ascent.restart(&Prices::initial(&blocks), &choices, 1.1 * best, &clock);
        ascent.climb(100, 1.1 * best, &clock);
        assert!(ascent.certify(1.1 * best, &clock) <= best * (1.0 + 1e-10), "seed {seed}");
        raised += usize::from(ascent.prices.quotas.iter().any(|&price| price > 0.0));
        for (cost, levels) in &plans {
            for (site, &level) in levels.iter().enumerate() {
                let bound = ascent.lagrangian.level_bounds(site, choices.domains[site])(level);
                assert!(bound <= cost * (1.0 + 1e-10), "seed {seed}: site {site} at level {level}");
            }
        }
    }
    assert!(raised > 50, "a quota had a price in only {raised} cases");
}

#[test]
fn the_cover_finds_the_least_value_within_a_limit_on_sites() {
    for seed in 0..rounds(2000) {
        let problem = Shape { sites: 7, ..Shape::tiny(NUMBERS[seed as usize % 2]) }.draw(seed);
        let (prepared, dice) = (Prepared::new(&problem), &mut Dice::new(seed));
        let (domains, max_sites) = (Choices::all(&prepared).domains, 1 + dice.below(6));
        let (mut starts, mut values, mut cover) = (vec![0], Vec::new(), Cover::default());
        for menu in &prepared.menus {
            values.push(0.0);
            values.extend(menu.cost[1..].iter().map(|_| dice.below(20) as f64 - 12.0 * (seed % 3) as f64));
            starts.push(values.len());
        }
        let value = |levels: &[Level]| {
            levels.iter().zip(&starts).map(|(&level, start)| values[start + level as usize]).sum::<f64>()
        };
        let covers = |levels: &[Level]| {
            prepared.capacity_of(levels) >= prepared.needed_capacity() && prepared.connections_of(levels) <= max_sites
        };
        let least =
            every_choice(&domains).iter().filter(|levels| covers(levels)).map(|levels| value(levels)).reduce(f64::min);
        cover.restrict(&prepared, &domains, max_sites);
        let table = LevelValues { values: &values, starts: &starts };
        let hurried = cover.minimise(table, Thoroughness { states: 2, ..Thoroughness::within(3.0) });
        let found = cover.minimise(table, Thoroughness { states: 10_000, ..Thoroughness::within(0.0) });
        let Some(least) = least else {
            assert_eq!(found, f64::INFINITY, "seed {seed}");
            continue;
        };
        assert!(
            hurried <= least + 1e-9 && (found - least).abs() < 1e-9,
            "seed {seed}: {hurried} and {found} for {least}"
        );
        assert!(covers(&cover.levels) && (value(&cover.levels) - least).abs() < 1e-9, "seed {seed}");
    }
}

/// Costs are whole and no capacity binds, so bounds are rounded up and sites take whatever pays.
#[test]
fn p_medians_equal_enumeration() {
    for seed in 0..rounds(150) {
        let dice = &mut Dice::new(seed);
        let (customers, sites, p) = (25, 12, 2 + dice.below(4));
        let costs: Vec<_> = (0..customers * sites).map(|_| (3 * dice.below(9)) as f64).collect();
        let nearest = |open: u32, row: &[f64]| {
            (0..sites).filter(|site| open >> site & 1 == 1).map(|site| row[site]).fold(f64::MAX, f64::min)
        };
        let total = |open: u32| costs.chunks(sites).map(|row| nearest(open, row)).sum::<f64>();
        let optimum = (0..1u32 << sites).filter(|open| open.count_ones() == p as u32).map(total).reduce(f64::min);
        let site = Candidate::new(vec![SizeOption::new(customers as f64, 0.0)], 0.0);
        let problem =
            with_rules(Problem::new(vec![1.0; customers], vec![site; sites], costs.clone()).unwrap(), Some(p), None);
        assert_solved(&problem, &search(&problem), optimum, 1e-9, &format!("seed {seed}"));
    }
}

/// By count and capacity, for whole capacities.
fn least_budget(problem: &Problem, max_sites: usize) -> f64 {
    let flow = problem.peak_flow() as usize;
    let mut least = vec![vec![f64::INFINITY; flow + 1]; max_sites + 1];
    least.iter_mut().for_each(|by_capacity| by_capacity[0] = 0.0);
    for site in problem.sites() {
        for count in (1..=max_sites).rev() {
            for (size, capacity) in
                site.options.iter().flat_map(|size| (0..=flow).map(move |capacity| (size, capacity)))
            {
                let with_it = least[count - 1][capacity.saturating_sub(size.capacity as usize)] + size.cost;
                least[count][capacity] = least[count][capacity].min(with_it);
            }
        }
    }
    least[max_sites][flow]
}

#[test]
fn the_least_budget_gets_a_plan_at_the_root_and_any_less_gets_none() {
    for seed in 0..rounds(6) {
        let mut recipe = Recipe::new(10, 60);
        recipe.family = [Family::Study, Family::Euclidean, Family::Wall][seed as usize % 3];
        recipe.seed = seed;
        let problem = Instance::new(recipe.generate().unwrap()).unwrap().problem().clone();
        let max_sites = 7 + seed as usize % 2;
        let least = least_budget(&problem, max_sites);
        let mut root_only = SearchSettings::default();
        root_only.work_limit = 0;
        let affordable = with_rules(problem.clone(), Some(max_sites), Some(least));
        assert!(solve_search(&affordable, root_only, &exact_stop(), &mut Silent).plan.is_some(), "seed {seed}");
        assert_eq!(
            search(&with_rules(problem, Some(max_sites), Some(least - 0.005))).status,
            Status::Infeasible,
            "seed {seed}"
        );
    }
}

/// With this many flows the lists have floors, and routing keeps indexes.
#[test]
#[cfg(feature = "highs")]
fn thousands_of_flows_at_a_few_sites_equal_highs() {
    for (seed, family) in [(1, Family::Study), (2, Family::Euclidean)] {
        let mut recipe = Recipe::new(52, 4);
        recipe.family = family;
        recipe.options = 2;
        recipe.capacity_ratio = 1.3;
        recipe.seed = seed;
        let problem = Instance::new(recipe.generate().unwrap()).unwrap().problem().clone();
        assert_solved(
            &problem,
            &search(&problem),
            milp(&problem, best_backend()).cost(),
            1e-7,
            &format!("seed {seed}"),
        );
    }
}

#[test]
fn preparing_a_large_problem_stops_when_time_is_up() {
    let site = Candidate::new(vec![SizeOption::new(100.0, 1.0)], 0.0);
    let problem = Problem::new(vec![1.0; 3000], vec![site; 100], vec![1.0; 300_000]).unwrap();
    let expired = Clock::start(&StopRule::default().with_time_limit(Duration::ZERO));
    assert!(Prepared::tightened(&problem, &expired).is_none());
    assert!(Blocks::new(&Prepared::new(&problem), &expired).is_none());
}
