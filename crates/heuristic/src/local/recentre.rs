//! Moving every open site at once to where its own flows cost least, as in Cooper's alternating method.

use conloc_engine::{Clock, Domain, Level, Routing};

/// Sizes under which the present routing, moved along with the sites, costs less. `None` if no site gains by moving.
/// `routing` must be solved for `levels`.
pub(super) fn recentred(routing: &Routing, levels: &[Level], domains: &[Domain], clock: &Clock) -> Option<Vec<Level>> {
    let prepared = routing.prepared;
    let (mut moved, mut spent) = (levels.to_vec(), prepared.building_cost(levels));
    let mut moving = vec![0.0; levels.len()];
    for from in (0..levels.len()).filter(|&site| levels[site] > 0 && domains[site].may_close) {
        moving.fill(0.0);
        for (transport, flows) in routing.transports.iter().zip(&prepared.scenarios) {
            for share in transport.shares(from) {
                let row = prepared.row(flows.start + share.flow as usize);
                moving.iter_mut().zip(row).for_each(|(sum, cost)| *sum += share.amount * cost);
            }
        }
        let (here, level) = (&prepared.menus[from], levels[from] as usize);
        let offer = |to: usize| {
            // With a queue a smaller size is no match, even if it holds the load.
            let menu = &prepared.menus[to];
            let size = menu.fitting(if here.is_plain() { routing.load(from) } else { here.capacity[level] }) as usize;
            let fits = menu.capacity[size] >= routing.load(from) * (1.0 - conloc_engine::FLOW_ROUNDING)
                && menu.connections[size] <= here.connections[level]
                && spent - here.cost[level] + menu.cost[size] <= prepared.budget;
            (fits && size > 0).then(|| (moving[to] + menu.cost[size], to, size))
        };
        let now = (moving[from] + here.cost[level]) * (1.0 - 1e-9);
        let nearer = (0..levels.len()).filter(|&to| moving[to] < now && levels[to] == 0 && moved[to] == 0);
        let best = nearer.filter(|&to| domains[to].may_open()).filter_map(offer).min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, to, size)) = best.filter(|&(cost, ..)| cost < now) {
            (moved[from], moved[to]) = (0, size as Level);
            spent += prepared.menus[to].cost[size] - here.cost[level];
        }
    }
    clock.spend(prepared.costs.len() as u64 / 2);
    (moved != levels).then_some(moved)
}
