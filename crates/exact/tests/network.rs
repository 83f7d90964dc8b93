//! The devices for large networks, switched on for problems small enough to check.

mod support;

use conloc_exact::internal::Device;
use conloc_exact::{SearchSettings, solve_search};
use conloc_model::{Candidate, Outcome, Problem, Rules, Silent, SizeOption, StopRule};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use support::random_problem::{NUMBERS, Shape};
use support::*;

fn by_regions(problem: &Problem, size: usize, work_limit: u64, stop: &StopRule) -> Outcome {
    let mut settings = SearchSettings::default();
    settings.region_size = Some(size);
    settings.work_limit = work_limit;
    solve_search(problem, settings, stop, &mut Silent)
}

/// Customers and depots in towns along a road. Each town's demand fits its depots' sizes badly.
fn towns(count: usize, seed: u64) -> Problem {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut unit = || f64::from(random.next_u32()) / f64::from(u32::MAX);
    let mut places =
        |each: usize| Vec::from_iter((0..count * each).map(|index| 30.0 * (index / each) as f64 + 20.0 * unit()));
    let (customers, depots) = (places(8), places(3));
    let amounts = customers.iter().map(|_| 1.0 + 9.0 * unit()).collect();
    let depot =
        |price: f64| Candidate::new(vec![SizeOption::new(20.0, price), SizeOption::new(35.0, 1.5 * price)], 0.0);
    let sites = depots.iter().map(|_| depot(150.0 + 60.0 * unit())).collect();
    let costs = customers.iter().flat_map(|customer| depots.iter().map(move |depot| (customer - depot).abs()));
    Problem::new(amounts, sites, costs.collect()).unwrap()
}

#[test]
fn equals_brute_force() {
    for seed in 0..rounds(1000) {
        let problem = Shape {
            forbidden_pairs: seed % 3 == 0,
            max_sites: seed % 5 == 0,
            budget: seed % 7 == 0,
            scenarios: 1 + (seed % 11 / 8) as usize,
            ..Shape::tiny(NUMBERS[seed as usize % 4])
        }
        .draw(seed);
        let outcome = by_regions(&problem, 1, u64::MAX, &exact_stop());
        assert_solved(&problem, &outcome, brute_force::optimum(&problem), 1e-7, &format!("seed {seed}"));
    }
}

#[test]
fn towns_equal_the_milp_at_any_gap() {
    for seed in 0..rounds(if cfg!(feature = "highs") { 6 } else { 1 }) {
        let problem = towns(3, seed);
        let (optimum, context) = (milp(&problem, best_backend()).cost(), format!("seed {seed}"));
        assert_solved(&problem, &by_regions(&problem, 2, u64::MAX, &exact_stop()), optimum, 1e-6, &context);
        let loose = by_regions(&problem, 2, u64::MAX, &StopRule::default().with_gap(0.02));
        assert_consistent(&problem, &loose, optimum, 1e-6, &context);
    }
}

/// One tree has to try the combinations of the towns' choices.
#[test]
fn many_towns_end_with_a_smaller_gap_than_in_one_tree() {
    const WORK: u64 = 400_000_000;
    let problem = towns(40, 1);
    let mut settings = SearchSettings::default();
    settings.work_limit = WORK;
    settings.devices = settings.devices.without(Device::Regions).without(Device::Districts);
    let tree = solve_search(&problem, settings, &exact_stop(), &mut Silent);
    let [first, second] = [(); 2].map(|()| by_regions(&problem, 4, WORK, &exact_stop()));
    assert!(first.bound > tree.bound && first.cost() <= tree.cost(), "{:?} against {:?}", first.cost(), tree.cost());
    assert_eq!((first.plan, first.bound), (second.plan, second.bound));
}

#[test]
fn mixes_of_load_costs_equal_brute_force() {
    for seed in 0..rounds(300) {
        let problem = features::mix(Shape::tiny(NUMBERS[seed as usize % 3]), false, seed);
        let optimum = brute_force::loaded_optimum(&problem);
        // Such an optimum is the queue of a huge free size, and below the brute force's rounding.
        if optimum.is_none_or(|optimum| optimum >= 1e-12) {
            let outcome = by_regions(&problem, 1, u64::MAX, &exact_stop());
            assert_solved(&problem, &outcome, optimum, 1e-8, &format!("seed {seed}"));
        }
    }
}

/// Where building is free, only the limit's price keeps the districts from opening every site.
#[test]
fn districts_price_a_limit_on_free_sites() {
    const WORK: u64 = 400_000_000;
    let priced = towns(20, 1);
    let sites = vec![Candidate::new(vec![SizeOption::new(35.0, 0.0)], 0.0); priced.sites().len()];
    let costs = (0..priced.amounts().len()).flat_map(|flow| priced.unit_costs(flow).to_vec());
    let mut rules = Rules::default();
    rules.max_sites = Some(28);
    let problem = priced.with_sites(sites, costs.collect()).unwrap().with_rules(rules).unwrap();
    let mut settings = SearchSettings::default();
    settings.work_limit = WORK;
    settings.devices = settings.devices.without(Device::Districts);
    let tree = solve_search(&problem, settings, &exact_stop(), &mut Silent);
    let gap = by_regions(&problem, 4, WORK, &exact_stop()).gap().unwrap();
    assert!(gap < 0.6 * tree.gap().unwrap(), "{gap} against {:?}", tree.gap());
}
