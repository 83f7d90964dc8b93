//! Saying what is what: `--sheet`, `--column`, the settings table, and the settings that a plan records.

use crate::support::*;

/// What moving costs in the plant of [`plant`], and what building does.
const MOVING: f64 = 1200.0 * 50.0 + 35.5 * 47.5;
const BUILDING: f64 = COST - MOVING;

#[test]
fn the_settings_table_stands_in_for_flags_and_flags_override_it() {
    let desk = plant(&[("settings", "name;value\nAlpha;2,5\nmax_sites;\n--close;Door 2\ntime-limit;5\n")]);
    assert_eq!(desk.cost("p"), desk.cost("p --sheet settings=none --alpha 2.5 --close Door~2"));
    assert_eq!(desk.cost("p --alpha 2 --open door~2"), BUILDING + 2.0 * MOVING);
    desk.run("solve p").ends(0, "\"time-limit\" is skipped");
    assert_eq!(conloc::read(desk.path("p")).unwrap().layout().alpha, 2.5);
}

#[test]
fn the_settings_table_says_how_to_read_the_others() {
    let settings =
        "name,value\ndelimiter,|\ndecimal,comma\ncolumn,flows.amount=b\nflows,../moves.txt\nsheet,flows=A1:D3\n";
    let pipes = |table: &str| table.replace(',', "|").replace('.', ",");
    let desk = plant(&[("settings", settings), ("departments", &pipes(DEPARTMENTS)), ("sites", &pipes(SITES))]);
    desk.write("moves.txt", "from|to|a|b\nPress|Paint|1|1.200\nLager Süd|Paint|1|35,5\n\nPress|Paint|1|1\n");
    assert_eq!(desk.cost("p"), COST);
}

#[test]
fn a_fault_in_the_settings_names_its_place() {
    for (rows, message) in [
        ("alhpa,2\n", "settings.csv, row 2, column A: unknown setting \"alhpa\"; did you mean \"alpha\"?"),
        ("alpha,lots\n", "row 2, column B: alpha is \"lots\", not a number"),
        ("alpha,1\nalpha,2\n", "row 3, column A: alpha is set twice"),
        ("alpha,1,5\n", "\"5\" lies beyond"),
        ("metric,euclidian\n", "did you mean \"euclidean\"?"),
        ("column,flows.amuont=a\n", "did you mean \"amount\"?"),
        ("samples,5\n", "--samples needs --vary"),
    ] {
        plant(&[("settings", &format!("name,value\n{rows}"))]).run("solve p").ends(2, message);
    }
}

#[test]
fn a_flag_that_points_at_nothing_is_refused() {
    for (flag, message) in [
        ("--sheet flow=A1:C3", "unknown table \"flow\""),
        ("--sheet flows=Flws", "did you mean \"flows\"?"),
        ("--sheet flows=K9:M12", "these cells are empty"),
        ("--column flows.amount=amuont", "did you mean \"amount\"?"),
        ("--column flows=amount", "expected a table, a dot"),
        ("--scale flows.amount=0", "more than 0"),
    ] {
        plant(&[]).run(&format!("solve p {flag}")).ends(2, message);
    }
    plant(&[]).run("solve p --scale options.cost=2").ends(0, "--scale options.cost=2 does not count");
}

#[test]
fn a_sheet_and_a_range_of_a_workbook_can_be_named() {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, table) in [("Last year", "from,to,amount\nPress,Paint,1\n"), ("This year", FLOWS)] {
        let rows = table.lines().map(|line| line.split(','));
        book.add_worksheet().set_name(name).unwrap().write_row_matrix(1, 1, rows).unwrap();
    }
    let desk = plant(&[]);
    desk.write("b.xlsx", book.save_to_buffer().unwrap());
    assert_eq!(desk.costs_offered("p --flows b.xlsx", "could both be the flows")[1], Some(COST));
    for address in ["this~year", "This~year!B2:D4", "'This~year'!$B$2:$D$4"] {
        assert_eq!(desk.cost(&format!("p --flows b.xlsx --sheet flows={address}")), COST);
    }
}

#[test]
fn check_uses_and_prints_the_settings_of_the_plan() {
    let desk = plant(&[("flows", "from,to,a,b\nPress,Paint,1,1200\nLager Süd,Paint,1,35.5\n")]);
    let plan = desk.plan("p --alpha 2 --column flows.amount=b --max-sites 2 --out out");
    assert_eq!(plan["settings"], serde_json::json!({"alpha": 2.0, "column": ["flows.amount=b"], "max_sites": 2}));
    let said = desk.run("check p out/plan.json").ends(0, "").out;
    assert!(said.contains("Checked with --alpha 2 --column flows.amount=b --max-sites 2"), "{said}");
    desk.run("check p out/plan.json --alpha 3").ends(1, "--alpha 3");
    desk.run("check p out/plan.json --max-sites 1").ends(1, "at most 1");
    desk.run("solve p --column flows.amount=b --vary 10 --samples 3 --out varied").ends(0, "");
    desk.run("check p varied/plan.json").ends(0, "");
}
