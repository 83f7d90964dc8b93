//! Feeds bytes to the verifier of proofs, which must never certify more than a known plan costs.
//! The first byte chooses the problem's features, and whether a valid header goes before the rest.
#![no_main]

use std::sync::LazyLock;

use conloc_model::{BuiltSite, Candidate, Operation, Plan, Problem, Route, Rules, SizeOption, Violation, check};

const AMOUNTS: [f64; 3] = [4.0, 3.0, 5.0];
const CAPACITIES: [f64; 2] = [5.5, 10.0];
const SITES: usize = 3;
const FEATURES: usize = 6;

struct Case {
    problem: Problem,
    header: Vec<u8>,
    known_cost: f64,
}

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let case = |problem: Problem| Case { header: header(&problem), known_cost: best_unsplit_cost(&problem), problem };
    (0..1 << FEATURES).map(problem).map(case).collect()
});

fn problem(features: usize) -> Problem {
    let [site_limit, budget, queues, least_load, scenarios, unserved] =
        std::array::from_fn::<_, FEATURES, _>(|bit| features >> bit & 1 == 1);
    let site = |costs: [f64; 2]| {
        let options = CAPACITIES.iter().zip(costs).map(|(&capacity, cost)| SizeOption::new(capacity, cost));
        let mut site = Candidate::new(options.collect(), 0.0);
        site.min_load = if least_load { 2.0 } else { 0.0 };
        site
    };
    let sites = vec![site([3.0, 8.0]), site([4.0, 6.0]), site([2.0, 9.0])];
    let unit_costs = vec![1.0, 3.0, f64::INFINITY, 2.0, 1.0, 4.0, 3.0, 2.0, 0.5];
    let mut rules = Rules::default();
    rules.max_sites = site_limit.then_some(2);
    rules.budget = budget.then_some(8.5);
    let mut operation = Operation::default();
    operation.waiting_cost = if queues { 0.5 } else { 0.0 };
    let scenarios: &[_] = if scenarios { &[(0.25, 2), (0.75, 1)] } else { &[(1.0, 3)] };
    Problem::new(AMOUNTS.into(), sites, unit_costs)
        .and_then(|problem| problem.with_rules(rules)?.with_operation(operation)?.with_scenarios(scenarios))
        .and_then(|problem| problem.with_unserved_cost(unserved.then_some(6.0)))
        .unwrap()
}

fn header(problem: &Problem) -> Vec<u8> {
    let sites = SITES + usize::from(problem.unserved_cost().is_some());
    let mut bytes = b"conloc-proof\x01".to_vec();
    bytes.extend([AMOUNTS.len(), sites, problem.scenarios().len()].map(|count| count as u8));
    for site in 0..sites {
        let boundaries = if site < SITES { &CAPACITIES[..] } else { &CAPACITIES[1..] };
        bytes.push(boundaries.len() as u8);
        bytes.extend(boundaries.iter().flat_map(|boundary| boundary.to_le_bytes()));
    }
    bytes.extend(AMOUNTS.iter().flat_map(|_| 2f64.to_le_bytes()));
    bytes
}

/// Tries every way to send whole flows, with every size. The plan checker says what each costs.
fn best_unsplit_cost(problem: &Problem) -> f64 {
    let cost = |(ways, sizes): (usize, usize)| {
        let site_of = |flow: usize| ways / SITES.pow(flow as u32) % SITES;
        let built = (0..SITES).filter_map(|site| {
            let loads = problem.scenarios().iter().map(|scenario| {
                scenario.flows.clone().filter(|&flow| site_of(flow) == site).map(|flow| AMOUNTS[flow]).sum()
            });
            let (load, size) = (loads.fold(0.0, f64::max), problem.sites()[site].options[sizes >> site & 1]);
            (load > 0.0).then(|| BuiltSite::new(site, size.capacity, size.cost).loaded(load))
        });
        let routes = (0..AMOUNTS.len()).map(|flow| Route::new(flow, site_of(flow), AMOUNTS[flow]));
        match check(problem, &Plan::new(built.collect(), routes.collect(), 0.0)).unwrap_err()[..] {
            [Violation::WrongCost { actual, .. }] => actual,
            _ => f64::INFINITY,
        }
    };
    let plans = (0..SITES.pow(AMOUNTS.len() as u32)).flat_map(|ways| (0..1 << SITES).map(move |sizes| (ways, sizes)));
    let best = plans.map(cost).fold(f64::INFINITY, f64::min);
    assert!(best.is_finite());
    best
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, rest)) = data.split_first() else { return };
    let case = &CASES[usize::from(choice) % CASES.len()];
    let proof = [if choice < 0xc0 { &case.header[..] } else { &[] }, rest].concat();
    if let Ok(bound) = conloc_proof::verify(&case.problem, &mut &proof[..]) {
        assert!(bound <= case.known_cost * (1.0 + 1e-14), "{bound} is certified, but a plan costs {}", case.known_cost);
    }
});
