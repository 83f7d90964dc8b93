use crate::support::{Desk, INSTANCE, methods};

const FLOW: &str = r#"{"from": "Press", "to": "Paint", "amount": 120}"#;

fn changed(from: &str, to: &str) -> Desk {
    assert!(INSTANCE.contains(from), "{from}");
    Desk::with(&[("a.json", &INSTANCE.replace(from, to))])
}

#[test]
fn version_1_files_open_and_check() {
    let plan = include_str!("../fixtures/plan-v1.json");
    let desk =
        Desk::with(&[("a.json", INSTANCE), ("plan.json", plan), ("cheat.json", &plan.replace("7250.0", "7000.0"))]);
    assert!(desk.run("check a.json plan.json").ends(0, "").out.contains("7250"));
    desk.run("check a.json cheat.json").ends(1, "the stated cost is 7000, but the plan costs 7250");
    desk.run("check plan.json a.json").ends(2, "expected \"conloc-plan\"");
}

#[test]
fn every_method_solves_the_edge_cases() {
    for (flows, cost) in
        [(FLOW, 7250.0), ("", 0.0), (&FLOW.replace("120", "0"), 0.0), (&FLOW.replace("120", "250"), 13750.0)]
    {
        for method in methods() {
            assert_eq!(changed(FLOW, flows).cost(&format!("a.json --method {method}")), cost, "{method} on [{flows}]");
        }
    }
}

#[test]
fn a_continuous_plan_includes_the_price_of_capacity_and_checks_without_a_flag() {
    let desk = Desk::with(&[("a.json", INSTANCE)]);
    for method in methods() {
        assert_eq!(
            desk.cost(&format!("a.json --capacity continuous --method {method} --out out")),
            6000.0 + 500.0 + 360.0
        );
        desk.run("check a.json out/plan.json").ends(0, "");
    }
}

#[test]
fn bad_input_names_file_place_and_cause() {
    for (from, to, message) in [
        ("120", "-5", "a.json, flows[0]: amount is negative (-5)"),
        ("120", "NaN", "line 6 column 55 (flows): NaN is not a number"),
        ("120", "1e999", "number out of range"),
        ("800", "-1", "sites[0].options[0]: cost is negative"),
        ("\"to\": \"Paint\"", "\"to\": \"Piant\"", "unknown department \"Piant\"; did you mean \"Paint\"?"),
        ("\"name\": \"Paint\"", "\"name\": \"Press\"", "departments[1]: duplicate department name \"Press\""),
        ("\"amount\"", "\"amuont\"", "unknown key \"amuont\"; did you mean \"amount\"?"),
        ("rectilinear", "euclidian", "did you mean \"euclidean\"?"),
        ("\"version\": 1", "\"version\": 2, \"new\": 0", "version 2 is not known"),
        (", \"y\": 5", "", "sites[0]: x and y must be given together"),
    ] {
        changed(from, to).run("solve a.json").ends(2, message);
    }
}

#[test]
fn bad_flags_are_usage_errors() {
    let desk = Desk::with(&[("a.json", INSTANCE)]);
    for (flag, message) in
        [("--gap NaN", "gap"), ("--gap -1", "gap"), ("--time-limit -1", "seconds"), ("--threads 0", "threads")]
    {
        desk.run(&format!("solve a.json {flag}")).ends(2, message);
    }
    desk.run("solve missing.json").ends(2, "missing.json: cannot be read");
}

#[test]
fn too_little_capacity_is_infeasible_and_explained() {
    for method in methods() {
        let ran = changed("120", "251").run(&format!("solve a.json --json --method {method}"));
        assert!(
            ran.ends(3, "the total flow is 251, but the largest sizes carry only 250").out.contains("\"infeasible\"")
        );
    }
}

#[test]
fn stopping_before_any_plan_exits_4() {
    Desk::with(&[("a.json", INSTANCE)]).run("solve a.json --method microlp --time-limit 0").ends(4, "before any plan");
}

#[test]
fn a_generated_instance_solves_and_its_plan_checks() {
    let desk = Desk::with(&[]);
    desk.run("generate --departments 8 --seed 3 --out a.json").ends(0, "");
    assert_eq!(desk.run("generate --departments 8 --seed 3").out, desk.read("a.json"));
    assert!(desk.run("solve a.json --method paper --out out").ends(0, "28 flows").out.starts_with("Total cost"));
    desk.run("check a.json out/plan.json").ends(0, "");
    desk.run("generate --departments 1").ends(2, "at least 2 departments");
}
