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
        ("uncapacitated", "", 1100.0, "a site can carry any amount"),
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
fn degrees_taken_as_x_and_y_get_a_warning() {
    let desk = Desk::with(&[]);
    desk.run(&format!("solve {} --metric euclidean", field_case("degrees-as-xy"))).ends(0, "may be degrees");
    for plain in [field_case("id-headings"), example("factory")] {
        assert!(!desk.run(&format!("solve {plain}")).err.contains("degrees"));
    }
}

#[test]
fn a_near_heading_changes_nothing_but_names_the_flag_that_states_the_real_plant() {
    let desk = Desk::with(&[]);
    for (case, before, flags, after) in [
        ("flow-needs-no-door", 1200.0, "--column departments.zone=building", 800.0),
        ("forklift-doors", 800.0, "--column flows.kind=vehicle --column sites.carries=vehicle", 1700.0),
        ("minimum-throughput", 1200.0, "--column sites.min_load=min_throughput", 1400.0),
        ("maximum-distance", 1900.0, "--max-distance 25", 3000.0),
    ] {
        let case = field_case(case);
        assert_eq!([desk.cost(&case), desk.cost(&format!("{case} {flags} --out out"))], [before, after], "{case}");
        desk.run(&format!("check {case} out/plan.json")).ends(0, "");
        let hint = flags.rsplit("--").next().unwrap().trim_end_matches(" 25");
        desk.run(&format!("solve {case}")).ends(0, &format!("give --{hint}"));
    }
}

#[test]
fn the_door_that_exists_is_not_bought_again() {
    let desk = Desk::with(&[("sites.csv", "name,x,y,capacity,cost,existing\nS1,5,0,500,100,500\nS2,5,10,500,100,\n")]);
    let plan = desk.plan(&format!("{} --sites sites.csv", field_case("existing-door")));
    assert_eq!((&plan["cost"], &plan["sites"][0]["action"]), (&1000.0.into(), &"keep".into()));
}

#[test]
fn a_flow_is_kept_whole() {
    assert_eq!(Desk::with(&[]).cost(&format!("{} --no-split", field_case("no-split"))), 2000.0);
}

#[test]
fn demands_are_delivered_one_way() {
    let plan = Desk::with(&[]).plan(&field_case("demand-table"));
    assert_eq!(plan["cost"], 550.0);
    assert_eq!(plan["routes"][0], serde_json::json!({"from": null, "to": "Saw", "site": "S1", "amount": 40.0}));
}

/// By the spherical law of cosines, which the product does not use.
fn kilometres(from: [f64; 2], to: [f64; 2]) -> f64 {
    let ([lat, lon], [other_lat, other_lon]) = (from.map(f64::to_radians), to.map(f64::to_radians));
    6371.0088 * (lat.sin() * other_lat.sin() + lat.cos() * other_lat.cos() * (lon - other_lon).cos()).acos()
}

#[test]
fn latitude_and_longitude_give_great_circle_distances() {
    let (desk, case) = (Desk::with(&[]), field_case("lat-lon"));
    let (saw, mill, pack, site) = ([60.0, 10.0], [61.0, 11.0], [60.0, 12.0], [10.0, 5.0]);
    let trip = |from, to| kilometres(from, site) + kilometres(site, to);
    let cost = desk.costs_offered(&case, "no column \"lon\"")[0].unwrap();
    assert!((cost - (100.0 + 40.0 * trip(saw, mill) + 30.0 * trip(mill, pack))).abs() < 1e-6, "{cost}");
    let other_order = &desk.run(&format!("solve {case}")).offered_flags()[1];
    assert_eq!(other_order, "--column sites.lat=x --column sites.lon=y");
    let globe = "--column departments.lon=x --column departments.lat=y --column sites.lon=x --column sites.lat=y";
    assert_eq!(desk.plan(&format!("{} {globe}", field_case("degrees-as-xy")))["sites"][0]["name"], "East");
}
