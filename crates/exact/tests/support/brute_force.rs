use std::ops::Range;

use conloc_model::{Capacity, Problem, SiteStatus, SizeOption};

/// Tries every choice of sizes. `None` if none is feasible.
pub fn optimum(problem: &Problem) -> Option<f64> {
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
    choices.iter().filter_map(|choice| cost_of(problem, choice)).min_by(f64::total_cmp)
}

fn cost_of(problem: &Problem, choice: &[Option<SizeOption>]) -> Option<f64> {
    let mut cost =
        choice.iter().flatten().map(|size| size.cost).sum::<f64>() + problem.unit_capacity_cost() * problem.peak_flow();
    let rules = problem.rules();
    if rules.budget.is_some_and(|budget| cost > budget * (1.0 + 1e-12))
        || rules.max_sites.is_some_and(|most| choice.iter().flatten().count() > most)
    {
        return None;
    }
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
