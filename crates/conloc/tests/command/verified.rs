//! How a verified bound is shown.

use calamine::{Reader, Xlsx, open_workbook};
use conloc::{Report, Settings};
use serde_json::Value;

use crate::support::{Desk, plant};

fn save_report(desk: &Desk, verified: bool) -> Report {
    let mut report = Report::new(&conloc::read(desk.path("p")).unwrap(), &Settings::default()).unwrap();
    report.outcome.verified = verified;
    report.save(desk.path("out"), Default::default()).unwrap();
    report
}

#[test]
fn every_output_says_verified_only_if_it_is() {
    let desk = plant(&[]);
    for verified in [false, true] {
        let summary = save_report(&desk, verified).summary();
        assert!(summary.contains("Proved optimal: no plan is cheaper.\n"), "{summary}");
        let mut workbook: Xlsx<_> = open_workbook(desk.path("out/plan.xlsx")).unwrap();
        let cells = workbook.worksheet_range("Summary").unwrap().cells().map(|cell| cell.2.to_string()).collect();
        for text in [summary, desk.read("out/plan.html"), cells] {
            assert_eq!(text.contains("verified"), verified, "{text}");
        }
        assert_eq!(serde_json::from_str::<Value>(&desk.read("out/plan.json")).unwrap()["verified"], verified);
    }
}

#[test]
fn check_takes_no_plans_word_for_it() {
    let desk = plant(&[]);
    let said = [false, true].map(|verified| {
        save_report(&desk, verified);
        desk.run("check p out/plan.json").ends(0, "").out
    });
    assert_eq!(said[0], said[1]);
}

#[test]
fn a_quick_solve_is_verified_wherever_proofs_reach() {
    let desk = plant(&[]);
    assert!(desk.run("solve p").out.contains("The proof was verified"));
    for (flags, verified) in [
        ("", true),
        ("--gap 0", true),
        ("--gap 0.2", true),
        ("--waiting-cost 5", true),
        ("--capacity continuous", true),
        ("--proof p.proof", true),
        ("--no-split", false),
        ("--method microlp", false),
    ] {
        assert_eq!(desk.plan(&format!("p {flags}"))["verified"], verified, "{flags}");
    }
}
