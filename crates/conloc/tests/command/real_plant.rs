//! Stating a real plant in tables and JSON.

use conloc::formats::{Source, instance_to_json};

use crate::support::*;

const HALLS: (&str, &str) = ("departments", "name,zone\nSaw,West\nMill,west\nPack,East\n");
const FLOWS: (&str, &str) = ("flows", "from,to,amount\nSaw,Mill,10\nSaw,Pack,1\n");

/// The cost from the tables, which must also be that of the same plant as JSON, and pass `check`.
#[track_caller]
fn cost_both_ways(desk: &Desk) -> f64 {
    desk.write("a.json", instance_to_json(&Source::read(&desk.path("p"), &Default::default()).unwrap().layout));
    let cost = desk.cost("p --out out");
    desk.run("check a.json out/plan.json").ends(0, "");
    assert_eq!(desk.cost("a.json"), cost);
    cost
}

#[test]
fn with_zones_no_leg_passes_through_another_site() {
    let sites = ("sites", "name,capacity,cost\nNear,9,1000\nFar,9,0\n");
    let aisles =
        ("aisles", "from,to,length\nSaw,Near,1\nNear,Mill,1\nSaw,Mill,7\nNear,Pack,1\nSaw,Far,20\nFar,Pack,30\n");
    assert_eq!(cost_both_ways(&plant(&[HALLS, sites, FLOWS, aisles])), 10.0 * 7.0 + 50.0);
}

#[test]
fn a_direct_flow_takes_its_distance_from_the_table_or_says_that_it_has_none() {
    let sites = ("sites", "name,capacity,cost,joins\nDoor,9,5,WEST | East\nLift,9,0,West|Roof\n");
    let to_sites = "from,to,distance\nSaw,Door,1\nPack,Door,2\nSaw,Lift,0\nPack,Lift,0\n";
    assert_eq!(cost_both_ways(&plant(&[HALLS, sites, FLOWS, ("distances", &format!("{to_sites}Mill,Saw,4\n"))])), 48.0);
    plant(&[HALLS, sites, FLOWS, ("distances", to_sites)]).run("solve p").ends(2, "stays in one zone and goes direct");
}

#[test]
fn a_zone_is_the_same_in_full_width_letters_and_a_misspelt_one_gets_a_note() {
    let with_zones = |saw: &str, mill: &str| {
        let departments = format!("name,x,y,zone\nSaw,0,0,{saw}\nMill,0,1,{mill}\nPack,5,0,East\n");
        plant(&[("departments", &departments), ("sites", "name,x,y,capacity,cost\nDoor,2,0,99,5\n"), FLOWS])
    };
    assert_eq!(with_zones("West", "Ｗｅｓｔ").cost("p"), 10.0 + 5.0 + 5.0);
    with_zones("West", "Wset").run("solve p").ends(0, "\"Wset\" is taken as another zone than \"West\"");
    with_zones("West", "West.").run("solve p").ends(0, "another zone");
    assert!(!with_zones("Hall A", "Hall B").run("solve p").err.contains("another zone"));
}

#[test]
fn a_slip_in_a_list_of_zones_is_refused() {
    let departments = ("departments", "name,x,y,zone\nSaw,0,0,West\nMill,0,1,West\nPack,5,0,East\n");
    for (joins, message) in
        [("Wset|East", "row 2: unknown zone \"Wset\"; did you mean \"West\"?"), ("West;East", "put | between")]
    {
        let sites = format!("name,x,y,capacity,cost,joins\nDoor,2,0,9,5,{joins}\n");
        plant(&[departments, ("sites", &sites), FLOWS]).run("solve p").ends(2, message);
    }
}

const DEPOTS: (&str, &str) = ("sites", "depot,x,y,capacity,cost,handling_cost\nA,0,0,100,10,2\n");

#[test]
fn a_column_of_demands_counts_only_where_there_are_no_flows() {
    let customers = ("departments", "customer,x,y,demand\nSaw,3,0,5\nMill,0,4,\nPack,0,0,NA\n");
    let desk = plant(&[customers, DEPOTS, ("flows", "from,to,amount\nSaw,Mill,1\n")]);
    assert_eq!(cost_both_ways(&desk), 10.0 + 9.0);
    desk.run("solve p").ends(0, "demands count only in a table \"demands\"");
    desk.write("p/demands.csv", "name,demand\nMill,2\n");
    assert_eq!(cost_both_ways(&desk), 10.0 + 9.0 + 2.0 * 6.0);
    ["p/flows.csv", "p/demands.csv"].iter().for_each(|file| std::fs::remove_file(desk.path(file)).unwrap());
    assert_eq!(cost_both_ways(&desk), 10.0 + 5.0 * 5.0);
}

#[test]
fn demands_may_come_in_scenarios_beside_certain_flows() {
    let places = ("departments", "name,x,y\nSaw,3,0\nMill,0,4\n");
    let demands = ("demands", "scenario,probability,name,demand\nlow,0.75,Saw,4\nhigh,0.25,Saw,8\n");
    let desk = plant(&[places, DEPOTS, demands, ("flows", "from,to,amount\nSaw,Mill,1\n")]);
    assert_eq!(cost_both_ways(&desk), 10.0 + 9.0 + 5.0 * 5.0);
}

#[test]
fn a_delivery_runs_from_the_site() {
    let distances = ("distances", "from,to,distance\nSaw,A,100\nA,Saw,3\n");
    let desk = Desk::with(&[
        ("p/customers.csv", "name,demand\nSaw,5\n"),
        ("p/depots.csv", DEPOTS.1),
        ("p/distances.csv", distances.1),
    ]);
    assert_eq!(cost_both_ways(&desk), 10.0 + 5.0 * 5.0);
}

#[test]
fn what_cannot_be_honoured_is_refused_by_name() {
    let desk = plant(&[("sites", "name,x,y\nDoor 1,20,5\n"), ("options", "capacity,cost\n2500,9\n")]);
    for (flags, name) in [
        ("--method paper --no-split", "unsplit flows"),
        ("--method paper --waiting-cost 1", "a waiting cost"),
        ("--capacity continuous --max-use 0.8", "--max-use"),
        ("--anywhere --waiting-cost 1", "--waiting-cost"),
        ("--anywhere --max-distance 99", "--max-distance"),
        ("--max-use 85", "such as 0.85 or 85%"),
    ] {
        desk.run(&format!("solve p {flags}")).ends(2, name);
    }
}

#[test]
fn check_holds_a_plan_to_each_rule() {
    let desk = plant(&[("sites", "name,x,y,capacity,cost\nDoor 1,20,5,1000,800\nDoor 2,20,30,1000,90\n")]);
    desk.run("solve p --out out").ends(0, "");
    for flag in ["--max-use 0.9", "--no-split", "--waiting-cost 1", "--max-distance 60"] {
        desk.run(&format!("check p out/plan.json {flag}")).ends(1, "is not a valid plan");
    }
}
