mod support;

use std::time::Duration;

use conloc_exact::{Formulation, MilpSettings, solve_milp};
use conloc_model::generator::{Family, Recipe};
use conloc_model::{Capacity, Instance, Silent, Status, StopRule};
use support::random_problem::{Numbers, Shape};
use support::*;

#[test]
fn both_back_ends_and_all_formulations_equal_brute_force() {
    for seed in 0..150 {
        let problem = Shape::tiny([Numbers::Tied, Numbers::Real, Numbers::Scaled][seed as usize % 3]).draw(seed);
        let optimum = brute_force::optimum(&problem);
        for backend in backends() {
            for formulation in FORMULATIONS {
                let outcome = milp(&problem, MilpSettings::new(backend, formulation));
                assert_solved(&problem, &outcome, optimum, 1e-6, &format!("seed {seed} {backend:?} {formulation:?}"));
            }
        }
    }
}

#[test]
fn two_step_method_is_optimal_buys_no_spare_capacity_and_splits_no_flow() {
    for seed in 0..100 {
        let problem =
            Shape { continuous: true, sites: 6, ..Shape::tiny([Numbers::Tied, Numbers::Real][seed as usize % 2]) }
                .draw(seed);
        let outcome = milp(&problem, best_backend());
        assert_solved(&problem, &outcome, brute_force::optimum(&problem), 1e-6, &format!("seed {seed}"));
        let plan = outcome.plan.unwrap();
        assert!(plan.sites.iter().all(|site| site.capacity == site.load), "property 1, seed {seed}");
        assert_eq!(
            plan.routes.len(),
            problem.amounts().iter().filter(|&&amount| amount > 0.0).count(),
            "property 2, seed {seed}"
        );
    }
}

/// P1 in one piece, with sizes as variables and splitting allowed, assumes neither property.
#[test]
fn theorem_1_the_two_step_method_equals_p1_solved_whole() {
    use good_lp::{Expression, ProblemVariables, Solution, SolverModel, variable};
    for seed in 0..40 {
        let problem = Shape { continuous: true, ..Shape::tiny(Numbers::Real) }.draw(seed);
        let mut variables = ProblemVariables::new();
        let (mut cost, mut rows) = (Expression::default(), Vec::new());
        let mut routed = vec![Expression::default(); problem.amounts().len()];
        for (k, site) in problem.sites().iter().enumerate() {
            let (open, size) = (variables.add(variable().binary()), variables.add(variable().min(0)));
            let mut load = Expression::default();
            for (a, &amount) in problem.amounts().iter().enumerate() {
                let share = variables.add(variable().min(0));
                routed[a] += share;
                load += amount * share;
                cost += amount * problem.unit_costs(a)[k] * share;
            }
            cost += site.install_cost * open + problem.unit_capacity_cost() * size;
            rows.extend([load.leq(size), (2.0 * problem.peak_flow() * open).geq(size)]);
        }
        rows.extend(routed.into_iter().map(|sum| sum.eq(1)));
        let whole = variables.minimise(&cost).using(good_lp::microlp).with_all(rows).solve().unwrap().eval(&cost);
        assert_close(milp(&problem, best_backend()).cost().unwrap(), whole, 1e-6, &format!("seed {seed}"));
    }
}

#[test]
fn costs_fall_as_nested_options_are_added() {
    for seed in 1..=3 {
        let cases =
            [(3, Capacity::Discrete), (5, Capacity::Discrete), (9, Capacity::Discrete), (1, Capacity::Continuous)];
        let costs = cases.map(|(options, capacity)| {
            let mut recipe = Recipe::new(5, 4);
            (recipe.family, recipe.options, recipe.seed, recipe.capacity_ratio) = (Family::Nested, options, seed, 4.0);
            let mut layout = recipe.generate().unwrap();
            layout.capacity = capacity;
            milp(Instance::new(layout).unwrap().problem(), best_backend()).cost().unwrap()
        });
        assert!(
            costs.is_sorted_by(|dearer, cheaper| *dearer >= cheaper * (1.0 - 1e-9)) && costs[0] > costs[3],
            "{costs:?}"
        );
    }
}

#[test]
fn a_run_cut_short_is_not_called_optimal() {
    let instance = Instance::new(Recipe::new(30, 45).generate().unwrap()).unwrap();
    for backend in backends() {
        let stop = StopRule::default().with_time_limit(Duration::from_millis(100));
        let outcome =
            solve_milp(instance.problem(), MilpSettings::new(backend, Formulation::Published), &stop, &mut Silent)
                .unwrap();
        assert!(matches!(outcome.status, Status::Feasible | Status::Unknown), "{backend:?}: {:?}", outcome.status);
    }
}
