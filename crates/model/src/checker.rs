//! The independent plan checker. It recomputes everything from the problem's own numbers and
//! shares no logic with any solver.

use std::collections::BTreeSet;

use crate::plan::{BuiltSite, Plan, Unserved};
use crate::problem::{Capacity, Problem, SiteStatus};

/// The relative error allowed in amounts, loads and costs.
const TOLERANCE: f64 = 1e-7;
/// Rounding in sums over all flows may overfill a site by this share of the total flow.
const TOTAL_FLOW_TOLERANCE: f64 = 1e-12;

/// One way in which a plan is wrong. Flows and sites are positions in the problem.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Violation {
    UnknownSite {
        site: usize,
    },
    UnknownFlow {
        flow: usize,
    },
    SiteBuiltTwice {
        site: usize,
    },
    SizeNotOffered {
        site: usize,
        capacity: f64,
        cost: f64,
    },
    BadAmount {
        flow: usize,
        amount: f64,
    },
    RouteThroughUnbuiltSite {
        flow: usize,
        site: usize,
    },
    ForbiddenRoute {
        flow: usize,
        site: usize,
    },
    FlowNotConserved {
        flow: usize,
        routed: f64,
        amount: f64,
    },
    OverCapacity {
        site: usize,
        load: f64,
        capacity: f64,
    },
    WrongLoad {
        site: usize,
        stated: f64,
        actual: f64,
    },
    WrongCost {
        stated: f64,
        actual: f64,
    },
    MustBeOpen {
        site: usize,
    },
    MustBeClosed {
        site: usize,
    },
    TooManySites {
        open: usize,
        allowed: usize,
    },
    OverBudget {
        spent: f64,
        budget: f64,
    },
    UnservedWithoutPrice {
        flow: usize,
    },
    /// The load is within the capacity, but above the share of it that may be used.
    OverMaxUse {
        site: usize,
        load: f64,
        limit: f64,
    },
    /// In its quietest scenario.
    UnderMinLoad {
        site: usize,
        load: f64,
        least: f64,
    },
    /// Waiting has a cost, and the site is fully used.
    EndlessQueue {
        site: usize,
    },
    /// It uses several sites, or is partly unserved.
    FlowSplit {
        flow: usize,
    },
    /// A freely placed connection has no usable position, or one outside the regions.
    Misplaced {
        site: usize,
    },
}

/// False if either number is NaN or infinite.
fn agrees(stated: f64, actual: f64) -> bool {
    (stated - actual).abs() <= TOLERANCE * actual.abs() && actual.is_finite()
}

/// Returns everything that is wrong with a plan.
pub fn check(problem: &Problem, plan: &Plan) -> Result<(), Vec<Violation>> {
    let mut found = Vec::new();
    let built = check_sites(problem, plan, &mut found);
    let building: f64 = built.iter().flatten().map(|site| site.cost).sum();
    check_rules(problem, &built, building, &mut found);
    let mut loads = vec![vec![0.0; problem.scenarios().len()]; built.len()];
    let moving = check_routes(problem, plan, &built, &mut loads, &mut found);
    let at_sites: f64 =
        built.iter().flatten().map(|entry| check_loads(problem, entry, &loads[entry.site], &mut found)).sum();
    if problem.operation().no_split {
        check_whole_flows(plan, &mut found);
    }
    let actual = building + moving + at_sites + problem.direct_cost();
    if found.is_empty() && !agrees(plan.cost, actual) {
        found.push(Violation::WrongCost { stated: plan.cost, actual });
    }
    if found.is_empty() { Ok(()) } else { Err(found) }
}

fn check_sites(problem: &Problem, plan: &Plan, found: &mut Vec<Violation>) -> Vec<Option<BuiltSite>> {
    let mut built = vec![None; problem.sites().len()];
    for &entry in &plan.sites {
        let BuiltSite { site, capacity, cost, .. } = entry;
        let Some(candidate) = problem.sites().get(site) else {
            found.push(Violation::UnknownSite { site });
            continue;
        };
        if built[site].replace(entry).is_some() {
            found.push(Violation::SiteBuiltTwice { site });
        }
        let offered = match problem.capacity() {
            Capacity::Discrete => {
                candidate.options.iter().any(|size| agrees(capacity, size.capacity) && agrees(cost, size.cost))
            }
            Capacity::Continuous => {
                capacity >= 0.0 && agrees(cost, candidate.install_cost + problem.unit_capacity_cost() * capacity)
            }
        };
        if !offered {
            found.push(Violation::SizeNotOffered { site, capacity, cost });
        }
    }
    built
}

fn check_rules(problem: &Problem, built: &[Option<BuiltSite>], spent: f64, found: &mut Vec<Violation>) {
    for (site, candidate) in problem.sites().iter().enumerate() {
        match (candidate.status, built[site]) {
            (SiteStatus::Open, None) => found.push(Violation::MustBeOpen { site }),
            (SiteStatus::Closed, Some(_)) => found.push(Violation::MustBeClosed { site }),
            _ => {}
        }
    }
    let connections = |entry: &BuiltSite| {
        let matching = problem.sites()[entry.site]
            .options
            .iter()
            .filter(|size| size.capacity == entry.capacity && size.cost == entry.cost);
        matching.map(|size| size.connections).min().unwrap_or(1)
    };
    let open = built.iter().flatten().map(connections).sum();
    if let Some(allowed) = problem.rules().max_sites.filter(|&allowed| open > allowed) {
        found.push(Violation::TooManySites { open, allowed });
    }
    if let Some(budget) = problem.rules().budget.filter(|&budget| spent > budget * (1.0 + 1e-9)) {
        found.push(Violation::OverBudget { spent, budget });
    }
}

/// Adds up `loads`, by site and scenario. Returns the expected cost of moving and of unserved flow.
fn check_routes(
    problem: &Problem,
    plan: &Plan,
    built: &[Option<BuiltSite>],
    loads: &mut [Vec<f64>],
    found: &mut Vec<Violation>,
) -> f64 {
    let scenarios = problem.scenarios();
    let mut routed = vec![0.0; problem.amounts().len()];
    let mut moving = 0.0;
    for route in &plan.routes {
        let (flow, site, amount) = (route.flow, route.site, route.amount);
        if flow >= routed.len() {
            found.push(Violation::UnknownFlow { flow });
        } else if site >= built.len() {
            found.push(Violation::UnknownSite { site });
        } else if !amount.is_finite() || amount < 0.0 {
            found.push(Violation::BadAmount { flow, amount });
        } else if amount > 0.0 {
            let unit_cost = problem.unit_costs(flow)[site];
            if built[site].is_none() {
                found.push(Violation::RouteThroughUnbuiltSite { flow, site });
            }
            if unit_cost.is_infinite() {
                found.push(Violation::ForbiddenRoute { flow, site });
            }
            let scenario = scenarios.partition_point(|group| group.flows.end <= flow);
            routed[flow] += amount;
            loads[site][scenario] += amount;
            moving += scenarios[scenario].probability * amount * unit_cost;
        }
    }
    for &Unserved { flow, amount } in &plan.unserved {
        match problem.unserved_cost() {
            _ if flow >= routed.len() => found.push(Violation::UnknownFlow { flow }),
            _ if !amount.is_finite() || amount < 0.0 => found.push(Violation::BadAmount { flow, amount }),
            None => found.push(Violation::UnservedWithoutPrice { flow }),
            Some(price) => {
                routed[flow] += amount;
                moving +=
                    scenarios[scenarios.partition_point(|group| group.flows.end <= flow)].probability * amount * price;
            }
        }
    }
    for (flow, (&routed, &amount)) in routed.iter().zip(problem.amounts()).enumerate() {
        if !agrees(routed, amount) {
            found.push(Violation::FlowNotConserved { flow, routed, amount });
        }
    }
    moving
}

/// `loads` are one site's, by scenario. Returns the expected cost of handling and waiting there.
fn check_loads(problem: &Problem, entry: &BuiltSite, loads: &[f64], found: &mut Vec<Violation>) -> f64 {
    let BuiltSite { site, capacity, .. } = *entry;
    let (candidate, operation) = (&problem.sites()[site], problem.operation());
    let rounding = TOTAL_FLOW_TOLERANCE * problem.peak_flow();
    let load = loads.iter().copied().fold(0.0, f64::max);
    let limit = operation.max_use * capacity;
    if load > capacity * (1.0 + TOLERANCE) + rounding {
        found.push(Violation::OverCapacity { site, load, capacity });
    } else if load > limit * (1.0 + TOLERANCE) + rounding {
        found.push(Violation::OverMaxUse { site, load, limit });
    } else if operation.has_queues() && operation.expected_queue(load, capacity).is_infinite() {
        found.push(Violation::EndlessQueue { site });
    }
    let quietest = loads.iter().copied().fold(f64::INFINITY, f64::min);
    if quietest < candidate.min_load * (1.0 - TOLERANCE) - rounding {
        found.push(Violation::UnderMinLoad { site, load: quietest, least: candidate.min_load });
    }
    if !agrees(entry.load, load) {
        found.push(Violation::WrongLoad { site, stated: entry.load, actual: load });
    }
    let waiting = |load: f64| {
        if operation.has_queues() { operation.waiting_cost * operation.expected_queue(load, capacity) } else { 0.0 }
    };
    let by_scenario = problem.scenarios().iter().zip(loads);
    by_scenario.map(|(group, &load)| group.probability * (candidate.handling_cost * load + waiting(load))).sum()
}

fn check_whole_flows(plan: &Plan, found: &mut Vec<Violation>) {
    let served = plan.routes.iter().filter(|route| route.amount > 0.0).map(|route| (route.flow, Some(route.site)));
    let unserved = plan.unserved.iter().filter(|part| part.amount > 0.0).map(|part| (part.flow, None));
    let ways: BTreeSet<_> = served.chain(unserved).collect();
    let mut seen = BTreeSet::new();
    let split: BTreeSet<_> = ways.into_iter().map(|(flow, _)| flow).filter(|&flow| !seen.insert(flow)).collect();
    found.extend(split.into_iter().map(|flow| Violation::FlowSplit { flow }));
}
