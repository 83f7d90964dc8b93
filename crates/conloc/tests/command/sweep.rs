//! `conloc sweep`.

use serde_json::Value;

use crate::support::{COST, Desk, example, plant};

fn points(desk: &Desk, arguments: &str, code: i32) -> Vec<Value> {
    serde_json::from_str(&desk.run(&format!("sweep {arguments} --json")).ends(code, "").out).unwrap()
}

#[test]
fn each_point_is_what_a_solve_with_that_limit_gives() {
    let desk = Desk::with(&[]);
    for name in ["two-halls", "depots"] {
        for over in ["max-sites", "budget", "max-use"] {
            let points = points(&desk, &format!("{} --over {over} --gap 1e-7", example(name)), 0);
            assert!(points.len() >= 3, "{name} {over}");
            for point in &points {
                let alone = desk.run(&format!("solve {} --{over} {} --gap 1e-7 --json", example(name), point["value"]));
                let alone: Value = serde_json::from_str(&alone.out).unwrap();
                assert_eq!(point["status"], alone["status"], "{name} {over} {point}");
                if let Some(cost) = alone["cost"].as_f64() {
                    assert!((point["cost"].as_f64().unwrap() / cost - 1.0).abs() < 2e-7, "{name} {over} {point}");
                    assert!(point["lower_bound"].as_f64().unwrap() <= cost * (1.0 + 1e-9));
                }
            }
        }
    }
}

#[test]
fn the_budget_runs_from_the_least_that_will_do_to_the_best_plans() {
    let points = points(&plant(&[]), "p --over budget", 0);
    let (first, last) = (&points[0], points.last().unwrap());
    assert_eq!((first["value"].as_f64(), last["value"].as_f64()), (Some(1250.5), Some(1250.5 + 90.0)));
    assert_eq!(last["cost"], COST);
}

#[test]
fn it_writes_a_table_a_csv_file_and_a_chart() {
    let desk = plant(&[]);
    let table = desk.run("sweep p --over max-sites --out out").ends(0, "sweep.svg").out;
    assert!(table.contains("63,026.75"), "{table}");
    assert!(desk.read("out/sweep.csv").contains(&format!("2,optimal,{COST}")));
    assert_eq!(desk.read("out/sweep.svg").matches("class=\"dot\"").count(), 2);
}

#[test]
fn without_any_plan_it_ends_as_infeasible() {
    for over in ["max-sites", "budget", "max-use"] {
        let points = points(&plant(&[]), &format!("p --over {over} --close Door~1"), 3);
        assert!(!points.is_empty() && points.iter().all(|point| point["status"] == "infeasible"));
    }
}
