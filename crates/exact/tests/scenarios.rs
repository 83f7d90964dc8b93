mod support;

use support::random_problem::{NUMBERS, Numbers, Shape};
use support::*;

fn uncertain(seed: u64, base: Shape) -> Shape {
    Shape { scenarios: 2 + seed as usize % 3, ..base.with_rules_of(seed) }
}

#[test]
fn the_search_equals_brute_force() {
    assert_search_equals_brute_force(1920, |seed| {
        uncertain(seed, Shape { flows: 12, ..Shape::tiny(NUMBERS[seed as usize / 16 % 4]) })
    });
}

#[test]
fn the_search_equals_the_extensive_form() {
    let (flows, sites) = if cfg!(feature = "highs") { (40, 9) } else { (12, 5) };
    assert_search_equals_milp(160, |seed| uncertain(seed, Shape { flows, sites, ..Shape::tiny(Numbers::Real) }));
}
