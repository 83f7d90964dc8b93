//! Units, missing values and doubtful headings in the columns of a real plant.

use crate::support::*;

const PLACES: &str = "name,x,y\nA,0,0\nB,10,0\nC,0,20\n";
const MOVES: &str = "from,to,amount\nA,B,10\nA,C,20\n";
/// Both doors are built, and each takes its flow without a detour.
const BOTH_DOORS: f64 = 100.0 + 150.0 + 10.0 * 10.0 + 20.0 * 20.0;

/// Two doors with one more column, or several.
fn doors(heading: &str, first: &str, second: &str) -> String {
    format!("name,x,y,capacity,cost,{heading}\nS1,5,0,100,100,{first}\nS2,0,10,100,150,{second}\n")
}

fn yard(files: &[(&str, &str)]) -> Desk {
    let sites = doors("remark", "", "");
    plant(&[&[("departments", PLACES), ("sites", &*sites), ("flows", MOVES)], files].concat())
}

#[test]
fn a_direct_flow_is_measured_in_the_unit_of_the_distances() {
    let sites = ("sites", "name,capacity,cost\nS,99,7\n");
    let distances = ("distances", "department,site,distance (m)\nA,S,1\nB,S,1\nC,S,2\n");
    let in_mm = ("departments", "name,x (mm),y (mm),zone\nA,0,0,West\nB,10000,0,West\nC,0,20000,East\n");
    assert_eq!(yard(&[in_mm, sites, distances]).cost("p"), 7.0 + 10.0 * 10.0 + 20.0 * 3.0);
    let on_the_globe = ("departments", "name,lat,lon,zone\nA,0,0,West\nB,0,1,West\nC,1,0,East\n");
    let costs = yard(&[on_the_globe, sites, distances]).costs_offered("p", "in km");
    assert!((costs[0].unwrap() - (7.0 + 10.0 * 111.195 + 20.0 * 0.003)).abs() < 0.01, "{costs:?}");
}

#[test]
fn what_exists_keeps_a_unit_of_its_own() {
    let sites = "name,x,y,capacity (pallets/hour),cost,existing (pallets/day)\nS1,5,0,10,100,8\nS2,0,10,10,150,\n";
    let desk = yard(&[("sites", sites), ("flows", &MOVES.replace("amount", "amount (pallets/day)"))]);
    assert_eq!(desk.cost("p --scale sites.capacity=8"), 150.0 + 8.0 * 10.0 + 2.0 * 30.0 + 20.0 * 20.0);
}

#[test]
fn stacked_charts_are_not_offered_as_one_table() {
    let charts = "Forklift\n,A,B,C\nA,,10,20\nB,,,\nC,,,\n\nPeople\n,A,B,C\nA,,1,2\nB,,,\nC,,,\n";
    assert_eq!(yard(&[("flows", charts)]).costs_offered("p", "could both be"), [Some(BOTH_DOORS), Some(170.0)]);
}

#[test]
fn a_missing_value_is_no_zone_and_no_kind() {
    for missing in ["NaN", "n/a", "#N/A"] {
        let places = format!("name,x,y,zone\nA,0,0,{missing}\nB,10,0,{missing}\nC,0,20,East\n");
        assert_eq!(yard(&[("departments", &places)]).cost("p"), BOTH_DOORS);
    }
    let moves = ("flows", "from,to,amount,kind\nA,B,10,cart\nA,C,20,NA\n");
    assert_eq!(yard(&[moves, ("sites", &doors("carries", "NA", "cart"))]).cost("p"), BOTH_DOORS);
    yard(&[("departments", "name,x,y,zone\nA,0,0,NA\nB,10,0,EU\nC,0,20,EU\n")])
        .run("solve p")
        .ends(2, "spell the name");
}

#[test]
fn floors_match_however_their_numbers_are_written_and_a_stray_one_gets_a_note() {
    let places = ("departments", "name,x,y,zone\nA,0,0,1.0\nB,10,0,1.0\nC,0,20,2.0\n");
    let desk = yard(&[places, ("sites", &doors("joins", "1|22", "1|2"))]);
    assert_eq!(desk.cost("p"), BOTH_DOORS - 100.0);
    desk.run("solve p").ends(0, "a site joins \"22\", but no department lies there");
}

#[test]
fn a_qualified_heading_switches_nothing_on() {
    let desk = yard(&[("sites", &doors("Existing (year)", "1998", ""))]);
    assert_eq!(desk.cost("p"), BOTH_DOORS);
    desk.run("solve p").ends(0, "--column");
    let places = "name,x,y,Zone (postal)\nA,0,0,80\nB,10,0,80\nC,0,20,81\n";
    assert_eq!(yard(&[("departments", places)]).cost("p"), BOTH_DOORS);
}

#[test]
fn yes_no_and_shares_are_not_taken_for_amounts() {
    for (heading, first, second) in [("existing", "1", "0"), ("existing", "yes", "no"), ("min_load", "0.5", "0.5")] {
        let costs = yard(&[("sites", &doors(heading, first, second))]).costs_offered("p", heading);
        assert_eq!(costs.last(), Some(&Some(BOTH_DOORS)), "{heading}");
    }
}

#[test]
fn a_handling_cost_in_another_unit_is_a_question() {
    let in_kg = MOVES.replace("amount", "amount (kg)");
    let desk = yard(&[("flows", &in_kg), ("sites", &doors("handling_cost (EUR/t)", "500", "500"))]);
    assert_eq!(desk.costs_offered("p", "a price for tonnes")[0], Some(BOTH_DOORS + 30.0 * 0.5));
    let two_currencies = doors("handling_cost (USD)", "1", "1").replacen("cost", "cost (EUR)", 1);
    yard(&[("sites", &two_currencies)]).run("solve p").ends(2, "another cost in EUR");
}

#[test]
fn degrees_west_count_westwards() {
    let customers = ("p/departments.csv", "name,lat (°N),lon (°W),demand\nA,0,1,1\n");
    let cost = Desk::with(&[customers, ("p/sites.csv", "name,lat,lon,capacity,cost\nS,0,-2,5,0\n")]).cost("p");
    assert!((cost - 111.195).abs() < 0.001, "{cost}");
}
