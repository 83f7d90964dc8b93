//! What the user sees of zones, existing sites, loads and depots.

use serde_json::json;

use crate::support::{Desk, example, plant};

const DEPARTMENTS: &str = "name,x,y,zone\nPress,0,0,West\nStore,0,10,West\nPaint,20,0,East\n";
const FLOWS: &str = "from,to,amount,kind\nPress,Paint,80,forklift\nPress,Store,5,\n";
const DOOR: &str = "name,x,y,capacity,cost\nDoor,10,0,100,500\n";

/// 80 go over 20 through the nearest door, and 5 go direct over 10.
fn halls(sites: &str) -> Desk {
    plant(&[("departments", DEPARTMENTS), ("flows", FLOWS), ("sites", sites)])
}

fn depots(customers: &str, sites: &str) -> Desk {
    Desk::with(&[("p/departments.csv", customers), ("p/sites.csv", sites)])
}

/// Runs of spaces count as one, as in a table's row.
#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    let squeezed = text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    for part in parts {
        assert!(squeezed.contains(part), "expected {part:?} in\n{text}");
    }
}

#[test]
fn the_cost_splits_by_kind_and_each_site_shows_its_queue() {
    let desk = halls("name,x,y,capacity,cost,handling_cost\nDoor,10,0,100,500,2\n");
    let ran = desk.run("solve p --waiting-cost 10 --out out").ends(0, "2 zones, 1 more flow going direct, 1 kind");
    // At 80% use, an M/M/1 queue holds 0.8 / 0.2 units.
    let cost = "Total cost 2,350 = building 500 + moving 1,650 (50 of it direct) + handling 160 + waiting 40";
    assert_says(&ran.out, &[cost, "Use Queue Cost", "Door 100 80 80% 4 500"]);
    assert_says(&ran.err, &["a handling cost at 1 site", "a waiting cost of 10"]);
    assert_says(&desk.read("out/plan.html"), &[cost, ">Queue<", "<td>forklift</td>", "Going direct", "<td>Store</td>"]);
    let map = desk.read("out/plan.svg");
    let direct = map.split("overview direct").nth(1).unwrap().split("</g>").next().unwrap();
    assert_eq!(direct.matches("<path").count(), 1);
}

#[test]
fn a_scenarios_moving_includes_its_direct_flows() {
    let desk = halls(DOOR);
    desk.write(
        "p/flows.csv",
        "from,to,amount,scenario\nPress,Paint,80,busy\nPress,Store,5,busy\nPress,Paint,10,calm\n",
    );
    assert_says(&desk.run("solve p").ends(0, "").out, &["moving 925 (25 of it direct)", "busy 50% 80 1,650"]);
}

#[test]
fn each_site_is_kept_replaced_built_or_unused() {
    let desk = depots(
        "name,x,y,demand\nA,0,0,50\nB,1000,0,90\nC,2000,0,90\n",
        "name,x,y,capacity,cost,existing\nOld,0,0,100,500,60\nSmall,1000,0,100,500,20\nNew,2000,0,100,700,\nFar,0,9000,100,500,30\n",
    );
    let out = desk.run("solve p --out out").ends(0, "existing capacity at 3 depots").out;
    let headline = "Keep 1, replace 1 and build 1 of 4 depots, for 1,200 of new money";
    let rows = ["Old keep 60 60 50 83% 0", "Small replace 20 100 90 90% 500", "New build 100 90", "Far unused 30\n"];
    assert_says(&out, &[headline]);
    assert_says(&out, &rows);
    assert_says(&desk.read("out/plan.html"), &[headline, "<td>Far</td><td>unused</td>", "Far: exists, unused"]);
}

#[test]
fn only_a_crowded_plan_that_ignores_load_is_told_about_headroom() {
    let is_told =
        |desk: &Desk, arguments: &str| desk.run(&format!("solve {arguments}")).ends(0, "").out.contains("headroom");
    let crowded = halls("name,x,y,capacity,cost\nDoor,10,0,82,500\n");
    assert!(is_told(&crowded, "p --out out") && crowded.read("out/plan.html").contains("--max-use 0.85"));
    for flags in ["--max-use 0.99", "--waiting-cost 1", "--capacity continuous"] {
        assert!(!is_told(&crowded, &format!("p {flags}")), "{flags}");
    }
    assert!(!is_told(&halls(DOOR), "p"));
    assert!(!is_told(&halls("name,x,y,capacity,cost,min_load\nDoor,10,0,82,500,1\n"), "p"));
    assert!(!is_told(&Desk::with(&[("cap.txt", "1 2\n10 5\n4\n7\n6\n9\n")]), "cap.txt --format orlib"));
}

#[test]
fn depots_speak_of_customers_and_demands() {
    let desk = depots("name,x,y,demand\nA,0,0,50\nB,5,0,30\n", DOOR);
    desk.run("solve p --out out").ends(0, "2 customers, 1 depot with 1 size, 2 demands, total demand 80;");
    let page = desk.read("out/plan.html");
    assert_says(&page, &["depot plan", "<th>Customer</th>", "<tr><td>A</td><td class=\"number\">50</td></tr>"]);
    assert!(!page.contains("<th>From</th>") && !page.contains("department"));
    desk.run("solve p --max-use 0.5").ends(3, "the total demand is 80");
    desk.run("solve p --max-distance 7").ends(3, "the demand of \"A\" has no trip within --max-distance 7");
}

#[test]
fn a_map_of_the_globe_keeps_its_proportions_across_the_date_line() {
    // At 60 degrees north, two degrees of longitude are as long as one of latitude.
    let desk = depots(
        "name,lat,lon,demand\nWest,60,179,1\nEast,60,-179,1\nNorth,61,179,1\n",
        "name,lat,lon,capacity,cost\nDepot,60.5,180,10,1\n",
    );
    desk.run("solve p --out out").ends(0, "great-circle distances in km");
    let map = desk.read("out/plan.svg");
    let at = |name: &str| {
        let mark = map.split(&format!("<title>{name}</title>")).next().unwrap().rsplit("translate(").next().unwrap();
        let numbers: Vec<f64> = mark.split([' ', ')']).filter_map(|value| value.parse().ok()).collect();
        conloc::Point { x: numbers[0], y: numbers[1] }
    };
    let [west, east, north] = ["West", "East", "North"].map(at);
    let apart = |a, b| conloc::Metric::Euclidean.distance(a, b);
    assert!(east.x > west.x && north.y < west.y);
    assert!((apart(west, east) / apart(west, north) - 1.0).abs() < 0.005);
    assert!(map.contains(" km<"));
}

#[test]
fn a_flow_without_a_site_is_explained_by_name() {
    let flow = r#"the flow from "Press" to "Paint" (kind "forklift")"#;
    for (joins, carries, flags, cause, rule) in [
        ("West|Yard", "", "", r#"none joins the zones "West" and "East""#, "without the sites' `joins`."),
        ("", "people", "", r#"none carries "forklift""#, "without the sites' `carries`."),
        ("", "", "--max-distance 15", r#"its shortest is 20, using "Door""#, "without --max-distance."),
    ] {
        let desk = halls(&format!("name,x,y,capacity,cost,joins,carries\nDoor,10,0,100,500,{joins},{carries}\n"));
        assert_says(
            &desk.run(&format!("solve p {flags}")).ends(3, flow).err,
            &[cause, &format!("There is a plan {rule}")],
        );
    }
    let desk = halls("name,x,y,capacity,cost,carries\nDoor,10,0,100,500,forklift\nWicket,10,5,100,50,people\n");
    desk.run("solve p --close Door").ends(3, r#"may only use "Door", where nothing can be built"#);
}

#[test]
fn infeasibility_names_each_rule_that_would_allow_a_plan_if_lifted() {
    let pair = "name,x,y,capacity,cost\nDoor,10,0,50,500\nGate,10,5,50,500\n";
    let picky = "name,x,y,capacity,cost,min_load\nDoor,10,0,50,500,45\nGate,10,5,50,500,45\n";
    let exact = "name,x,y,capacity,cost\nDoor,10,0,80,500\n";
    for (sites, flags, verdict) in [
        (pair, "--max-use 0.7 --budget 5000", "There is a plan without --max-use.\n"),
        (pair, "--budget 900 --max-use 0.9", "There is a plan without --budget.\n"),
        (pair, "--max-sites 1", "There is a plan without --max-sites.\n"),
        (pair, "--close Gate", "There is a plan without keeping sites closed.\n"),
        (
            pair,
            "--no-split",
            "the largest size that it can reach carries only 50.\nThere is a plan without --no-split.\n",
        ),
        (picky, "--max-sites 2", "There is a plan without the sites' `min_load`.\n"),
        (exact, "--waiting-cost 1", "carry only just under 80.\nThere is a plan without --waiting-cost.\n"),
        (pair, "--max-use 0.7 --max-sites 1", "There is still no plan without --max-use or without --max-sites.\n"),
    ] {
        halls(sites).run(&format!("solve p {flags}")).ends(3, verdict);
    }
    let ran =
        halls("name,x,y,capacity,cost,min_load\nDoor,10,0,100,500,\nGate,10,5,100,500,90\n").run("solve p --open Gate");
    let both = "There is a plan without the sites' `min_load` or without keeping sites open.";
    ran.ends(3, "\"Gate\" must be open, but cannot get its min_load of 90").ends(3, both);
}

#[test]
fn rules_are_also_blamed_after_a_search_and_for_free_placement() {
    let desk = depots(
        "name,x,y,demand\nA,0,0,30\nB,1,0,30\nC,2,0,30\n",
        "name,x,y,capacity,cost\nNorth,0,5,50,500\nSouth,0,-5,50,500\n",
    );
    desk.run("solve p --no-split --budget 1000").ends(3, "\nThere is a plan without --no-split.\n");
    desk.run(&format!("solve {} --budget 1", example("new-hall"))).ends(3, "\nThere is a plan without --budget.\n");
}

#[test]
fn no_rule_is_blamed_once_time_is_up_or_the_user_interrupts() {
    let mut layout = conloc::read(halls(DOOR).path("p")).unwrap().layout().clone();
    layout.operation.max_use = 0.5;
    let instance = conloc::Instance::new(layout).unwrap();
    let (mut hurried, interrupted) = (conloc::Settings::default(), conloc::Settings::default());
    hurried.stop.time_limit = std::time::Duration::ZERO;
    interrupted.stop.interrupt.raise();
    for settings in [hurried, interrupted] {
        let report = conloc::Report::new(&instance, &settings).unwrap();
        assert_eq!(report.findings.diagnosis.undecided, [conloc::Restriction::MaxUse]);
        assert_says(&report.summary(), &["No plan exists", "could not tell whether there is a plan without --max-use"]);
    }
}

#[test]
fn check_names_the_rule_that_a_plan_breaks() {
    let desk = halls(DOOR);
    let route = |site: &str| json!({ "from": "Press", "to": "Paint", "kind": "forklift", "site": site, "amount": 40 });
    let site = |name: &str| json!({ "name": name, "capacity": 40, "load": 40, "cost": 500 });
    let plan = json!({
        "format": "conloc-plan", "version": 1, "status": "feasible", "cost": 2650.0, "lower_bound": 0.0, "gap": 1.0, "seconds": 0.0,
        "sites": [site("Door"), site("Gate")], "routes": [route("Door"), route("Gate")],
    });
    desk.write("plan.json", plan.to_string());
    let check = |column: &str, value: &str, flags: &str| {
        desk.write(
            "p/sites.csv",
            format!("name,x,y,capacity,cost,{column}\nDoor,10,0,40,500,{value}\nGate,9,0,40,500,\n"),
        );
        desk.run(&format!("check p plan.json {flags}"))
    };
    check("min_load", "40", "").ends(0, "");
    for (column, value, flags, cause) in [
        ("joins", "West|Yard", "", r#"uses site "Door", which does not join the zones "West" and "East""#),
        ("carries", "people", "", r#"(kind "forklift") uses site "Door", which does not carry that kind"#),
        ("min_load", "45", "", r#"site "Door" carries 40, less than its min_load of 45"#),
        ("min_load", "0", "--max-distance 19", "a trip of 20, but --max-distance is 19"),
        ("min_load", "0", "--max-use 0.5", "carries 40, but --max-use 0.5 allows only 20"),
        ("min_load", "0", "--waiting-cost 1", "its queue is endless"),
        ("min_load", "0", "--no-split", "is split, which --no-split forbids"),
    ] {
        check(column, value, flags).ends(1, cause);
    }
}

#[test]
fn the_readme_shows_what_its_example_prints() {
    let readme = include_str!("../../../../README.md");
    let out = Desk::with(&[]).run(&format!("solve {} --threads 1", example("two-halls"))).ends(0, "").out;
    assert!(out.lines().count() > 5);
    // The time differs from run to run, and the bound with any change to the search.
    let lasting = out.lines().filter(|line| !line.starts_with("Proved optimal"));
    for line in lasting.map(|line| line.split(" (solved in").next().unwrap()) {
        assert!(readme.contains(line), "the README lacks {line:?}");
    }
}
