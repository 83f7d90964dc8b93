use crate::support::*;

/// Door 1 alone sends the 35.5 over 57.5 instead of 47.5, and saves Door 2's 90.
const ONE_DOOR: f64 = COST + 355.0 - 90.0;

#[test]
fn rules_are_honoured_or_refused_by_name() {
    let desk = plant(&[]);
    for method in methods() {
        assert_eq!(desk.cost(&format!("p --close Door~2 --open Door~1 --method {method}")), ONE_DOOR);
        for (rule, name) in [("--max-sites 1", "number of sites"), ("--budget 1300", "a budget")] {
            if method == "paper" {
                desk.run(&format!("solve p {rule} --method paper")).ends(2, name);
            } else {
                assert_eq!(desk.cost(&format!("p {rule} --method {method}")), ONE_DOOR);
            }
        }
    }
    desk.run("solve p --out out").ends(0, "");
    desk.run("check p out/plan.json --max-sites 1").ends(1, "2 sites are open, but at most 1 may be");
    desk.run("solve p --close Door~1")
        .ends(3, "the total flow is 1,235.50, but the largest sizes (with 1 site kept closed) carry only 100");
    desk.run("solve p --budget 10").ends(3, "the budget is 10");
    desk.run("solve p --open Dor~1").ends(2, "did you mean \"Door 1\"?");
    desk.run("solve p --open Door~1 --close Door~1").ends(2, "both");
}

#[test]
fn todays_layout_is_priced_and_compared() {
    let desk = plant(&[]);
    for (table, today) in
        [("site,capacity\ndoor 1,2500\n", ONE_DOOR), ("site,size,cost\nDoor 1,1300,0\n", ONE_DOOR - 1250.5)]
    {
        desk.write("now.csv", table);
        let plan = desk.plan("p --today now.csv");
        assert_eq!([&plan["today"]["cost"], &plan["today"]["saving"]], [today, today - COST]);
    }
    desk.write("now.csv", "site,capacity\nDoor 1,1000\n");
    assert!(
        desk.run("solve p --today now.csv")
            .ends(0, "")
            .out
            .contains("it has a capacity of 1,000 for a total flow of 1,235.50")
    );
    desk.write("now.csv", "site,capacity\nDoor 1,1300\n");
    desk.run("solve p --today now.csv")
        .ends(2, "now.csv, row 2, column B: the size 1300 is not on offer there (1000, 2500)");
}

#[test]
fn a_warm_start_is_never_lost() {
    let desk = Desk::with(&[]);
    desk.run("generate --departments 25 --options 6 --out a.json").ends(0, "");
    let best = desk.cost("a.json --out out");
    assert!(desk.cost("a.json --gap 0.5") > best, "a loose gap alone stops at a dearer plan");
    for flag in ["--start out/plan.json", "--start out/plan-sites.csv", "--today out/plan.json"] {
        assert!(desk.cost(&format!("a.json --gap 0.5 {flag}")) <= best * (1.0 + 1e-12), "{flag}");
    }
}

#[test]
fn the_model_is_exported_with_its_rules_and_names() {
    let desk = plant(&[]);
    for (file, row) in [("m.lp", "max_sites:"), ("m.MPS", " L max_sites")] {
        desk.run(&format!("export p {file} --max-sites 1")).ends(0, "");
        assert!(desk.read(file).contains(row) && desk.read(file).contains("site 1: Door 2"));
    }
    desk.run("export p m.txt").ends(2, ".mps or .lp");
}
