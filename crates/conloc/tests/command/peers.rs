//! HiGHS and microlp on plants with widely spread numbers, where each once gave a false proof or an error.

use crate::support::*;

fn back_ends() -> impl Iterator<Item = &'static str> {
    methods().into_iter().filter(|method| ["highs", "microlp"].contains(method))
}

#[track_caller]
fn assert_proved(instance: &str, optimum: f64) {
    let desk = Desk::with(&[("a.json", instance)]);
    for method in back_ends() {
        for formulation in ["published", "linked", "switched", "switched-linked"] {
            let plan = desk.plan(&format!("a.json --method {method} --formulation {formulation} --gap 1e-6"));
            let context = format!("{method}, {formulation}: {plan}");
            assert!((plan["cost"].as_f64().expect(&context) / optimum - 1.0).abs() < 2e-6, "{context}");
            assert!(plan["lower_bound"].as_f64().unwrap() <= optimum * (1.0 + 1e-7), "{context}");
            assert!(plan["status"] == "optimal" && plan.get("stop_reason").is_none(), "{context}");
        }
    }
}

#[test]
fn a_useless_dear_site_is_not_proved_optimal() {
    assert_proved(include_str!("../field-cases/highs-false-proof/plant.json"), 7.830232e26);
}

#[test]
fn tiny_costs_give_no_bound_above_the_optimum() {
    assert_proved(include_str!("../field-cases/highs-false-proof/bound-above-optimum.json"), 1.157e-9);
}

#[test]
fn small_flows_beside_large_ones_do_not_end_the_search_early() {
    let instance = include_str!("../field-cases/highs-false-proof/stops-unproved.json");
    assert_proved(instance, Desk::with(&[("a.json", instance)]).cost("a.json --gap 0"));
}

#[test]
fn a_size_that_just_fits_is_not_called_infeasible() {
    assert_proved(include_str!("../field-cases/microlp-false-infeasible/plant.json"), 2.1014164e-5);
}

#[test]
fn numerical_trouble_is_no_error() {
    assert_proved(include_str!("../field-cases/microlp-false-infeasible/solver-error.json"), 30_450_265.5);
}

#[test]
fn the_summary_and_the_plan_say_why_a_back_end_stopped() {
    let desk = Desk::with(&[("a.json", INSTANCE)]);
    for method in back_ends() {
        let command = format!("solve a.json --method {method} --time-limit 0");
        desk.run(&command).ends(4, "The MILP solver reached the time limit.");
        let json = desk.run(&format!("{command} --json")).ends(4, "").out;
        assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["stop_reason"], "time_limit");
    }
}
