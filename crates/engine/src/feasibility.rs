//! Proofs of infeasibility that need no search, and that can name their cause.

use conloc_model::{Capacity, Infeasibility};

use crate::clock::Clock;
use crate::menu::{FLOW_ROUNDING, Menu};
use crate::prepared::Prepared;
use crate::routing::Routing;
use crate::separate_parts::too_few_sites_for_the_parts;
use crate::transport::Routed;

/// Counting the places for whole flows stops at this many of the largest, since its work grows with their square.
const MOST_COUNTED: usize = 300;

/// Without a budget, a limit on the number of sites, least loads or unsplit flows, `None` means feasible (or out of time).
pub fn obvious_infeasibility(prepared: &Prepared, clock: &Clock) -> Option<Infeasibility> {
    contradictory_rules(prepared)
        .or_else(|| too_little_capacity(prepared))
        .or_else(|| unreachable_flow(prepared))
        .or_else(|| oversized_flow(prepared))
        .or_else(|| overloaded_sites(prepared, clock))
        .or_else(|| over_budget(prepared))
        .or_else(|| too_many_flows(prepared))
        .or_else(|| too_few_sites_for_the_parts(prepared))
}

fn contradictory_rules(prepared: &Prepared) -> Option<Infeasibility> {
    if let Some(site) = prepared.menus.iter().position(|menu| menu.lowest > menu.highest()) {
        let candidate = &prepared.problem.sites()[site];
        let has_sizes = !candidate.options.is_empty() || prepared.problem.capacity() == Capacity::Continuous;
        let least = candidate.min_load;
        return Some(if has_sizes {
            Infeasibility::LeastLoadOutOfReach { site, least }
        } else {
            Infeasibility::NothingToBuild { site }
        });
    }
    let required = prepared.menus.iter().filter(|menu| menu.connections[menu.lowest as usize] > 0).count();
    (required > prepared.max_sites).then_some(Infeasibility::TooManyRequired { required, allowed: prepared.max_sites })
}

fn too_little_capacity(prepared: &Prepared) -> Option<Infeasibility> {
    let mut menus: Vec<_> = prepared.menus.iter().collect();
    menus.sort_by(|a, b| b.lowest.cmp(&a.lowest).then(b.largest().total_cmp(&a.largest())));
    let uncounted = menus.iter().filter(|menu| menu.may_go_uncounted()).count();
    let capacity = menus
        .into_iter()
        .take(prepared.max_sites.saturating_add(uncounted))
        .map(Menu::largest)
        .fold(0.0, |sum, size| sum + size);
    (capacity < prepared.needed_capacity())
        .then_some(Infeasibility::TooLittleCapacity { flow: prepared.demand, capacity })
}

fn unreachable_flow(prepared: &Prepared) -> Option<Infeasibility> {
    let flow = (0..prepared.amounts.len()).find(|&flow| prepared.row(flow).iter().all(|cost| cost.is_infinite()))?;
    Some(Infeasibility::Unreachable { flow: prepared.origins[flow] })
}

fn oversized_flow(prepared: &Prepared) -> Option<Infeasibility> {
    if !prepared.problem.operation().no_split {
        return None;
    }
    prepared.amounts.iter().enumerate().find_map(|(flow, &amount)| {
        let within_reach = prepared.menus.iter().zip(prepared.row(flow)).filter(|(_, cost)| cost.is_finite());
        let capacity = within_reach.map(|(menu, _)| menu.largest()).fold(0.0, f64::max);
        let cause = Infeasibility::FlowTooLarge { flow: prepared.origins[flow], amount, capacity };
        (amount > capacity * (1.0 + FLOW_ROUNDING)).then_some(cause)
    })
}

/// Of the largest few flows, a site holds at most as many as it holds of the smallest among them.
fn too_many_flows(prepared: &Prepared) -> Option<Infeasibility> {
    if !prepared.problem.operation().no_split || prepared.problem.unserved_cost().is_some() {
        return None;
    }
    let mut rooms: Vec<_> = prepared.menus.iter().map(|menu| menu.largest() * (1.0 + 2.0 * FLOW_ROUNDING)).collect();
    rooms.sort_by(|a, b| b.total_cmp(a));
    rooms.truncate(prepared.max_sites);
    prepared.scenarios.iter().find_map(|scenario| {
        let mut amounts = prepared.amounts[scenario.clone()].to_vec();
        amounts.sort_by(|a, b| b.total_cmp(a));
        (1..=amounts.len().min(MOST_COUNTED)).find_map(|flows| {
            let mut loads: Vec<_> = amounts[..flows].iter().rev().copied().collect();
            (1..flows).for_each(|count| loads[count] += loads[count - 1]);
            let places = rooms.iter().map(|&room| loads.partition_point(|&load| load <= room)).sum();
            (places < flows).then_some(Infeasibility::TooManyFlows { flows, amount: amounts[flows - 1], places })
        })
    })
}

fn overloaded_sites(prepared: &Prepared, clock: &Clock) -> Option<Infeasibility> {
    let usable = |site: &usize| prepared.menus[*site].largest() > 0.0;
    let sites: Vec<_> = (0..prepared.site_count()).filter(usable).collect();
    // Where no capacity binds, it is enough that each flow reaches a site.
    let reaches_all = |flow| sites.iter().all(|&site| prepared.row(flow)[site].is_finite());
    if prepared.capacity_never_binds() || (0..prepared.amounts.len()).all(reaches_all) {
        return None;
    }
    let mut routing = Routing::new(prepared);
    if routing.solve_for_capacity_alone(&prepared.highest_levels(), clock) != Routed::Stuck {
        return None;
    }
    let sites: Vec<_> = sites.into_iter().filter(|&site| routing.helps_stuck_flows(site)).collect();
    Some(Infeasibility::Overloaded {
        flows: routing.stuck_flows().map(|flow| prepared.origins[flow]).collect(),
        flow: routing.stuck_flows().map(|flow| prepared.amounts[flow]).sum(),
        capacity: sites.iter().map(|&site| prepared.menus[site].largest()).sum(),
        sites,
    })
}

/// Buys the missing capacity at each site's best price per unit, cheapest sites first.
fn over_budget(prepared: &Prepared) -> Option<Infeasibility> {
    let budget = prepared.problem.rules().budget?;
    let lowest = prepared.lowest_levels();
    let mut needed = prepared.building_cost(&lowest);
    let mut missing = prepared.needed_capacity() - prepared.capacity_of(&lowest);
    let growth = |menu: &Menu| {
        let low = menu.lowest as usize;
        let rate = |level: usize| (menu.cost[level] - menu.cost[low]) / (menu.capacity[level] - menu.capacity[low]);
        let best = (low + 1..menu.capacity.len()).map(rate).min_by(f64::total_cmp)?;
        Some((best, menu.largest() - menu.capacity[low]))
    };
    let mut offers: Vec<_> = prepared.menus.iter().filter_map(growth).collect();
    offers.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (rate, available) in offers {
        needed += rate * available.min(missing).max(0.0);
        missing -= available;
    }
    let capacity_cost = prepared.problem.unit_capacity_cost() * prepared.demand;
    (needed > prepared.budget).then_some(Infeasibility::OverBudget { needed: needed + capacity_cost, budget })
}
