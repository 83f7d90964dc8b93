//! What a further run, finished or not, does to stored records and to the report.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::support::{HEURISTIC, bench, column};

/// A folder in which `bench` has run once.
fn after(line: &str) -> TempDir {
    let scratch = TempDir::new().unwrap();
    bench(scratch.path(), line, true);
    scratch
}

fn files_in(folder: &Path) -> BTreeMap<PathBuf, String> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_file()).map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn stored_replicates_stay_in_the_anova() {
    let scratch = after(&format!("{HEURISTIC} --replicates 2"));
    let anova = || fs::read_to_string(scratch.path().join("results/anova.csv")).unwrap();
    let of_24_instances = anova();
    assert_eq!(column(scratch.path(), "anova.csv", "degrees_of_freedom")[3], "20");

    assert!(bench(scratch.path(), HEURISTIC, true).contains("[12/12"));
    assert_eq!(anova(), of_24_instances);

    // Neither a visit to another seed nor an unfinished third replicate changes that.
    bench(scratch.path(), &format!("{HEURISTIC} --seed 2"), true);
    assert_eq!(column(scratch.path(), "anova.csv", "degrees_of_freedom")[3], "8");
    assert!(bench(scratch.path(), &format!("{HEURISTIC} --replicates 3 --resume --shard 1/2"), true).contains("[6/6"));
    bench(scratch.path(), "--size small --report-only", true);
    assert_eq!(anova(), of_24_instances);
}

#[test]
fn what_was_not_run_again_stays_in_the_report() {
    let scratch = after("--size small --solvers auto");
    let folder = scratch.path();
    let auto_seconds = column(folder, "table3.csv", "auto_seconds");
    let table1 = column(folder, "table1.csv", "continuous");
    let table1_settings = files_in(&folder.join("results/runs/table1"));
    assert!(auto_seconds.iter().chain(&table1).all(|cell| !cell.is_empty()));

    bench(folder, &format!("{HEURISTIC} --replicates 2"), true);
    assert_eq!(column(folder, "table3.csv", "auto_seconds"), auto_seconds);
    assert_eq!(files_in(&folder.join("results/runs/table1")), table1_settings);

    // Table 1 has runs of `auto` only.
    assert!(bench(folder, &format!("{HEURISTIC} --seed 2"), true).contains("table1 has no run with these settings"));
    assert_eq!(column(folder, "table1.csv", "continuous"), table1);
    assert!(fs::read_to_string(folder.join("results/README.md")).unwrap().contains("table1.csv"));
}

#[test]
fn a_damaged_record_is_made_again_and_kept() {
    let scratch = after(HEURISTIC);
    let record = scratch.path().join("results/runs/small/seed1-limit60/d10-o3-large.paper.json");
    fs::write(&record, "{").unwrap();
    bench(scratch.path(), HEURISTIC, true);
    assert_eq!(fs::read_to_string(record.with_extension("previous")).unwrap(), "{");
}

#[test]
fn a_report_that_cannot_be_written_replaces_nothing() {
    let scratch = after(HEURISTIC);
    let results = scratch.path().join("results");
    fs::remove_file(results.join("README.md")).unwrap();
    fs::create_dir(results.join("README.md")).unwrap();
    let report_and_settings = || [files_in(&results), files_in(&results.join("runs/small"))];
    let before = report_and_settings();
    assert!(bench(scratch.path(), &format!("{HEURISTIC} --seed 2"), false).contains("README.md"));
    assert!(report_and_settings() == before);
}

#[cfg(unix)]
mod ctrl_c {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    use super::*;

    /// Runs the heuristic again. Once it has announced `runs` runs and `is_time`, presses Ctrl-C `presses` times.
    fn interrupt(folder: &Path, runs: usize, is_time: impl Fn() -> bool, presses: usize) {
        let mut child = Command::new(env!("CARGO_BIN_EXE_bench"))
            .args(HEURISTIC.split(' '))
            .current_dir(folder)
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut messages = BufReader::new(child.stderr.take().unwrap()).lines();
        assert_eq!(messages.by_ref().take(runs).count(), runs);
        while !is_time() {
            if child.try_wait().unwrap().is_some() {
                return;
            }
        }
        let script = format!("kill -INT {}; sleep 0.001; ", child.id()).repeat(presses);
        Command::new("sh").args(["-c", &script]).status().unwrap();
        child.wait().unwrap();
    }

    fn with_ending(folder: &Path, ending: &str) -> BTreeMap<PathBuf, String> {
        let mut files = files_in(folder);
        files.retain(|path, _| path.extension().is_some_and(|found| found == ending));
        files
    }

    #[test]
    fn records_stay_and_resume_makes_those_not_yet_replaced() {
        let scratch = after(HEURISTIC);
        let runs = scratch.path().join("results/runs/small/seed1-limit60");
        let before = with_ending(&runs, "json");
        interrupt(scratch.path(), 1, || true, 1);
        let interrupted = with_ending(&runs, "json");
        assert!(interrupted.keys().eq(before.keys()));
        let left = before.iter().filter(|&(path, record)| interrupted[path] == *record).count();
        assert!((1..12).contains(&left), "{left}");

        assert!(bench(scratch.path(), &format!("{HEURISTIC} --resume"), true).contains(&format!("[{left}/{left}")));
        assert!(with_ending(&runs, "previous").values().eq(before.values()));
        assert!(!bench(scratch.path(), &format!("{HEURISTIC} --resume"), true).contains("[1/"));
    }

    #[test]
    fn the_report_is_the_earlier_one_or_the_new_one() {
        let scratch = after(HEURISTIC);
        let results = scratch.path().join("results");
        let costs = column(scratch.path(), "table3.csv", "heuristic_cost");
        let is_being_written = || {
            fs::read_dir(&results).unwrap().any(|entry| entry.unwrap().file_name().as_encoded_bytes().starts_with(b"."))
        };
        for presses in [1, 2] {
            for (runs, waits_for_writing) in [(0, false), (6, false), (12, false), (12, true)] {
                let before = files_in(&results);
                interrupt(scratch.path(), runs, || !waits_for_writing || is_being_written(), presses);
                let left = files_in(&results);
                bench(scratch.path(), "--size small --report-only", true);
                assert!(left == before || left == files_in(&results), "{presses} presses after {runs} runs");
                assert!(left.keys().eq(before.keys()), "a draft is left");
                assert_eq!(column(scratch.path(), "table3.csv", "heuristic_cost"), costs);
            }
        }
    }
}
