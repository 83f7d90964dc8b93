//! Sets of distinct, ascending sites that show that a scenario cannot be routed in a node.

use crate::node::Node;
use crate::plant::{Plant, Scenario};
use crate::rounding::{sum_down, sum_up};

/// Whether the flows that have no other way exceed what the set can hold.
pub fn is_overloaded(plant: &Plant, node: &Node, scenario: &Scenario, set: &[usize]) -> bool {
    let others: Vec<_> = node.sites_that_may_take_flow(plant).filter(|site| set.binary_search(site).is_err()).collect();
    let confined = scenario.flows.clone().filter(|&flow| !reaches(plant, flow, &others));
    let largest = |&site: &usize| node.domains[site].greatest_load(&plant.sites[site]);
    sum_down(confined.map(|flow| plant.amounts[flow])) > sum_up(set.iter().map(largest))
}

/// Whether the flows that reach the set fall short of its least loads.
pub fn is_starved(plant: &Plant, node: &Node, scenario: &Scenario, set: &[usize]) -> bool {
    let reaching = scenario.flows.clone().filter(|&flow| reaches(plant, flow, set));
    let open = set.iter().filter(|&&site| !node.domains[site].may_close);
    sum_up(reaching.map(|flow| plant.amounts[flow])) < sum_down(open.map(|&site| plant.sites[site].least_load))
}

fn reaches(plant: &Plant, flow: usize, sites: &[usize]) -> bool {
    sites.iter().any(|&site| plant.unit_costs[site][flow].is_finite())
}
