//! The study of every shape of problem.

use std::fs;

use tempfile::TempDir;

use crate::support::{bench, column};

#[test]
fn picked_instances_are_reported_by_class_and_stay_in_the_report() {
    let scratch = TempDir::new().unwrap();
    let folder = scratch.path();
    bench(folder, "--study shapes --only map-cover-f10,plant-cover-f10,map-ties-f10", true);
    assert_eq!(column(folder, "shapes.csv", "instance"), ["plant-cover-f10", "map-cover-f10", "map-ties-f10"]);
    let by_class = |name| column(folder, "shapes_by_class.csv", name);
    assert_eq!([by_class("class"), by_class("auto_proved")], [["cover", "ties", "all"], ["2", "1", "3"]]);
    assert_eq!(by_class("highs_runs"), if cfg!(feature = "highs") { ["2", "1", "3"] } else { ["0"; 3] });

    for (pick, count) in [("cover", 10), ("map", 70), ("f10", 28), ("map-ties", 5)] {
        bench(folder, &format!("--study shapes --report-only --only {pick}"), true);
        assert_eq!(column(folder, "shapes.csv", "instance").len(), count, "{pick}");
    }
    bench(folder, "--size small --solvers paper", true);
    assert!(fs::read_to_string(folder.join("results/README.md")).unwrap().contains("| map-ties-f10 |"));
}

#[test]
fn a_pick_that_runs_nothing_is_refused() {
    let scratch = TempDir::new().unwrap();
    assert!(bench(scratch.path(), "--study shapes --only covers", false).contains("has no \"covers\""));
    for line in ["--study hard --only map", "--study shapes --public files --only map"] {
        assert!(bench(scratch.path(), line, false).contains("--only needs either"));
    }
}

#[test]
fn a_bound_above_another_solvers_plan_fails_the_run() {
    let scratch = TempDir::new().unwrap();
    let line = "--study shapes --only map-cover-f10 --solvers auto";
    bench(scratch.path(), line, true);
    let runs = scratch.path().join("results/runs/shapes/seed1-limit60");
    let mut record: serde_json::Value =
        serde_json::from_slice(&fs::read(runs.join("map-cover-f10.auto.json")).unwrap()).unwrap();
    record["job"] = "map-cover-f10.highs".into();
    (record["run"]["cost"], record["run"]["bound"]) = (1.into(), 1.into());
    fs::write(runs.join("map-cover-f10.highs.json"), record.to_string()).unwrap();
    assert!(bench(scratch.path(), line, false).contains("map-cover-f10: one run's bound"));
}
