//! What one more unit of capacity would save.

use conloc_model::{Capacity, Plan, Problem};

use crate::clock::Clock;
use crate::prepared::Prepared;
use crate::routing::Routing;
use crate::transport::Routed;

/// For each of a plan's sites: the fall in expected moving cost if that site alone had one unit more capacity.
/// `None` if capacity is continuous, the flows do not fit, or time runs out.
///
/// It routes again for each full site. Dual prices would be quicker, but where a site is exactly
/// full they are not unique, and hold only for a small step.
pub fn capacity_values(problem: &Problem, plan: &Plan, clock: &Clock) -> Option<Vec<f64>> {
    if problem.capacity() != Capacity::Discrete {
        return None;
    }
    let prepared = Prepared::new(problem);
    let ample = 2.0 * problem.peak_flow();
    let mut capacities = vec![0.0; problem.sites().len()];
    plan.sites.iter().for_each(|built| capacities[built.site] = built.capacity.min(ample));
    capacities.resize(prepared.site_count(), ample);
    let mut values = vec![0.0; capacities.len()];
    for transport in &mut Routing::new(&prepared).transports {
        transport.set_capacities(|site| capacities[site], |_| 0.0);
        let Routed::Optimal(cost) = transport.solve(f64::INFINITY, clock) else { return None };
        transport.ensure_arcs();
        let solved = transport.clone();
        for grown in (0..capacities.len()).filter(|&site| solved.price(site) > 0.0) {
            transport.set_capacities(|site| capacities[site] + f64::from(site == grown), |_| 0.0);
            let Routed::Optimal(eased) = transport.solve(f64::INFINITY, clock) else { return None };
            values[grown] += if cost - eased > 1e-12 * cost { cost - eased } else { 0.0 };
            transport.restore(&solved);
        }
    }
    Some(plan.sites.iter().map(|built| values[built.site]).collect())
}
