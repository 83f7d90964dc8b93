//! The tables that the terminal and the page show.

use std::collections::BTreeMap;

use conloc_model::{BuiltSite, Instance, Plan, SiteAction};

use super::traffic::{Traffic, Way};
use super::view::View;
use super::words::{Nouns, capitalised, has_existing};
use crate::grid::Grid;
use crate::numbers::{FULL, capacity, percent_used, quantity};

/// Leaves out the columns with nothing in them.
fn grid(header: Vec<String>, mut rows: Vec<Vec<String>>) -> Grid {
    let filled: Vec<_> = (0..header.len()).map(|column| rows.iter().any(|row| !row[column].is_empty())).collect();
    let kept = |cells: Vec<String>| cells.into_iter().zip(&filled).filter(|cell| *cell.1).map(|cell| cell.0).collect();
    rows = rows.into_iter().map(kept).collect();
    Grid { header: kept(header), rows }.with_equal_decimals()
}

/// A site's load can grow no further from this share of its capacity.
fn at_limit(instance: &Instance, share_used: f64) -> bool {
    share_used >= FULL * instance.layout().operation.max_use
}

/// What one more unit of capacity would save at the plan's site of this position, if that is worth showing.
pub(super) fn capacity_value(view: &View, plan: &Plan, index: usize) -> Option<f64> {
    let is_limited = at_limit(view.instance, plan.sites[index].share_used());
    view.capacity_values.get(index).copied().filter(|&value| value > 0.0 || is_limited)
}

/// The plan's sites in its order, and then those that exist but go unused.
pub(super) fn sites(view: &View, plan: &Plan) -> Grid {
    let (instance, layout) = (view.instance, view.instance.layout());
    let optional = |value: Option<f64>| value.map_or_else(String::new, quantity);
    let queues = if layout.operation.has_queues() { instance.expected_queues(plan) } else { Vec::new() };
    let actions = if has_existing(layout) { instance.site_actions(plan) } else { Vec::new() };
    let about = |site: usize| {
        vec![
            instance.site_name(site).to_owned(),
            actions.get(site).map_or("", |action| action.as_str()).to_owned(),
            optional(layout.sites[site].existing_capacity()),
        ]
    };
    let used_row = |(index, site): (usize, &BuiltSite)| {
        let figures = vec![
            optional(site.position.map(|point| point.x)),
            optional(site.position.map(|point| point.y)),
            capacity(site.capacity),
            quantity(site.load),
            percent_used(site.share_used()),
            optional(queues.get(index).copied()),
            quantity(site.cost),
            optional(capacity_value(view, plan, index)),
        ];
        [about(site.site), figures].concat()
    };
    let (load, used) = if layout.scenarios.is_empty() { ("Load", "Use") } else { ("Peak load", "Peak use") };
    let header = [
        if layout.is_of_depots() { "Depot" } else { "Site" },
        "Action",
        "Existing",
        "x",
        "y",
        "Capacity",
        load,
        used,
        "Queue",
        "Cost",
        "One more unit saves",
    ];
    let unused_row = |site: usize| {
        let mut row = about(site);
        row.resize(header.len(), String::new());
        row
    };
    let is_left =
        |&site: &usize| actions[site] == SiteAction::Unused && layout.sites[site].existing_capacity().is_some();
    let unused = (0..actions.len()).filter(is_left).map(unused_row);
    let rows: Vec<_> = plan.sites.iter().enumerate().map(used_row).chain(unused).collect();
    if rows.is_empty() {
        let is_plain = |heading: &&str| !["Action", "Existing", "Queue"].contains(heading);
        return Grid { header: header.into_iter().filter(is_plain).map(String::from).collect(), rows };
    }
    grid(header.map(String::from).into(), rows)
}

/// One row per scenario. Each site's use gets a column if there are at most `max_site_columns`.
pub(super) fn scenarios(view: &View, plan: &Plan, max_site_columns: usize) -> Option<Grid> {
    let (instance, problem) = (view.instance, view.instance.problem());
    let scenarios = Some(&instance.layout().scenarios).filter(|scenarios| !scenarios.is_empty())?;
    let (mut moving, mut unserved, mut loads) =
        (vec![0.0; scenarios.len()], vec![0.0; scenarios.len()], BTreeMap::new());
    for route in &plan.routes {
        let scenario = instance.trips()[route.flow].scenario;
        moving[scenario] += route.amount * problem.unit_costs(route.flow)[route.site];
        *loads.entry((scenario, route.site)).or_insert(0.0) += route.amount;
    }
    for flow in instance.direct_flows() {
        moving[flow.trip.scenario] += flow.amount * instance.layout().alpha * flow.distance;
    }
    plan.unserved.iter().for_each(|part| unserved[instance.trips()[part.flow].scenario] += part.amount);
    let shown = if plan.sites.len() <= max_site_columns { &plan.sites[..] } else { &[] };
    let capacity: f64 = plan.sites.iter().map(|site| site.capacity).sum();
    let row = |(index, (scenario, total)): (usize, (&conloc_model::Scenario, f64))| {
        let share = |site: &BuiltSite| site.loaded(loads.get(&(index, site.site)).copied().unwrap_or(0.0)).share_used();
        let cells = [
            scenario.name.clone(),
            format!("{}%", quantity(100.0 * scenario.probability)),
            quantity(total),
            if plan.unserved.is_empty() { String::new() } else { quantity(unserved[index]) },
            quantity(moving[index]),
            percent_used(if capacity > 0.0 { (total - unserved[index]).max(0.0) / capacity } else { 0.0 }),
            plan.sites.iter().filter(|site| at_limit(instance, share(site))).count().to_string(),
        ];
        cells.into_iter().chain(shown.iter().map(|site| percent_used(share(site)))).collect()
    };
    let flow = capitalised(Nouns::of(instance).flow);
    let full = if instance.layout().operation.max_use < 1.0 { "Sites at the limit" } else { "Full sites" };
    let header = ["Scenario", "Probability", &flow, "Unserved", "Moving", "Use", full].into_iter();
    let header = header.chain(shown.iter().map(|site| instance.site_name(site.site))).map(String::from).collect();
    Some(grid(header, scenarios.iter().zip(problem.total_flows()).enumerate().map(row).collect()))
}

/// The `most` largest flows. `source` stands where a delivery has no department to come from.
pub(super) fn flows(instance: &Instance, traffic: &Traffic, source: &str, most: usize) -> Grid {
    let mut flows: Vec<_> = traffic.iter().collect();
    flows.sort_by(|a, b| b.1.total_cmp(a.1));
    let name = |department: usize| instance.layout().departments[department].name.clone();
    let only_deliveries = traffic.keys().all(|way| way.from.is_none());
    let row = |(way, &amount): (&Way, &f64)| {
        vec![
            way.from.map_or_else(|| if only_deliveries { String::new() } else { source.to_owned() }, name),
            name(way.to),
            way.kind.map_or_else(String::new, |kind| instance.kinds()[kind].clone()),
            quantity(amount),
        ]
    };
    let to = if only_deliveries { "Customer" } else { "To" };
    let amount = if instance.layout().scenarios.is_empty() { "Amount" } else { "Expected amount" };
    grid(["From", to, "Kind", amount].map(String::from).into(), flows.into_iter().take(most).map(row).collect())
}
