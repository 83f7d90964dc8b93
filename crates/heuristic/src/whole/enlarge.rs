//! More capacity for whole flows that do not fit. Each function returns the new sizes, if the rules allow any.

use conloc_engine::{FLOW_ROUNDING, Level, Prepared};

/// The largest flow that no open site within its reach could hold even alone.
pub(super) fn homeless_flow(prepared: &Prepared, levels: &[Level]) -> Option<usize> {
    let open = Vec::from_iter((0..levels.len()).filter(|&site| levels[site] > 0));
    let holds = |flow: usize, site: usize| {
        let capacity = prepared.menus[site].capacity[levels[site] as usize];
        prepared.amounts[flow] <= capacity * (1.0 + FLOW_ROUNDING) && prepared.row(flow)[site].is_finite()
    };
    let homeless = (0..prepared.amounts.len()).filter(|&flow| !open.iter().any(|&site| holds(flow, site)));
    homeless.max_by(|&a, &b| prepared.amounts[a].total_cmp(&prepared.amounts[b]))
}

/// The change that houses a flow at the least cost of building and moving, if a site `keeps` this share of its present
/// capacity for other flows.
pub(super) fn with_room_for(prepared: &Prepared, levels: &[Level], flow: usize, keeps: f64) -> Option<Vec<Level>> {
    let amount = prepared.amounts[flow];
    let offer = |site: usize| {
        let (menu, now) = (&prepared.menus[site], levels[site] as usize);
        let needed = (amount + keeps * menu.capacity[now]) * (1.0 - FLOW_ROUNDING);
        let level = (now + 1..menu.capacity.len()).find(|&level| menu.capacity[level] >= needed)?;
        let cost = menu.cost[level] - menu.cost[now] + amount * prepared.row(flow)[site];
        cost.is_finite().then_some((cost, site, level as Level))
    };
    cheapest(prepared, levels, (0..levels.len()).filter_map(offer).collect())
}

/// The cheapest next size of one of these `sites`.
pub(super) fn one_size_up(prepared: &Prepared, levels: &[Level], sites: &[usize]) -> Option<Vec<Level>> {
    let offer = |&site: &usize| {
        let (costs, now) = (&prepared.menus[site].cost, levels[site] as usize);
        Some((costs.get(now + 1)? - costs[now], site, levels[site] + 1))
    };
    cheapest(prepared, levels, sites.iter().filter_map(offer).collect())
}

/// Each offer is a cost, a site and its new level.
fn cheapest(prepared: &Prepared, levels: &[Level], mut offers: Vec<(f64, usize, Level)>) -> Option<Vec<Level>> {
    offers.sort_by(|a, b| a.0.total_cmp(&b.0));
    let taken = |(_, site, level): (f64, usize, Level)| {
        let mut larger = levels.to_vec();
        larger[site] = level;
        larger
    };
    offers.into_iter().map(taken).find(|larger| prepared.obeys_rules(larger))
}
