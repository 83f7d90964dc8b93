//! The `bench` command, with the quick solvers only.

mod answer_first;
mod nothing_lost;
mod public_folders;
mod shapes;
mod support;

use std::fs;
use std::path::Path;

use support::{HEURISTIC, bench, column};
use tempfile::TempDir;

#[test]
fn the_committed_instances_are_what_the_generator_draws() {
    let scratch = TempDir::new().unwrap();
    bench(scratch.path(), "--write-instances .", true);
    let committed = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../bench-instances");
    let drawn: Vec<_> = fs::read_dir(scratch.path()).unwrap().map(Result::unwrap).collect();
    assert_eq!(drawn.len(), 13);
    for file in drawn {
        assert!(
            fs::read(file.path()).unwrap() == fs::read(committed.join(file.file_name())).unwrap(),
            "{file:?} differs"
        );
    }
}

#[test]
fn shards_add_up_to_a_study_and_resume_repeats_nothing() {
    let scratch = TempDir::new().unwrap();
    let folder = scratch.path();
    assert!(bench(folder, &format!("{HEURISTIC} --shard 1/2"), true).contains("[6/6"));
    assert!(!folder.join("results/table3.csv").exists());
    bench(folder, "--size small --report-only", true);
    assert_eq!(column(folder, "table3.csv", "heuristic_cost").iter().filter(|cell| cell.is_empty()).count(), 6);
    assert_eq!(column(folder, "table6.csv", "average"), [""]);

    assert!(bench(folder, &format!("{HEURISTIC} --resume"), true).contains("[6/6"));
    assert!(column(folder, "table3.csv", "heuristic_cost").iter().all(|cell| !cell.is_empty()));
    assert_eq!(column(folder, "table3.csv", "optimum"), [""; 12], "nothing proved an optimum");
    assert_eq!(column(folder, "table6.csv", "published_average"), ["2.14"]);
    assert!(fs::read_to_string(folder.join("results/README.md")).unwrap().contains("gap_by_factor.svg"));
}

#[test]
fn runs_with_other_settings_are_not_reused() {
    let scratch = TempDir::new().unwrap();
    bench(scratch.path(), HEURISTIC, true);
    let first = column(scratch.path(), "table3.csv", "heuristic_cost");
    assert!(bench(scratch.path(), "--size small --report-only --seed 2", false).contains("no runs are stored"));
    assert!(bench(scratch.path(), &format!("{HEURISTIC} --resume --seed 2"), true).contains("[12/12"));
    assert_ne!(column(scratch.path(), "table3.csv", "heuristic_cost"), first);
    bench(scratch.path(), "--size small --report-only", true);
    assert_eq!(column(scratch.path(), "table3.csv", "heuristic_cost"), first);
}

#[test]
fn a_version_1_record_opens_and_a_run_at_its_limit_is_no_optimum() {
    let scratch = TempDir::new().unwrap();
    let runs = scratch.path().join("results/runs/small/seed1-limit60");
    fs::create_dir_all(&runs).unwrap();
    fs::write(runs.join("d10-o3-large.highs.json"), include_str!("../run-v1.json")).unwrap();
    bench(scratch.path(), &format!("{HEURISTIC} --resume"), true);
    assert_eq!(column(scratch.path(), "table3.csv", "highs_status")[0], "time_limit");
    assert_eq!(column(scratch.path(), "table3.csv", "true_gap_pct")[0], "");
}

#[test]
fn a_folder_of_benchmark_files_is_held_against_its_optima() {
    let scratch = TempDir::new().unwrap();
    let folder = scratch.path();
    fs::create_dir(folder.join("files")).unwrap();
    fs::write(folder.join("files/a.txt"), "2 2\ncapacity 10\ncapacity 30\n4 4 8\n6 6 12\n").unwrap();
    let optima =
        "file,problem,site_capacity,optimum\na.txt,uncapacitated,,20\na.txt,capacitated,5,55\na.txt,capacitated,8,51\n";
    fs::write(folder.join("files/optima.csv"), optima).unwrap();
    bench(folder, "--public files", true);
    assert_eq!(column(folder, "public.csv", "contradicted"), ["false", "false", "true"]);
    assert!(bench(folder, "--public missing", false).contains("optima.csv"));
}

#[test]
fn rows_may_be_single_source_unproved_unreadable_and_picked() {
    let scratch = TempDir::new().unwrap();
    let folder = scratch.path();
    fs::create_dir_all(folder.join("files/set")).unwrap();
    // Split, the first site is filled and the cost is 52. Whole, it takes only the larger customer.
    for file in ["files/a.txt", "files/set/b.txt"] {
        fs::write(folder.join(file), "2 2\n8 10\n8 30\n4 4 8\n6 6 12\n").unwrap();
    }
    let optima = "file,problem,site_capacity,optimum,format,proved\n\
        a.txt,capacitated,,60,,no\nset/b.txt,single-source,,54,orlib,yes\nset/c,p-median,,1,unheard-of,yes\n";
    fs::write(folder.join("files/optima.csv"), optima).unwrap();
    assert!(bench(folder, "--public files", true).contains("\"unheard-of\" cannot be read"));
    assert_eq!(column(folder, "public.csv", "auto_cost"), ["52", "54"]);
    assert_eq!(column(folder, "public.csv", "contradicted"), ["false", "false"]);
    for pick in ["set", "b", "set/b.txt"] {
        bench(folder, &format!("--public files --report-only --only {pick}"), true);
        assert_eq!(column(folder, "public.csv", "file"), ["set/b.txt"]);
    }
    assert!(bench(folder, "--public files --only se", false).contains("no file or folder"));
}
