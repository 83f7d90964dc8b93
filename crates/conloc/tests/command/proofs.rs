//! `solve --proof` and `check --proof`.

use serde_json::Value;

use crate::support::{Desk, SITES, plant};

/// For the plant and the plan beside it. It has every kind of record.
const STORED: &[u8] = include_bytes!("../fixtures/proof-v1.proof");

fn stored() -> Desk {
    let desk = Desk::with(&[
        ("plant.json", include_str!("../fixtures/proof-v1-instance.json")),
        ("plan.json", include_str!("../fixtures/proof-v1-plan.json")),
    ]);
    desk.write("stored.proof", STORED);
    desk
}

fn solve(desk: &Desk, arguments: &str) -> Value {
    let plan = desk.plan(&format!("{arguments} --proof bound.proof"));
    desk.write("plan.json", plan.to_string());
    plan
}

#[test]
fn a_proof_of_format_version_1_still_verifies() {
    let ran = stored().run("check plant.json plan.json --proof stored.proof").ends(0, "");
    assert!(ran.out.contains("The proof is valid: no plan costs less than "), "{ran:?}");
}

#[test]
fn check_verifies_what_solve_wrote_under_the_plans_settings() {
    let desk = stored();
    for flags in
        ["", "--gap 0.05", "--threads 2 --max-sites 4", "--waiting-cost 50 --max-use 0.9", "--capacity continuous"]
    {
        let plan = solve(&desk, &format!("plant.json {flags}"));
        let ran = desk.run("check plant.json plan.json --proof bound.proof").ends(0, "");
        let bound: f64 = ran.out.split("less than ").nth(1).unwrap().split(',').next().unwrap().parse().unwrap();
        assert!((plan["lower_bound"].as_f64().unwrap()..=plan["cost"].as_f64().unwrap()).contains(&bound), "{ran:?}");
    }
}

#[test]
fn a_bound_just_above_the_certified_one_fails() {
    let desk = stored();
    let certified = conloc::verify_proof(&conloc::read(desk.path("plant.json")).unwrap(), STORED).unwrap();
    let mut plan: Value = serde_json::from_str(&desk.read("plan.json")).unwrap();
    for (claimed, code, message) in
        [(certified, 0, ""), (certified.next_up(), 1, "does not prove the plan's lower bound")]
    {
        plan["lower_bound"] = claimed.into();
        desk.write("plan.json", plan.to_string());
        desk.run("check plant.json plan.json --proof stored.proof").ends(code, message);
    }
}

#[test]
fn a_valid_plan_is_not_proved_best_where_a_cheaper_size_exists() {
    let desk = plant(&[]);
    solve(&desk, "p");
    desk.run("check p plan.json --proof bound.proof").ends(0, "");
    desk.write("p/sites.csv", format!("{SITES}Door 1,20,5,2000,1000\n"));
    desk.run("check p plan.json").ends(0, "");
    desk.run("check p plan.json --proof bound.proof").ends(1, "bound.proof does not prove the plan's lower bound");
}

#[test]
fn a_damaged_proof_is_refused_with_its_place() {
    let (desk, end) = (stored(), STORED.len() - 1);
    let before_the_end = |record: &[u8]| [&STORED[..end], record, &[0]].concat();
    let prices = |claim: f64, grid: f64| [&[3, 0], &claim.to_le_bytes()[..], &grid.to_le_bytes()].concat();
    let cases = [
        (Vec::new(), 0, "this is not a conloc proof"),
        (b"name,x,y\nPress,0,0\n".to_vec(), 0, "this is not a conloc proof"),
        (b"conloc-proof\x02".to_vec(), 12, "the proof has format version 2"),
        (b"conloc-proof\x01\x03\x04\x01".to_vec(), 13, "the proof's shape (flows: 3, sites: 4, scenarios: 1) is not"),
        (STORED[..end].to_vec(), end, "the file ends before the proof's end record"),
        ([STORED, &[0]].concat(), end + 1, "the file goes on after the end record"),
        (before_the_end(&[9]), end, "9 is not a kind of record"),
        (before_the_end(&[6, 0]), end, "node 0 is not live"),
        (before_the_end(&[&[6], &[0xff; 10][..]].concat()), end + 1, "a whole number has more than 64 bits"),
        (before_the_end(&[4, 0, 0xff, 0xff, 0xff, 0x7f]), end + 2, "the length of a list of sites is 268435455"),
        (before_the_end(&[1, 0, 1, 2, 99, 1]), end + 4, "there is no site 99"),
        (before_the_end(&prices(f64::NAN, 1.0)), end + 2, "a number is NaN"),
        (before_the_end(&prices(1.0, f64::INFINITY)), end + 10, "a price is inf"),
    ];
    for (bytes, position, cause) in cases {
        desk.write("bad.proof", bytes);
        desk.run("check plant.json plan.json --proof bad.proof")
            .ends(2, &format!("bad.proof, byte {position}: {cause}"));
    }
    desk.run("check plant.json plan.json --proof missing.proof").ends(2, "missing.proof: ");
}

#[test]
fn what_no_proof_covers_is_refused_by_name() {
    let desk = plant(&[]);
    desk.write("stored.proof", STORED);
    desk.write("plan.json", desk.plan("p --no-split").to_string());
    desk.run("check p plan.json --proof stored.proof").ends(2, "proofs do not cover unsplit flows (--no-split)");

    let mut recipe = conloc::generator::Recipe::new(4, 3);
    recipe.anywhere = true;
    let instance = conloc::Instance::new(recipe.generate().unwrap()).unwrap();
    let error = conloc::verify_proof(&instance, STORED).unwrap_err();
    assert_eq!(error.to_string(), "proofs do not cover connections placed anywhere");
}
