//! One small case in each public format: two sites costing 10 and 30, and customers of demand 4 and 6,
//! who pay 1 a unit at the first site and 2 at the second.

use conloc::formats::{BenchmarkFormat, ReadOptions, Source};

use crate::support::{Desk, methods};

const OR_LIBRARY: &str = " 2 2\n 8 10.\n 8 30.\n 4\n 4. 8.\n 6 6\n 12.\n";
const KLOSE_GOERTZ: &str = "[CFLP-PROBLEMFILE]\n\n[DEPOTS]\ncapacity fixcost varcost x y name\n8 10 0 1 1 A\n8 30 0 2 2 B\n\n\
    [CUSTOMERS]\ndemand x y name\n4 0 0 C\n6 0 0 D\n\n[MATRIX]\nDim 2 2\n4 6\n8 12\n";
const UFL_LIBRARY: &str = "FILE: two by two\n2 2 0\n1 10 4 6\n2 30 8 12\n";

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
    let text = "2 2\n8 10\n8 30\n4. 6.\n4. 6.\n8. 12.\n";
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
    assert_eq!("qaplib".parse::<BenchmarkFormat>().unwrap_err(), "expected one of orlib, klose, ufllib, holmberg");
}
