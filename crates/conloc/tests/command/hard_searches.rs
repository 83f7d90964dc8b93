//! Small plants on which a search can go wrong or get stuck. Their optima were found apart from it.

use conloc::{Silent, Status, StopRule};
use conloc_exact::{SearchSettings, solve_search};

use crate::support::{Desk, field_case};

/// A second or two. Unlike a time limit, it does not depend on the machine.
const WORK: u64 = 2_000_000_000;

fn searched(name: &str, gap: f64) -> (Status, f64) {
    let instance = conloc::read(format!("{}/{name}.json", field_case("small-and-stuck"))).unwrap();
    let mut settings = SearchSettings::default();
    settings.work_limit = WORK;
    let outcome = solve_search(instance.problem(), settings, &StopRule::default().with_gap(gap), &mut Silent);
    instance.check(outcome.plan.as_ref().unwrap()).unwrap();
    (outcome.status, outcome.cost().unwrap())
}

#[test]
fn a_budget_of_nothing_keeps_the_best_old_doors() {
    for (name, optimum) in [("plant", 7_922.0), ("too-many-sites", 13_639_000.0)] {
        let plan = Desk::with(&[]).plan(&format!("{}/{name}.json", field_case("no-new-money")));
        assert_eq!((&plan["cost"], &plan["verified"]), (&optimum.into(), &true.into()), "{name}");
    }
}

#[test]
fn ties_queues_and_least_loads_are_proved() {
    for (name, gap, optimum, digits) in [
        ("ties", 1e-4, 460.5, 1e-9),
        ("unsplit-queues", 1e-6, 4_737.09, 5e-3),
        ("unsplit-least-loads", 1e-6, 728.475, 5e-4),
        ("improbable-scenario", 0.0, 623.696116, 5e-7),
    ] {
        let (status, cost) = searched(name, gap);
        assert!(status == Status::Optimal && (cost - optimum).abs() <= digits, "{name}: {status:?} at {cost}");
    }
}

#[test]
fn queues_under_a_budget_get_the_best_known_plan() {
    let (_, cost) = searched("queues-budget", 1e-4);
    assert!(cost <= 1_317.615, "{cost}");
}

#[test]
fn more_whole_flows_than_places_have_no_plan() {
    let ran = Desk::with(&[]).run(&format!("solve {}/one-too-many.json", field_case("small-and-stuck")));
    assert!(ran.code == 3 && (ran.out.clone() + &ran.err).contains("can hold only 12 of them"), "{ran:#?}");
}
