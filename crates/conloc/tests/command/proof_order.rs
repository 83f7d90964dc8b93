//! The order of flows and sites is part of the format of proofs. These proofs are written from docs/proofs.md.

use crate::support::{Desk, field_case};

/// A proof of one record of prices, with one level at each site. Every count is below 128, and so one byte.
fn proof_of(prices: &[f64], sites: u8, scenarios: u8) -> Vec<u8> {
    let mut proof = [&b"conloc-proof"[..], &[1, prices.len() as u8, sites, scenarios]].concat();
    for _ in 0..sites {
        proof.push(1);
        proof.extend(f64::MAX.to_le_bytes());
    }
    proof.extend(prices.iter().flat_map(|offset| offset.to_le_bytes()));
    proof.extend([3, 0]);
    proof.extend([1e6, 1.0].into_iter().flat_map(f64::to_le_bytes));
    // No change of a price, no price of a limit, no quotas, two empty lists, and the end.
    proof.extend(vec![0; prices.len() + 3 * 8 + 4]);
    proof
}

/// At its own unit cost, each flow earns nothing, and the bound is the optimum. Any exchange of two prices gives less.
#[track_caller]
fn assert_only_this_order_proves(plant: &conloc::Instance, prices: &[f64], optimum: f64) {
    let (sites, scenarios) = (plant.layout().sites.len() as u8, plant.problem().scenarios().len() as u8);
    let certified = |prices: &[f64]| conloc::verify_proof(plant, &proof_of(prices, sites, scenarios)[..]).unwrap();
    assert!((certified(prices) - optimum).abs() < 1e-9, "{} is not {optimum}", certified(prices));
    for first in 1..prices.len() {
        let mut exchanged = prices.to_vec();
        exchanged.swap(first - 1, first);
        assert!(certified(&exchanged) < optimum - 1e-3, "{exchanged:?}");
    }
}

#[test]
fn demands_follow_the_order_of_the_departments() {
    let mut layout = conloc::read(field_case("proof-flow-order/i.json").replace('~', " ")).unwrap().layout().clone();
    layout.sites.truncate(1);
    // The file lists D5, D0, D1, D4.
    let site = layout.sites[0].position.unwrap();
    let prices = [0, 1, 4, 5].map(|index| layout.metric.distance(layout.departments[index].position.unwrap(), site));
    let optimum = prices.iter().sum::<f64>() + 0.48;
    assert_only_this_order_proves(&conloc::Instance::new(layout).unwrap(), &prices, optimum);
}

const MIXED: &str = r#"{"format": "conloc-instance", "version": 1,
 "departments": [{"name": "Z", "x": 1, "y": 0, "zone": "W"}, {"name": "A", "x": 10, "y": 0}, {"name": "M", "x": 100, "y": 0, "zone": "W"}],
 "sites": [{"name": "Old", "x": 0, "y": 0, "existing": 3, "options": [{"capacity": 99, "cost": 7}]}, {"name": "New", "x": 0, "y": 0}],
 "demands": [{"name": "A", "demand": 1}],
 "scenarios": [
  {"name": "peak", "probability": 0.75, "flows": [
    {"from": "M", "to": "A", "amount": 2, "kind": "a"}, {"from": "M", "to": "A", "amount": 3, "kind": "B"},
    {"from": "M", "to": "A", "amount": 4}, {"from": "A", "to": "A", "amount": 5}, {"from": "A", "to": "Z", "amount": 6},
    {"from": "Z", "to": "M", "amount": 7}, {"from": "Z", "to": "A", "amount": 8}, {"from": "A", "to": "M", "amount": 0},
    {"from": "Z", "to": "A", "amount": 1}]},
  {"name": "low", "probability": 0.25, "flows": [{"from": "Z", "to": "A", "amount": 10}]}]}"#;

#[test]
fn flows_are_merged_sorted_and_dropped_as_documented() {
    let desk = Desk::with(&[("i.json", MIXED)]);
    let plant = conloc::read(desk.path("i.json")).unwrap();
    let problem = plant.problem();
    let flows = plant.trips().iter().zip(problem.amounts()).filter(|(_, amount)| **amount > 0.0);
    let named = flows.map(|(trip, &amount)| (trip.scenario, plant.ends_of(trip), plant.kind_of(trip), amount));
    let expected = [
        (0, ("Z", "A"), None, 9.0),
        (0, ("A", "Z"), None, 6.0),
        (0, ("A", "A"), None, 5.0),
        (0, ("", "A"), None, 1.0),
        (0, ("M", "A"), None, 4.0),
        (0, ("M", "A"), Some("B"), 3.0),
        (0, ("M", "A"), Some("a"), 2.0),
        (1, ("Z", "A"), None, 10.0),
        (1, ("", "A"), None, 1.0),
    ];
    assert_eq!(Vec::from_iter(named), expected);
    assert_eq!(problem.direct_cost(), 0.75 * 7.0 * 99.0);
    let sizes = |site: &conloc::Candidate| Vec::from_iter(site.options.iter().map(|size| (size.capacity, size.cost)));
    assert_eq!(Vec::from_iter(problem.sites().iter().map(sizes)), [vec![(99.0, 7.0), (3.0, 0.0)], vec![]]);
}
