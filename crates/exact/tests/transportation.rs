mod support;

use conloc_engine::{Clock, Prepared, Routed, Routing};
use conloc_exact::internal::solve_relaxation;
use conloc_model::{Candidate, Problem, SiteStatus, SizeOption};
use support::random_problem::{Numbers, Shape};
use support::*;

/// The transportation problem of these capacities, as a problem whose LP has nothing else to decide.
fn fixed(problem: &Problem, capacities: impl Iterator<Item = f64>) -> Problem {
    let site = |capacity| {
        let mut site = Candidate::new(vec![SizeOption::new(capacity, 0.0)], 0.0);
        site.status = SiteStatus::Open;
        site
    };
    let costs = (0..problem.amounts().len()).flat_map(|flow| problem.unit_costs(flow)).copied().collect();
    Problem::new(problem.amounts().to_vec(), capacities.map(site).collect(), costs).unwrap()
}

/// One draw in four has capacity exactly equal to demand. Solves after the first are warm.
#[test]
fn cold_and_warm_solves_equal_the_lp() {
    let mut compared = 0;
    for seed in 0..120 {
        let numbers = [Numbers::Tied, Numbers::Real][seed as usize % 2];
        let problem = Shape { flows: 60, sites: 14, forbidden_pairs: seed % 3 == 0, ..Shape::tiny(numbers) }.draw(seed);
        let prepared = Prepared::new(&problem);
        let (mut routing, mut levels) = (Routing::new(&prepared), prepared.highest_levels());
        let mut dice = random_problem::Dice::new(seed);
        for step in 0..6 {
            let context = format!("seed {seed} step {step}");
            let capacities = prepared.menus.iter().zip(&levels).map(|(menu, &level)| menu.capacity[level as usize]);
            match routing.solve(&levels, f64::INFINITY, &Clock::unlimited()) {
                Routed::Optimal(cost) => {
                    let lp = solve_relaxation(&fixed(&problem, capacities), best_backend()).unwrap().expect(&context);
                    assert_close(prepared.base_cost + cost + 1.0, lp + 1.0, 1e-8, &context);
                    assert_close(routing.certified_bound() + 1.0, cost + 1.0, 1e-9, &context);
                    compared += 1;
                }
                stuck => {
                    assert_eq!(stuck, Routed::Stuck, "{context}");
                    let reachable: f64 = capacities
                        .enumerate()
                        .filter(|&(site, _)| routing.helps_stuck_flows(site))
                        .map(|site| site.1)
                        .sum();
                    assert!(
                        routing.stuck_flows().map(|flow| prepared.amounts[flow]).sum::<f64>() > reachable,
                        "{context}"
                    );
                }
            }
            for _ in 0..=dice.below(4) {
                let site = dice.below(levels.len());
                levels[site] = dice.below(prepared.menus[site].capacity.len()) as u16;
            }
        }
    }
    assert!(compared > 200, "only {compared} feasible cases");
}
