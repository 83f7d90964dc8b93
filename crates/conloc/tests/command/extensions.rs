use crate::support::*;

const INSTANCE: &str = include_str!("../fixtures/instance-v1-extended.json");
const PLAN: &str = include_str!("../fixtures/plan-v1-extended.json");
const SCENARIO_FLOWS: (&str, &str) = ("flows", "scenario,from,to,amount\nlow,A,B,40\npeak,A,B,120\n");

/// The fixture as tables, without its rules.
fn tables(changed: &[(&str, &str)]) -> Desk {
    let usual = [
        ("departments", "name,x,y\nA,0,0\nB,10,0\n"),
        ("options", "capacity,cost\n100,400\n"),
        ("regions", "kind,x1,y1,x2,y2\nwall,5,2,5,9\n"),
        ("scenarios", "name,probability\nlow,75%\npeak,0.25\n"),
        SCENARIO_FLOWS,
    ];
    let desk = plant(&[&usual, changed].concat());
    std::fs::remove_file(desk.path("p/sites.csv")).unwrap();
    desk
}

#[test]
fn scenarios_and_free_placement_solve_and_check_from_json_and_tables() {
    let desk = tables(&[]);
    desk.write("a.json", INSTANCE);
    desk.write("stored.json", PLAN);
    for method in methods().into_iter().filter(|&method| method != "paper") {
        for input in ["a.json", "p --unserved-cost 50"] {
            let plan = desk.plan(&format!("{input} --method {method} --out out"));
            assert_eq!(
                [&plan["cost"], &plan["sites"][0]["x"], &plan["sites"][0]["y"], &plan["unserved"][0]["amount"]],
                [1420.0, 5.0, 2.0, 20.0]
            );
            assert_eq!(plan["routes"][1]["scenario"], "peak");
            for file in ["out/plan.json", "stored.json"] {
                desk.run(&format!("check {input} {file}")).ends(0, "");
            }
        }
    }
    assert!(
        ["Use in each scenario", "Left unserved", "Value of perfect information"]
            .iter()
            .all(|part| desk.read("out/plan.html").contains(part))
    );
    desk.run("check p stored.json").ends(1, "partly unserved, but no price");
    desk.write("moved.json", PLAN.replace("\"y\": 2", "\"y\": 0"));
    desk.run("check a.json moved.json").ends(1, "connection 1 stands outside the allowed regions");
}

#[test]
fn without_a_price_every_scenario_must_fit() {
    let desk = tables(&[]);
    let plan = desk.plan("p");
    assert_eq!([&plan["cost"], &plan["uncertainty"]["value_of_perfect_information"]], [800.0 + 14.0 * 60.0, 300.0]);
    assert_eq!(plan["uncertainty"]["mean_flow_plan_fails_in"][0], "peak");
    desk.run("solve p --max-sites 1").ends(3, "the total flow is 120 in the scenario \"peak\"");
}

#[test]
fn what_a_method_cannot_do_is_refused_by_name() {
    let desk = plant(&[]);
    desk.run("solve p --vary 20 --method paper").ends(2, "cannot honour scenarios");
    desk.run("solve p --vary 20% --capacity continuous --unit-capacity-cost 3")
        .ends(2, "continuous capacity with scenarios");
    desk.run("solve p --vary 120").ends(2, "0 to 100 percent");
    desk.run("solve p --anywhere").ends(2, "one price list");
    tables(&[]).run("solve p --method paper").ends(2, "placed anywhere");
}

#[test]
fn bad_probabilities_and_empty_regions_are_explained() {
    for (table, text, message) in [
        (
            "scenarios",
            "name,probability\nlow,0.7\npeak,0.2\n",
            "scenarios.csv: the probabilities add up to 0.9, not to 1",
        ),
        ("scenarios", "name,probability\nlow,1.5\npeak,-0.5\n", "row 3, column B: probability is negative"),
        ("scenarios", "name,probability\nlow,0.5\npeek,0.5\n", "unknown scenario \"peak\"; did you mean \"peek\"?"),
        ("regions", "kind,x1,y1,x2,y2\n", "regions.csv: the allowed region is empty"),
        ("regions", "kind,x1,y1,x2,y2\nrectangle,5,5,4,9\n", "regions.csv, row 2: the rectangle is empty"),
    ] {
        tables(&[(table, text)]).run("solve p").ends(2, message);
    }
    for (from, to, message) in [
        ("0.25", "0.5", "scenarios: the probabilities add up to 1.25"),
        ("0.25", "-0.25", "scenarios[1]: probability is negative"),
        (
            r#"{"kind": "segment", "x1": 5, "y1": 2, "x2": 5, "y2": 9}"#,
            "",
            "anywhere.regions: the allowed region is empty",
        ),
        ("\"anywhere\"", "\"sites\": [], \"anywhere\"", "not both"),
    ] {
        Desk::with(&[("a.json", &INSTANCE.replace(from, to))]).run("solve a.json").ends(2, message);
    }
}

#[test]
fn probabilities_may_stand_in_the_flows_or_be_left_equal() {
    for (flows, cost) in [
        (SCENARIO_FLOWS.1, 800.0 + 14.0 * 80.0),
        ("scenario,probability,from,to,amount\nlow,0.75,A,B,40\npeak,0.25,A,B,120\n", 1640.0),
    ] {
        let desk = tables(&[("flows", flows)]);
        std::fs::remove_file(desk.path("p/scenarios.csv")).unwrap();
        assert_eq!(desk.cost("p"), cost);
    }
}
