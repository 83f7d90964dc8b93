//! Drops the levels that the budget, the limit on sites or a quota rules out. `None` means that no choice is left.

use crate::levels::Level;
use crate::node::{Domain, Node, Quota};
use crate::plant::Plant;
use crate::rounding::{add_down, sum_down};

/// Limits the work. To stop early only leaves the domains wider.
const MAX_PASSES: usize = 100;

pub fn propagate(plant: &Plant, node: &mut Node) {
    for _ in 0..MAX_PASSES {
        let before = node.domains.clone();
        if node.is_empty() || pass(plant, node).is_none() {
            node.bound = f64::INFINITY;
            return;
        } else if node.domains == before {
            return;
        }
    }
}

fn pass(plant: &Plant, node: &mut Node) -> Option<()> {
    let costs = node.least_costs(plant)?;
    let sites = node.domains.iter().zip(&plant.sites);
    let connections: Vec<i64> = sites
        .map(|(domain, site)| domain.levels(site).map(|(_, level)| level.connections).min())
        .collect::<Option<_>>()?;
    let spent = sum_down(costs.iter().copied());
    let budget = plant.budget.unwrap_or(f64::INFINITY);
    let unused = plant.max_connections.map_or(i64::MAX, |most| most - connections.iter().sum::<i64>());
    if spent > budget || unused < 0 {
        return None;
    }
    for (site, domain) in node.domains.iter_mut().enumerate() {
        let fits = |level: Level| {
            add_down(add_down(spent, -costs[site]), level.cost) <= budget
                && level.connections - connections[site] <= unused
        };
        while domain.may_open() && !plant.sites[site].levels[usize::from(domain.high)].is_some_and(fits) {
            domain.high -= 1;
        }
    }
    if most_steps(plant, &node.domains, unused) < plant.steps_needed {
        return None;
    }
    node.quotas.iter().try_for_each(|quota| enforce(quota, &mut node.domains))
}

/// At least the capacity of any choice. `unused` connections are left when each site has its fewest.
fn most_steps(plant: &Plant, domains: &[Domain], unused: i64) -> i64 {
    let (mut certain, mut competing) = (0, Vec::new());
    for (domain, site) in domains.iter().zip(&plant.sites).filter(|(domain, _)| domain.may_open()) {
        let largest = domain.levels(site).map(|(_, level)| level.steps).max().unwrap_or(0);
        if domain.may_close && domain.levels(site).all(|(number, level)| number == 0 || level.connections > 0) {
            competing.push(largest);
        } else {
            certain += largest;
        }
    }
    if unused < competing.len() as i64 {
        competing.select_nth_unstable_by_key(unused as usize, |&steps| -steps);
        competing.truncate(unused as usize);
    }
    certain + competing.iter().sum::<i64>()
}

fn enforce(quota: &Quota, domains: &mut [Domain]) -> Option<()> {
    let room = if quota.is_at_least {
        quota.sites.iter().filter(|&&site| domains[site].may_open()).count().checked_sub(quota.count)?
    } else {
        quota.count.checked_sub(quota.sites.iter().filter(|&&site| !domains[site].may_close).count())?
    };
    for &site in quota.sites.iter().filter(|_| room == 0) {
        let domain = &mut domains[site];
        let is_undecided = domain.may_close && domain.may_open();
        if is_undecided && quota.is_at_least {
            domain.may_close = false;
        } else if is_undecided {
            domain.high = 0;
        }
    }
    Some(())
}
