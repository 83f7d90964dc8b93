mod support;

use support::random_problem::{Numbers, Shape};
use support::*;

/// The seed's low bits switch each rule on or off.
fn uncertain(seed: u64, base: Shape) -> Shape {
    let on = |bit: u32| seed >> bit & 1 == 1;
    Shape {
        forbidden_pairs: on(0),
        fixed_sites: on(1),
        max_sites: on(2),
        budget: on(3),
        scenarios: 2 + seed as usize % 3,
        ..base
    }
}

#[test]
fn the_search_equals_brute_force() {
    for seed in 0..rounds(1920) {
        let numbers = [Numbers::Tied, Numbers::Real, Numbers::Scaled, Numbers::Mixed][seed as usize / 16 % 4];
        let problem = uncertain(seed, Shape { flows: 12, ..Shape::tiny(numbers) }).draw(seed);
        assert_solved(&problem, &search(&problem), brute_force::optimum(&problem), 1e-7, &format!("seed {seed}"));
    }
}

#[test]
fn the_search_equals_the_extensive_form() {
    let (flows, sites) = if cfg!(feature = "highs") { (40, 9) } else { (12, 5) };
    for seed in 0..rounds(160) {
        let problem = uncertain(seed, Shape { flows, sites, ..Shape::tiny(Numbers::Real) }).draw(seed);
        assert_solved(
            &problem,
            &search(&problem),
            milp(&problem, best_backend()).cost(),
            1e-6,
            &format!("seed {seed}"),
        );
    }
}
