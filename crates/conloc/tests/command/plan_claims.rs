//! `check` believes neither what a plan says of its quality, nor that its settings are the user's.

use serde_json::{Value, json};

use crate::support::{Desk, example, field_case, plant};

const CHANGES: &str = "These settings come from the plan and change the input: ";

#[test]
fn a_plan_called_optimal_needs_a_bound() {
    let case = field_case("null-bound");
    Desk::with(&[])
        .run(&format!("check {case}/i.json {case}/null-bound.json --proof {case}/empty.proof"))
        .ends(1, "does not prove the status \"optimal\" of a plan that states no lower bound");
}

#[test]
fn the_proof_must_support_the_status_the_bound_and_the_gap() {
    let (desk, case) = (Desk::with(&[]), field_case("null-bound"));
    let dear: Value = serde_json::from_str(include_str!("../field-cases/null-bound/null-bound.json")).unwrap();
    // The plan costs 1,010, and the proof certifies 10.
    let wide = 1000.0 / 1010.0;
    for (claims, code, message) in [
        (json!({"status": "optimal"}), 1, "states no lower bound"),
        (json!({"status": "optimal", "gap": wide}), 1, "states no lower bound"),
        (json!({"status": "optimal", "lower_bound": 10}), 1, "states no gap"),
        (json!({"status": "optimal", "lower_bound": 10, "gap": null, "verified": true}), 1, "states no gap"),
        (json!({"status": "optimal", "lower_bound": 10, "gap": 0}), 1, "does not follow from the cost"),
        (json!({"status": "optimal", "lower_bound": 10, "gap": wide - 5e-7}), 1, "does not prove the plan's gap"),
        (json!({"status": "optimal", "lower_bound": 1010, "gap": 0}), 1, "does not prove the plan's lower bound"),
        (json!({"status": "feasible", "gap": 0.5}), 1, "does not prove the plan's gap of 0.5"),
        (json!({"status": "feasible"}), 0, "no plan costs less than 10, a gap of 9.90e-1.\n"),
        (json!({"status": "feasible", "lower_bound": 10}), 0, "The proof is valid"),
        // As `solve --gap 1` may write it.
        (json!({"status": "optimal", "lower_bound": 10, "gap": wide}), 0, "called optimal, but only within that gap"),
    ] {
        let mut plan = dear.as_object().unwrap().clone();
        plan.retain(|key, _| key != "lower_bound" && key != "gap");
        plan.extend(claims.as_object().unwrap().clone());
        desk.write("plan.json", Value::from(plan).to_string());
        let ran = desk.run(&format!("check {case}/i.json plan.json --proof {case}/empty.proof"));
        let said = if code == 0 { &ran.out } else { &ran.err };
        assert!(ran.code == code && said.contains(message), "{claims}: {ran:#?}");
    }
}

/// What `check` names as changes, after making sure that `--strict` fails exactly if there are any.
#[track_caller]
fn changes(desk: &Desk, arguments: &str) -> String {
    let said = desk.run(&format!("check {arguments}")).ends(0, "").out;
    let changes = said.lines().find_map(|line| line.strip_prefix(CHANGES)).unwrap_or_default();
    desk.run(&format!("check {arguments} --strict")).ends(i32::from(!changes.is_empty()), changes);
    changes.into()
}

#[test]
fn settings_that_change_the_input_are_named_until_flags_repeat_them() {
    let (desk, case) = (Desk::with(&[]), field_case("plan-settings"));
    let files = format!("{case}/i.json {case}/plan.json --proof {case}/p.proof");
    assert_eq!(changes(&desk, &files), "--close Near --max-use 1");
    assert_eq!(changes(&desk, &format!("{files} --close near")), "--max-use 1");
    assert_eq!(changes(&desk, &format!("{files} --close Near --max-use 100%")), "");
    desk.run(&format!("check {files} --max-use 0.5")).ends(1, &format!("{CHANGES}--close Near"));
}

#[test]
fn only_settings_with_an_effect_are_changes() {
    let desk = plant(&[("settings", "name,value\nalpha,2\nmax-sites,2\n")]);
    for (flags, expected) in [
        ("", ""),
        ("--alpha 2 --metric rectilinear --delimiter comma --budget none", ""),
        ("--alpha 3 --max-use 1", "--alpha 3"),
        ("--max-sites none", "--max-sites none"),
        ("--sheet settings=none", "--sheet settings=none"),
        ("--scale flows.amount=0.5 --no-split", "--no-split --scale flows.amount=0.5"),
        ("--capacity continuous", "--capacity continuous"),
        ("--vary 10 --samples 2", "--samples 2 --vary 10"),
    ] {
        desk.write("plan.json", desk.plan(&format!("p {flags}")).to_string());
        assert_eq!(changes(&desk, "p plan.json"), expected);
        assert_eq!(changes(&desk, &format!("p plan.json {flags}")), "");
    }
    desk.write("plan.json", desk.plan(&example("depots")).to_string());
    assert_eq!(changes(&desk, &format!("{} plan.json", example("depots"))), "");
}

#[test]
fn a_reading_that_the_plan_chose_is_a_change() {
    let desk = plant(&[("flows", "from,to,a,b\nPress,Paint,1,1200\n")]);
    desk.write("plan.json", desk.plan("p --column flows.amount=a --alpha 1").to_string());
    assert_eq!(changes(&desk, "p plan.json"), "--column flows.amount=a");
}

#[test]
fn the_plans_kind_of_capacity_is_one_of_its_settings() {
    let desk = plant(&[]);
    let mut plan = desk.plan("p --capacity continuous");
    plan["settings"] = json!({});
    desk.write("plan.json", plan.to_string());
    assert_eq!(changes(&desk, "p plan.json"), "--capacity continuous");
}
