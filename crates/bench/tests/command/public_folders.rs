//! Folders of benchmark files beyond the plainest.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::support::{bench, column};

/// Its best two nodes cost 8.
const GRAPH: &str = "4 3 2\n1 2 3\n2 3 5\n3 4 7\n";
/// One site and one customer, at a cost of a million.
const MILLION: &str = "1 1\n2\n5\n999998\n1\n";

fn write_folder(folder: &Path, files: &[(&str, &str)], rows: &str) {
    fs::create_dir(folder).unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
    fs::write(folder.join("optima.csv"), format!("file,problem,site_capacity,optimum,format,proved\n{rows}")).unwrap();
}

#[test]
fn a_named_folder_stands_beside_the_first_and_p_medians_run_to_gap_0() {
    let scratch = TempDir::new().unwrap();
    let folder = scratch.path();
    write_folder(&folder.join("first"), &[("a", MILLION)], "a,capacitated,,1000000,avella-boccia,yes\n");
    write_folder(&folder.join("second"), &[("g", GRAPH)], "g,p-median,,8,pmed,yes\n");
    bench(folder, "--public first", true);
    assert!(!bench(folder, "--public second --name graphs", true).contains("replace"));
    bench(folder, "--public first --report-only", true);
    assert_eq!(column(folder, "public.csv", "gap_asked"), ["0.0001"]);
    let graphs = |name| column(folder, "public_graphs.csv", name);
    assert_eq!([graphs("gap_asked"), graphs("auto_cost"), graphs("auto_gap_pct_at_limit")], [["0"], ["8"], [""]]);
    assert_eq!(graphs("auto_seconds_to_proof"), graphs("auto_seconds"));
    assert_eq!(column(folder, "sets_public_graphs.csv", "auto_proved"), ["1"]);
    let page = fs::read_to_string(folder.join("results/README.md")).unwrap();
    assert!(page.contains("(public.csv)") && page.contains("(public_graphs.csv)") && page.contains("a gap of 0."));

    assert!(bench(folder, "--public second", true).contains("--name gives a folder a table of its own"));
    assert!(bench(folder, "--public second --name ../up", false).contains("small letters"));
}

#[test]
fn a_best_known_value_may_be_beaten_but_no_bound_may_pass_it() {
    let scratch = TempDir::new().unwrap();
    let folder = scratch.path();
    let cases = [(1000002, "yes"), (999998, "yes"), (1000004, "yes"), (1000004, "no"), (999996, "no")];
    let names = ["a", "b", "c", "d", "e"];
    let row = |(name, (value, proved))| format!("{name},capacitated,,{value},avella-boccia,{proved}\n");
    let rows: String = names.into_iter().zip(cases).map(row).collect();
    write_folder(&folder.join("files"), &names.map(|name| (name, MILLION)), &rows);
    bench(folder, "--public files --solvers auto", true);
    assert_eq!(column(folder, "public.csv", "contradicted"), ["false", "false", "true", "false", "true"]);
    assert!(fs::read_to_string(folder.join("results/README.md")).unwrap().contains("that a run beats: **d**."));
}

#[test]
fn a_p_median_row_needs_a_file_that_states_p() {
    let scratch = TempDir::new().unwrap();
    write_folder(&scratch.path().join("files"), &[("a", MILLION)], "a,p-median,,1,avella-boccia,yes\n");
    assert!(bench(scratch.path(), "--public files", false).contains("go only with each other"));
}

#[test]
fn one_file_of_points_is_solved_for_several_p_and_without_highs() {
    let scratch = TempDir::new().unwrap();
    let folder = scratch.path();
    let points = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 5 6\n";
    write_folder(&folder.join("files"), &[("a.tsp", points)], "");
    let optima = "file,problem,site_capacity,optimum,format,proved,max_sites,published_seconds\n\
        a.tsp,p-median,,7,tsplib,yes,1,2.5\na.tsp,p-median,,4,tsplib,yes,2,\n";
    fs::write(folder.join("files/optima.csv"), optima).unwrap();
    bench(folder, "--public files", true);
    for (name, cells) in [
        ("problem", ["1-median", "2-median"]),
        ("max_sites", ["1", "2"]),
        ("auto_cost", ["7", "2"]),
        ("gap_asked", ["0.0001"; 2]),
        ("published_seconds", ["2.5", ""]),
        ("highs_linked_status", [""; 2]),
        ("speedup", [""; 2]),
    ] {
        assert_eq!(column(folder, "public.csv", name), cells, "{name}");
    }
    assert!(column(folder, "public.csv", "auto_above_published_pct_after_1s").iter().all(|cell| !cell.is_empty()));
    assert!(fs::read_to_string(folder.join("results/README.md")).unwrap().contains("contradicts: **a.tsp (p = 2)**"));
}
