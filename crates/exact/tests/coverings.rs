//! Coverings, whose prices come from the simplex method, against enumeration and the verifier.

mod support;

use conloc_exact::internal::{Device, Devices};
use conloc_exact::{SearchSettings, solve_search, solve_search_with_proof};
use conloc_model::{Candidate, Problem, Rules, Silent, SizeOption};
use support::random_problem::Dice;
use support::*;

const SITES: usize = 13;

/// Each flow reaches a few sites, at one or two costs.
fn covering(seed: u64) -> Problem {
    let dice = &mut Dice::new(seed);
    let amounts = Vec::from_iter((0..20 + dice.below(25)).map(|_| 1.0 + dice.below(4) as f64));
    let (spread, tiers) = (1 + dice.below(8), 1 + dice.below(2));
    let site = |_| Candidate::new(vec![SizeOption::new(1e3, (10 + dice.below(spread)) as f64)], 0.0);
    let sites = Vec::from_iter((0..SITES).map(site));
    let mut costs = vec![f64::INFINITY; amounts.len() * SITES];
    for row in costs.chunks_mut(SITES) {
        (0..4).for_each(|_| row[dice.below(SITES)] = dice.below(tiers) as f64);
    }
    let mut rules = Rules::default();
    rules.max_sites = dice.one_in(2).then(|| 3 + dice.below(5));
    rules.budget = dice.one_in(3).then(|| (40 + dice.below(50)) as f64);
    let unserved_cost = dice.one_in(2).then_some(4.0);
    Problem::new(amounts, sites, costs).unwrap().with_rules(rules).unwrap().with_unserved_cost(unserved_cost).unwrap()
}

fn by_enumeration(problem: &Problem) -> Option<f64> {
    let cost_of = |open: u32| {
        let sites = || (0..SITES).filter(move |site| open >> site & 1 == 1);
        let building: f64 = sites().map(|site| problem.sites()[site].options[0].cost).sum();
        let rules = problem.rules();
        let is_allowed = rules.budget.is_none_or(|budget| building <= budget)
            && rules.max_sites.is_none_or(|most| sites().count() <= most);
        let unserved = problem.unserved_cost().unwrap_or(f64::INFINITY);
        let nearest = |flow: usize| sites().map(|site| problem.unit_costs(flow)[site]).fold(unserved, f64::min);
        let moving = problem.amounts().iter().enumerate().map(|(flow, amount)| amount * nearest(flow));
        is_allowed.then(|| building + moving.sum::<f64>())
    };
    (0..1 << SITES).filter_map(cost_of).filter(|cost| cost.is_finite()).reduce(f64::min)
}

#[test]
fn coverings_equal_enumeration_and_their_proofs_hold() {
    for seed in 0..rounds(400) {
        let (problem, context) = (covering(seed), format!("seed {seed}"));
        let optimum = by_enumeration(&problem);
        // Without swaps the first plans are poor, so a false bound would show.
        for devices in [Devices::default(), Devices::default().without(Device::Swaps)] {
            let mut settings = SearchSettings::default();
            settings.devices = devices;
            settings.eager = seed % 4 < 2;
            settings.threads = 1 + seed as usize % 2;
            assert_solved(
                &problem,
                &solve_search(&problem, settings, &exact_stop(), &mut Silent),
                optimum,
                1e-9,
                &context,
            );
            let mut proof = Vec::new();
            let outcome = solve_search_with_proof(&problem, settings, &exact_stop(), &mut Silent, &mut proof).unwrap();
            assert_solved(&problem, &outcome, optimum, 1e-9, &context);
            let certified = conloc_proof::verify(&problem, &mut &proof[..]).unwrap();
            assert!(
                optimum.is_none_or(|optimum| (outcome.bound..=optimum).contains(&certified)),
                "{context}: {certified}"
            );
        }
    }
}

/// Each point of a square grid covers itself and its four neighbours.
fn grid(side: usize) -> Problem {
    let steps = |a: usize, b: usize| (a / side).abs_diff(b / side) + (a % side).abs_diff(b % side);
    let points = 0..side * side;
    let cost = |(a, b)| if steps(a, b) <= 1 { 0.0 } else { f64::INFINITY };
    let costs = points.clone().flat_map(|a| points.clone().map(move |b| (a, b))).map(cost).collect();
    let site = Candidate::new(vec![SizeOption::new(1e6, 1.0)], 0.0);
    Problem::new(vec![1.0; side * side], vec![site; side * side], costs).unwrap()
}

/// From a side of 16 on, the fewest points that cover such a grid are (side + 2)² / 5, rounded down, less 4.
#[test]
fn a_grid_is_soon_covered_with_at_most_one_site_too_many() {
    let mut settings = SearchSettings::default();
    settings.work_limit = 1_000_000_000;
    let outcome = solve_search(&grid(18), settings, &exact_stop(), &mut Silent);
    assert!(outcome.cost().unwrap() <= 77.0 && outcome.bound <= 76.0, "{:?} above {}", outcome.cost(), outcome.bound);
}
