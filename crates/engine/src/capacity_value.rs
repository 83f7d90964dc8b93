//! What one more unit of capacity would save.

use conloc_model::{Capacity, Plan, Problem};

use crate::clock::Clock;
use crate::load_cost::LoadCost;
use crate::prepared::Prepared;
use crate::routing::Routing;
use crate::transport::Routed;

/// For each of a plan's sites: the fall in the expected cost of moving and waiting if that site alone had one unit more capacity.
/// `None` if capacity is continuous, flows may not be split or do not fit, or time runs out.
///
/// It routes again for each full site. Dual prices would be quicker, but where a site is exactly
/// full they are not unique, and hold only for a small step.
pub fn capacity_values(problem: &Problem, plan: &Plan, clock: &Clock) -> Option<Vec<f64>> {
    if problem.capacity() != Capacity::Discrete || problem.operation().no_split {
        return None;
    }
    let prepared = Prepared::new(problem);
    let (operation, ample) = (problem.operation(), 2.0 * problem.peak_flow());
    let mut capacities = vec![0.0; problem.sites().len()];
    plan.sites.iter().for_each(|built| capacities[built.site] = built.capacity);
    let size = |site: usize, extra: f64, probability: f64| {
        let Some(&capacity) = capacities.get(site) else { return LoadCost::up_to(ample) };
        let mut load_cost = LoadCost::new(capacity + extra, prepared.menus[site].least_load(), operation);
        load_cost.most = load_cost.most.min(ample + extra);
        load_cost.weighted(probability)
    };
    let mut values = vec![0.0; capacities.len()];
    for (transport, group) in Routing::new(&prepared).transports.iter_mut().zip(problem.scenarios()) {
        transport.set_sizes(|site| size(site, 0.0, group.probability), |_| 0.0);
        let Routed::Optimal(cost) = transport.solve(f64::INFINITY, clock) else { return None };
        transport.ensure_arcs();
        let solved = transport.clone();
        for grown in (0..capacities.len()).filter(|&site| solved.price(site) > 0.0) {
            transport.set_sizes(|site| size(site, f64::from(site == grown), group.probability), |_| 0.0);
            let Routed::Optimal(eased) = transport.solve(f64::INFINITY, clock) else { return None };
            values[grown] += if cost - eased > 1e-12 * cost { cost - eased } else { 0.0 };
            transport.restore(&solved);
        }
    }
    Some(plan.sites.iter().map(|built| values[built.site]).collect())
}
