//! The order of runs and tables, the optimum and its proof.

use std::fs;
use std::io::{BufRead, BufReader, Lines, PipeReader};
use std::path::Path;
use std::process::{Child, Command};

use tempfile::TempDir;

use crate::support::{bench, column};

const RELEASED_COLUMNS: &str = "capacity,departments,options,sites,heuristic_cost,heuristic_bound,heuristic_gap_pct,\
    published_gap_pct,optimum,true_gap_pct,heuristic_seconds,heuristic_status,published_heuristic_seconds,\
    published_cplex_seconds,highs_cost,highs_bound,highs_gap_pct,highs_seconds,highs_status,highs_linked_cost,\
    highs_linked_bound,highs_linked_gap_pct,highs_linked_seconds,highs_linked_status,auto_cost,auto_bound,auto_gap_pct,\
    auto_seconds,auto_status,speedup,auto_gap_pct_after_5s,";

/// With both output streams as one, as a terminal shows them.
fn start(folder: &Path, line: &str) -> (Child, Lines<BufReader<PipeReader>>) {
    let (reader, writer) = std::io::pipe().unwrap();
    let child = Command::new(env!("CARGO_BIN_EXE_bench"))
        .args(line.split(' '))
        .current_dir(folder)
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    (child, BufReader::new(reader).lines())
}

#[track_caller]
fn assert_ends_with_table3(screen: &[String]) {
    let table = &screen[screen.len() - 13..];
    assert!(table[0].starts_with("cap.") && table[0].contains("true gap %"), "{table:#?}");
    assert!(table[12].starts_with("small"), "{table:#?}");
}

fn numbers(folder: &Path, name: &str) -> Vec<f64> {
    column(folder, "table3.csv", name).iter().map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn the_table_comes_before_the_proofs_and_again_with_them() {
    let scratch = TempDir::new().unwrap();
    let folder = scratch.path();
    let (mut child, lines) = start(folder, "--size small --solvers exact,proof,auto,paper --exact-gap 1e-5");
    let screen: Vec<_> = lines.map(Result::unwrap).collect();
    assert!(child.wait().unwrap().success(), "{screen:#?}");
    let first = |text: &str| screen.iter().position(|line| line.contains(text)).expect(text);
    assert!(["d30-o6-small.auto", "Table 3", "Ctrl-C is safe", ".proof:", ".exact:"].map(first).is_sorted());
    assert_ends_with_table3(&screen);
    assert_eq!(screen.iter().find(|line| line.chars().count() > 100), None);

    assert!(fs::read_to_string(folder.join("results/table3.csv")).unwrap().starts_with(RELEASED_COLUMNS));
    assert_eq!(column(folder, "table3.csv", "proof"), ["verified"; 12]);
    assert!(numbers(folder, "gap_proved").iter().all(|&gap| gap <= 1e-5));
    for costs in ["auto_cost", "exact_cost"] {
        assert!(numbers(folder, "optimum").iter().zip(numbers(folder, costs)).all(|(&optimum, cost)| optimum <= cost));
    }
    assert!(fs::read_to_string(folder.join("results/table3.tex")).unwrap().contains(r"true gap \%"));
    let page = fs::read_to_string(folder.join("results/README.md")).unwrap();
    assert!(page.starts_with("# Results\n\n- The heuristic ends") && page.contains("(proofs.md)"), "{page}");

    let resume = |gap| bench(folder, &format!("--size small --solvers exact --resume --exact-gap {gap}"), true);
    assert!(!resume("1e-4").contains("[1/"), "a closer run serves");
    assert!(resume("9e-6").contains("[12/12"));

    let record = folder.join("results/runs/small/seed1-limit60/d10-o3-large.proof.json");
    let unsupported =
        fs::read_to_string(&record).unwrap().replace(r#""supports_bound":true"#, r#""supports_bound":false"#);
    fs::write(record, unsupported).unwrap();
    assert!(
        bench(folder, "--size small --report-only", false).contains("error: d10-o3-large: the proof certifies only")
    );
    assert_eq!(column(folder, "table3.csv", "proof")[0], "FAILED");
}

#[cfg(all(unix, feature = "highs"))]
#[test]
fn ctrl_c_during_highs_leaves_the_table_written_and_last_on_the_screen() {
    let scratch = TempDir::new().unwrap();
    let (mut child, mut lines) = start(scratch.path(), "--size small --solvers paper,highs,auto");
    assert!(lines.any(|line| line.unwrap().contains("HiGHS now fills in")));
    assert_eq!(numbers(scratch.path(), "true_gap_pct").len(), 12);
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let screen: Vec<_> = lines.map(Result::unwrap).collect();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(screen.iter().any(|line| line.starts_with("Interrupted")));
    assert_ends_with_table3(&screen);
}
