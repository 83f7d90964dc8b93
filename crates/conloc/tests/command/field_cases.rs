//! Small inputs shaped after real files. Their costs were calculated apart from the product.

use crate::support::*;

#[test]
fn ordinary_files_give_their_cost_and_say_what_was_assumed() {
    let desk = Desk::with(&[]);
    for (case, flags, cost, note) in [
        ("asymmetric-shared-names", "", 1000.0, "the way to the site and the way from it differ"),
        ("unit-cost-beats-fixed-cost", "", 2800.0, "\"Cost (per unit)\" is a cost per unit, so it is not the cost"),
        ("units-disagree", "", 1100.0, "converted from mm to m"),
        ("id-headings", "", 1100.0, ""),
        ("us-state-column", "", 1100.0, "\"State\" is not used"),
        ("origin-destination-distances", "", 1100.0, ""),
        ("matrix-extra-places", "", 1400.0, ""),
        ("chart-extra-row", "", 1100.0, "\"floor area:\" is skipped"),
        ("sheet-choice", &format!("--flows {}", field_case("sheet-choice/in/book.xlsx")), 1100.0, ""),
        ("move-log", "", 140.0, "the 3 rows were counted"),
        ("nan-distance", "", 660.0, "no way through"),
        ("uncapacitated", "--capacity continuous", 1100.0, ""),
    ] {
        let arguments = format!("{} {flags}", field_case(case));
        assert_eq!(desk.cost(&format!("{arguments} --out out")), cost, "{case}");
        desk.run(&format!("check {arguments} out/plan.json")).ends(0, note);
    }
}

#[test]
fn two_charts_on_a_sheet_are_both_named() {
    let (desk, case) = (Desk::with(&[]), field_case("stacked-charts"));
    let both = "A1:D4 of \"flows\" (\"Pallets a day\") and A6:D9 of \"flows\" (\"Distance in metres\") could both be the flows";
    assert_eq!(desk.costs_offered(&case, both)[0], Some(1100.0));
}

#[test]
fn a_second_cost_is_not_dropped() {
    let costs = Desk::with(&[]).costs_offered(&field_case("opening-cost-dropped"), "\"opening_cost\" is a second cost");
    assert_eq!(costs, [Some(2900.0), Some(2800.0), Some(1100.0)]);
}

#[test]
fn a_chart_without_names_is_offered_the_order_of_the_departments() {
    let costs = Desk::with(&[]).costs_offered(&field_case("chart-without-names"), "the chart has no names");
    assert_eq!(costs[0], Some(1100.0));
}

#[test]
fn sites_without_a_capacity_are_offered_continuous_capacity() {
    assert_eq!(Desk::with(&[]).costs_offered(&field_case("uncapacitated"), "no column \"capacity\""), [Some(1100.0)]);
}

#[test]
fn degrees_taken_as_x_and_y_get_a_note() {
    let desk = Desk::with(&[]);
    desk.run(&format!("solve {} --metric euclidean", field_case("degrees-as-xy"))).ends(0, "may be degrees");
    for plain in [field_case("id-headings"), example("factory")] {
        assert!(!desk.run(&format!("solve {plain}")).err.contains("degrees"));
    }
}
