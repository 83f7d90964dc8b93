mod support;

use conloc_exact::internal::solve_relaxation;
use conloc_heuristic::solve_paper;
use conloc_model::generator::Size;
use conloc_model::{Instance, Silent};
use support::random_problem::{Numbers, Shape};
use support::*;

#[test]
fn bound_reaches_the_lp_relaxation_and_never_passes_it() {
    let largest = if cfg!(feature = "highs") { 30 } else { 10 };
    for row in Size::Small.rows().into_iter().filter(|row| row.departments <= largest) {
        let instance = Instance::new(row.recipe(1, 0).generate().unwrap()).unwrap();
        let relaxation = solve_relaxation(instance.problem(), best_backend()).unwrap().unwrap();
        let bound = solve_paper(instance.problem(), &exact_stop(), &mut Silent).unwrap().bound;
        assert!(
            bound <= relaxation * (1.0 + 1e-9) && bound >= relaxation * 0.998,
            "{}: {bound} against {relaxation}",
            row.name()
        );
    }
}

#[test]
fn plans_are_valid_and_bounds_hold_on_awkward_instances() {
    for seed in 0..400 {
        let numbers = [Numbers::Tied, Numbers::Real, Numbers::Scaled, Numbers::Mixed][seed as usize % 4];
        let problem =
            Shape { forbidden_pairs: seed % 3 == 0, fixed_sites: seed % 5 == 0, ..Shape::tiny(numbers) }.draw(seed);
        let outcome = solve_paper(&problem, &exact_stop(), &mut Silent).unwrap();
        assert_consistent(&problem, &outcome, brute_force::optimum(&problem), 1e-7, &format!("seed {seed}"));
    }
}
