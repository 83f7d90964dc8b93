//! `conloc sweep`.

use serde_json::Value;

use crate::support::{COST, Desk, example, plant};

fn points(desk: &Desk, arguments: &str, code: i32) -> Vec<Value> {
    serde_json::from_str(&desk.run(&format!("sweep {arguments} --json")).ends(code, "").out).unwrap()
}

#[test]
fn each_point_is_what_a_solve_with_that_limit_gives() {
    let desk = Desk::with(&[]);
    for name in [example("two-halls"), example("depots") + " --alpha 0.1"] {
        for over in ["max-sites", "budget", "max-use", "max-distance"] {
            let points = points(&desk, &format!("{name} --over {over} --gap 1e-7"), 0);
            assert!(points.len() >= 3, "{name} {over}");
            for point in &points {
                let alone = desk.run(&format!("solve {name} --{over} {} --gap 1e-7 --json", point["value"]));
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

/// A line with customers at 0, 10 and 100, and a site for 1,000 beside each and at 55.5.
fn customers_on_a_line() -> Desk {
    Desk::with(&[
        ("p/departments.csv", "name,x,y,demand\nA,0,0,1\nB,10,0,1\nC,100,0,1\n"),
        ("p/sites.csv", "name,x,y\nAt A,0,1\nAt B,10,1\nBetween,55.5,0\nAt C,100,1\n"),
        ("p/options.csv", "capacity,cost\n3,1000\n"),
    ])
}

#[test]
fn the_distance_runs_from_the_least_that_allows_a_plan_to_the_best_plans_longest_trip() {
    let desk = customers_on_a_line();
    let tens = |from: u8| (from..=9).map(|count| 10.0 * f64::from(count));
    for (flags, expected) in [
        ("", [vec![1.0], tens(1).collect(), vec![91.0]].concat()),
        ("--max-distance 5 --alpha 2", [vec![1.0], tens(1).collect(), vec![91.0]].concat()),
        ("--max-sites 2", [vec![11.0], tens(2).collect(), vec![91.0]].concat()),
        ("--budget 1000", vec![55.5, 60.0, 65.0, 70.0, 75.0, 80.0, 85.0, 90.0, 91.0]),
        ("--unserved-cost 5000", [vec![0.0], tens(1).collect(), vec![91.0]].concat()),
        ("--alpha 1000", vec![1.0]),
    ] {
        let points = points(&desk, &format!("p --over max-distance {flags}"), 0);
        assert_eq!(Vec::from_iter(points.iter().map(|point| point["value"].as_f64().unwrap())), expected, "{flags}");
        assert!(points.iter().all(|point| point["status"] == "optimal"), "{flags}");
    }
}

#[test]
fn free_placement_has_no_curve_over_the_distance() {
    Desk::with(&[])
        .run(&format!("sweep {} --over max-distance", example("new-hall")))
        .ends(2, "cannot honour --max-distance");
}

#[test]
fn the_recipes_for_covering_count_sites_and_unserved_demand() {
    let desk = customers_on_a_line();
    assert_eq!(desk.cost("p --max-distance 50 --alpha 0"), 2000.0);
    let counted = "p --max-distance 50 --alpha 0 --capacity continuous";
    assert_eq!(desk.cost(&format!("{counted} --install-cost 1")), 2.0);
    assert_eq!(desk.cost(&format!("{counted} --install-cost 0 --max-sites 1 --unserved-cost 1")), 1.0);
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
    for over in ["max-sites", "budget", "max-use", "max-distance"] {
        let points = points(&plant(&[]), &format!("p --over {over} --close Door~1"), 3);
        assert!(!points.is_empty() && points.iter().all(|point| point["status"] == "infeasible"));
    }
}
