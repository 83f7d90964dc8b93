//! One small case in each public format: two sites costing 10 and 30, and customers of demand 4 and 6,
//! who pay 1 a unit at the first site and 2 at the second.

use conloc::formats::{BenchmarkFormat, ReadOptions, Source};

use crate::support::{Desk, methods};

const OR_LIBRARY: &str = " 2 2\n 8 10.\n 8 30.\n 4\n 4. 8.\n 6 6\n 12.\n";
const KLOSE_GOERTZ: &str = "[CFLP-PROBLEMFILE]\n\n[DEPOTS]\ncapacity fixcost varcost x y name\n8 10 0 1 1 A\n8 30 0 2 2 B\n\n\
    [CUSTOMERS]\ndemand x y name\n4 0 0 C\n6 0 0 D\n\n[MATRIX]\nDim 2 2\n4 6\n8 12\n";
const UFL_LIBRARY: &str = "FILE: two by two\n2 2 0\n1 10 4 6\n2 30 8 12\n";
const HOLMBERG: &str = "2 2\n8 10\n8 30\n4. 6.\n4. 6.\n8. 12.\n";
const AVELLA_BOCCIA: &str = "2\t2\n\n4 6\n\n8 8\n\n10 30\n\n1 1\n2 2\n";

#[test]
fn each_format_is_recognised_by_its_content() {
    let desk = Desk::with(&[("a", OR_LIBRARY), ("b", KLOSE_GOERTZ), ("c", UFL_LIBRARY)]);
    for method in methods() {
        let cost = |arguments: &str| desk.cost(&format!("{arguments} --method {method}"));
        assert_eq!(["a", "b", "c"].map(cost), [52.0, 52.0, 20.0], "{method}");
        assert_eq!(["a", "b", "c"].map(|file| cost(&format!("{file} --capacity continuous"))), [20.0; 3], "{method}");
    }
}

#[test]
fn a_holmberg_file_keeps_its_flows_whole() {
    let text = HOLMBERG;
    let desk = Desk::with(&[("a", text), ("padded", &format!("{text}\0\0")), ("short", &text.replace("12.", ""))]);
    assert_eq!(desk.cost("a --format holmberg"), 54.0);
    assert_eq!(desk.cost("padded --format holmberg"), 54.0);
    assert_eq!(desk.cost("a --format holmberg --no-split=no"), 52.0);
    desk.run("solve short --format holmberg").ends(2, "line 6: the file ends where a cost was expected");
}

#[test]
fn an_open_capacity_must_be_filled_in() {
    let desk = Desk::with(&[("a", &OR_LIBRARY.replace(" 8 ", " capacity ")), ("m", &OR_LIBRARY.replace(" 8 ", " 0 "))]);
    desk.run("solve a").ends(2, "--site-capacity");
    desk.run("solve m").ends(2, "--capacity continuous");
    assert_eq!(desk.cost("a --site-capacity 5 --out out"), 55.0);
    desk.run("check a out/plan.json --site-capacity 5").ends(0, "");
}

#[test]
fn a_damaged_file_is_refused_with_its_line() {
    for (text, message) in [
        (OR_LIBRARY.replace("12.", ""), "the file ends where a cost was expected"),
        (OR_LIBRARY.replace("30.", "3O"), "line 3: expected a fixed cost"),
        (OR_LIBRARY.to_owned() + "7", "line 8: more data"),
        (OR_LIBRARY.replace("2 2", "9000 5000"), "too short"),
        (KLOSE_GOERTZ.replace("Dim 2 2", "Dim 2 3"), "does not match"),
        (UFL_LIBRARY.replace("2 30", "3 30"), "line 4: expected site number 2"),
    ] {
        Desk::with(&[("a", &text)]).run("solve a").ends(2, message);
    }
}

#[test]
fn numbers_that_fit_no_format_are_not_recognised() {
    let assignment_problem = include_str!("../field-cases/qaplib-as-orlib/q.dat");
    for text in [assignment_problem, "3 2 1\n1 2 30\n2 3 46\n", "2\n0.0 1.5\n1.5 0.0\n"] {
        Desk::with(&[("q.dat", text)]).run("solve q.dat").ends(2, "q.dat: format not recognised");
    }
    Desk::with(&[("a", &OR_LIBRARY.replace("12.", ""))])
        .run("solve a")
        .ends(2, "has 11 entries, and an OR-Library file that starts with \"2 2\" has 12")
        .ends(2, "another format, or it is a damaged OR-Library file (line 6: the file ends");
}

#[test]
fn a_stated_format_is_the_only_one_tried() {
    let read = |text: &str, format: &str| {
        let mut options = ReadOptions::default();
        options.format = Some(format.parse().unwrap());
        Source::read(&Desk::with(&[("a", text)]).path("a"), &options).map(|source| source.layout.sites.len())
    };
    let untitled = UFL_LIBRARY.split_once('\n').unwrap().1;
    assert_eq!(read(untitled, "ufllib"), Ok(2));
    assert_eq!(read(OR_LIBRARY, "orlib"), Ok(2));
    assert_eq!(read(KLOSE_GOERTZ, "klose"), Ok(2));
    assert_eq!(read(untitled, "orlib").unwrap_err().cause, "the file ends where a cost was expected");
    assert_eq!(read(OR_LIBRARY, "klose").unwrap_err().cause, "the section [DEPOTS] is missing");
    assert_eq!(read("FILE: a title alone", "ufllib").unwrap_err().place, "line 1");
    assert_eq!(
        "qaplib".parse::<BenchmarkFormat>().unwrap_err(),
        "expected one of orlib, klose, ufllib, holmberg, avella-boccia, pmed, tsplib"
    );
}

#[test]
fn an_avella_boccia_file_has_sites_first_and_costs_per_unit() {
    // A third customer of demand 5 pays 7 or 3. The first site takes 8 of the other 10 units.
    let oblong = "2 3\n4 6 5\n8 8\n10 30\n1 1 7\n2 2 3\n";
    let desk = Desk::with(&[("a", AVELLA_BOCCIA), ("b", oblong), ("swapped", &oblong.replacen("2 3", "3 2", 1))]);
    assert_eq!(desk.cost("a --format avella-boccia"), 52.0);
    assert_eq!(desk.cost("b --format avella-boccia"), 67.0);
    desk.run("solve swapped --format avella-boccia").ends(2, "line 1").ends(2, "length fits 2 sites and 3 customers");
}

#[test]
fn a_file_as_long_as_an_or_library_file_is_not_taken_for_one() {
    let ask = |text: &str, message: &str| {
        Desk::with(&[("a", text)]).run("solve a").ends(2, message).ends(2, ": --format orlib");
    };
    ask("2 3\n8 10\n8 30\n4 6 5\n4 6 35\n8 12 15\n", "do not tell");
    ask("2 4\n9 10\n9 30\n4 6 5 1\n4 6 35 1\n8 12 15 1\n\0\0", "are those of --format holmberg");
    ask("3 2\n4 6\n8 8 8\n10 30 9\n1 1\n2 2\n1 2\n", "are those of --format avella-boccia");
    ask(HOLMBERG, ": --format holmberg");
    ask(AVELLA_BOCCIA, ": --format avella-boccia");
    let one_line = OR_LIBRARY.replace('\n', " ");
    ask(&one_line, "do not tell");
    let desk = Desk::with(&[("a", &one_line), ("open", &one_line.replace(" 8 ", " capacity "))]);
    assert_eq!(desk.cost("a --format orlib"), 52.0);
    assert_eq!(desk.cost("open --site-capacity 8"), 52.0);
}

const KLOSE_FORMULA: &str = "#customers: 2 ; #depot sites: 1 ; ratio: 1\n[DEPOTS]\ncapacity fixcost varcost xcoord ycoord name\n\
    10 7 0 0 0 A\n[CUSTOMERS]\ndemand xcoord ycoord name\n4 -300 400 C\n6 1 1 D\n[COSTMATRIX]\nc= d_eucli(a,b) * 0.01\n";

#[test]
fn a_klose_file_without_a_matrix_has_its_formula_rounded_to_four_decimals() {
    // 0.06 times the root of 2 is 0.08485...
    let cost = Desk::with(&[("a", KLOSE_FORMULA)]).cost("a");
    assert!((cost - (7.0 + 20.0 + 0.0849)).abs() < 1e-9, "{cost}");
    assert_eq!(Desk::with(&[("a", &KLOSE_FORMULA.replace('\n', "\r"))]).cost("a"), cost);
    for (old, new, message) in [
        ("d_eucli", "d_manhattan", "line 10: without a [MATRIX], the file must end in the formula"),
        ("0.01", "0.015", "must end in the formula"),
        ("[COSTMATRIX]\nc= d_eucli(a,b) * 0.01", "", "[MATRIX] is missing, and so is [COSTMATRIX]"),
        ("6 1 1 D\n", "", "line 1: #customers: 2 is stated, but [CUSTOMERS] has 1 rows"),
        ("demand xcoord ycoord name\n", "", "line 6: expected the headings demand x y"),
        ("6 1 1 D", "6 1 D", "line 8: expected a coordinate"),
        ("6 1 1 D", "6", "line 8: the row has no x and y"),
        ("-300", "1e308", "customer 1: its costs are too large"),
    ] {
        Desk::with(&[("a", &KLOSE_FORMULA.replace(old, new))]).run("solve a").ends(2, message);
    }
}

/// The path 1 - 2 - 3 - 4 with lengths 3, 5 and 7. Its first edge is given twice, and the edge 1 - 4 is a detour.
const PMED: &str = "4 5 2\n1 2 1\n2 3 5\n3 4 7\n1 4 99\n2 1 3\n";

#[test]
fn a_pmed_file_opens_p_nodes_unless_a_flag_says_otherwise() {
    let desk = Desk::with(&[("a", PMED)]);
    for method in methods() {
        assert_eq!(desk.cost(&format!("a --format pmed --method {method}")), 8.0, "{method}");
    }
    assert_eq!(desk.cost("a --format pmed --max-sites 1"), 20.0);
    assert_eq!(desk.cost("a --format pmed --max-sites 3 --capacity discrete"), 3.0);
    desk.run("solve a").ends(2, "--format pmed");
}

#[test]
fn a_pmed_file_costs_exactly_its_shortest_paths() {
    const NODES: usize = 12;
    let mut paths = [[f64::INFINITY; NODES]; NODES];
    let mut text = format!("{NODES} {} 3\n", NODES * (NODES - 1) / 2);
    for (one, other) in (0..NODES).flat_map(|one| (0..=one).map(move |other| (one, other))) {
        let length = if one == other { 0 } else { (one * 37 + other * other * 11) % 53 };
        paths[one][other] = length as f64;
        paths[other][one] = length as f64;
        if one != other {
            text += &format!("{} {} {length}\n", one + 1, other + 1);
        }
    }
    for (via, pair) in (0..NODES).flat_map(|via| (0..NODES * NODES).map(move |pair| (via, pair))) {
        let (from, to) = (pair / NODES, pair % NODES);
        paths[from][to] = paths[from][to].min(paths[from][via] + paths[via][to]);
    }
    let mut options = ReadOptions::default();
    options.format = Some(BenchmarkFormat::Pmed);
    let instance = Source::read(&Desk::with(&[("a", &text)]).path("a"), &options).unwrap().validate().unwrap();
    assert_eq!(instance.problem().amounts(), [1.0; NODES]);
    for (node, row) in paths.iter().enumerate() {
        assert_eq!(instance.problem().unit_costs(node), row, "node {node}");
    }
}

#[test]
fn a_damaged_pmed_file_is_refused() {
    for (old, new, message) in [
        ("4 5 2", "5 5 2", "node 5: it cannot be reached from node 1"),
        ("3 4 7", "3 5 7", "line 4: expected a node from 1 to 4, found \"5\""),
        ("3 4 7", "0 4 7", "line 4: expected a node from 1 to 4"),
        ("3 4 7", "3 4 -7", "line 4: expected a length"),
        ("4 5 2", "4 5 0", "line 1: expected a number of medians from 1 to 4"),
        ("4 5 2", "4 4 2", "line 6: more data"),
        ("4 5 2", "4 999999999999 2", "the file ends where a node was expected"),
        ("4 5 2", "9000 5 2", "more than the limit"),
    ] {
        Desk::with(&[("a", &PMED.replace(old, new))]).run("solve a --format pmed").ends(2, message);
    }
}
