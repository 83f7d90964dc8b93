use std::ops::Range;

use conloc_model::{Capacity, Problem, SiteStatus, SizeOption};

use super::loads::Scenario;

/// Tries every choice of sizes, where a size is a capacity and nothing more. `None` if none is feasible.
pub fn optimum(problem: &Problem) -> Option<f64> {
    choices(problem).iter().filter_map(|choice| cost_of(problem, choice)).min_by(f64::total_cmp)
}

/// The same with load costs, unsplit flows, direct flows and unserved flow.
pub fn loaded_optimum(problem: &Problem) -> Option<f64> {
    let mut best = f64::INFINITY;
    for (building, scenarios) in feasible_if_split(problem) {
        let mut cost = building + problem.direct_cost();
        for (scenario, group) in scenarios.iter().zip(problem.scenarios()) {
            let operating = match problem.operation().no_split {
                _ if cost >= best => break,
                true => scenario.unsplit_cost(),
                false if group.probability == 0.0 => 0.0,
                false => scenario.split_cost(1.001 * (best - cost) / group.probability),
            };
            cost += if operating.is_finite() { group.probability * operating } else { operating };
        }
        best = best.min(cost);
    }
    best.is_finite().then_some(best)
}

pub fn has_a_split_plan(problem: &Problem) -> bool {
    feasible_if_split(problem).next().is_some()
}

/// Each choice's building cost and scenarios.
fn feasible_if_split(problem: &Problem) -> impl Iterator<Item = (f64, Vec<Scenario<'_>>)> {
    choices(problem).into_iter().filter_map(|choice| {
        let building = building_cost(problem, &choice)?;
        let capacities: Vec<_> = choice.iter().map(|size| size.map(|size| size.capacity)).collect();
        let scenarios: Vec<_> =
            problem.scenarios().iter().map(|group| Scenario::new(problem, group, &capacities)).collect();
        scenarios.iter().all(Scenario::can_be_split).then_some((building, scenarios))
    })
}

fn choices(problem: &Problem) -> Vec<Vec<Option<SizeOption>>> {
    let mut choices: Vec<Vec<Option<SizeOption>>> = vec![Vec::new()];
    for site in problem.sites() {
        let mut sizes: Vec<_> = match problem.capacity() {
            _ if site.status == SiteStatus::Closed => Vec::new(),
            Capacity::Continuous => vec![Some(SizeOption::new(f64::INFINITY, site.install_cost))],
            _ => site.options.iter().copied().map(Some).collect(),
        };
        if site.status != SiteStatus::Open {
            sizes.push(None);
        }
        choices = choices.iter().flat_map(|chosen| sizes.iter().map(|size| [&chosen[..], &[*size]].concat())).collect();
    }
    choices
}

/// `None` if the choice breaks a rule.
fn building_cost(problem: &Problem, choice: &[Option<SizeOption>]) -> Option<f64> {
    let cost =
        choice.iter().flatten().map(|size| size.cost).sum::<f64>() + problem.unit_capacity_cost() * problem.peak_flow();
    let rules = problem.rules();
    if rules.budget.is_some_and(|budget| cost > budget * (1.0 + 1e-12))
        || rules.max_sites.is_some_and(|most| choice.iter().flatten().count() > most)
    {
        return None;
    }
    Some(cost)
}

fn cost_of(problem: &Problem, choice: &[Option<SizeOption>]) -> Option<f64> {
    let mut cost = building_cost(problem, choice)?;
    let capacities: Vec<_> = choice.iter().map(|size| size.map_or(0.0, |size| size.capacity)).collect();
    for group in problem.scenarios() {
        cost += group.probability * moving_cost(problem, group.flows.clone(), capacities.clone())?;
    }
    Some(cost)
}

/// Textbook minimum-cost flow: Bellman-Ford on the bipartite residual graph, one flow at a time.
fn moving_cost(problem: &Problem, flows: Range<usize>, mut room: Vec<f64>) -> Option<f64> {
    let sites = room.len();
    let mut sent = vec![vec![0.0; sites]; flows.end];
    let dust = 2e-15 * problem.peak_flow();
    for source in flows.clone() {
        let mut left = problem.amounts()[source];
        while left > 0.0 {
            let mut distance = problem.unit_costs(source).to_vec();
            // The flow that enters each site, and the site it leaves.
            let mut entry: Vec<(usize, Option<usize>)> = vec![(source, None); sites];
            for _ in 0..sites {
                for (flow, from) in flows.clone().flat_map(|flow| (0..sites).map(move |from| (flow, from))) {
                    let costs = problem.unit_costs(flow);
                    for to in (0..sites).filter(|&to| to != from && sent[flow][from] > 0.0) {
                        let through = distance[from] + (costs[to] - costs[from]);
                        if through + 1e-14 * (distance[from].abs() + costs[to] + costs[from]) < distance[to] {
                            (distance[to], entry[to]) = (through, (flow, Some(from)));
                        }
                    }
                }
            }
            let usable = (0..sites).filter(|&site| room[site] > 0.0 && distance[site].is_finite());
            let Some(target) = usable.min_by(|&a, &b| distance[a].total_cmp(&distance[b])) else {
                // Only rounding is left over if the capacity was exactly enough. It still has to be paid for.
                let site = sent[source].iter().position(|&amount| amount > 0.0).filter(|_| left <= dust)?;
                sent[source][site] += left;
                break;
            };
            let path: Vec<_> = std::iter::successors(Some(target), |&site| entry[site].1).take(sites + 1).collect();
            assert!(path.len() <= sites, "rounding made a cycle");
            let held = path.iter().filter_map(|&site| Some(sent[entry[site].0][entry[site].1?]));
            let amount = held.fold(left.min(room[target]), f64::min);
            for site in path {
                let (flow, from) = entry[site];
                sent[flow][site] += amount;
                from.inspect(|&from| sent[flow][from] -= amount);
            }
            room[target] -= amount;
            left -= amount;
        }
    }
    let priced = |flow: usize| {
        sent[flow]
            .iter()
            .zip(problem.unit_costs(flow))
            .filter(|pair| *pair.0 > 0.0)
            .map(|(amount, cost)| amount * cost)
            .sum::<f64>()
    };
    Some(flows.map(priced).sum())
}
