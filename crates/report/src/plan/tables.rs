//! The tables that the terminal and the page show.

use std::collections::BTreeMap;

use conloc_model::{BuiltSite, Instance, Plan};

use super::view::View;
use crate::grid::Grid;
use crate::numbers::quantity;

/// A site counts as full from this share of its capacity.
pub(super) const FULL: f64 = 1.0 - 1e-7;

/// "100%" only if it is full.
pub(super) fn percent_used(share: f64) -> String {
    format!("{:.0}%", if share < FULL { (100.0 * share).min(99.0) } else { 100.0 })
}

/// Leaves out the columns with nothing in them.
fn grid(header: Vec<String>, mut rows: Vec<Vec<String>>) -> Grid {
    let filled: Vec<_> =
        (0..header.len()).map(|column| rows.is_empty() || rows.iter().any(|row| !row[column].is_empty())).collect();
    let kept = |cells: Vec<String>| cells.into_iter().zip(&filled).filter(|cell| *cell.1).map(|cell| cell.0).collect();
    rows = rows.into_iter().map(kept).collect();
    Grid { header: kept(header), rows }
}

pub(super) fn sites(view: &View, plan: &Plan) -> Grid {
    let optional = |value: Option<f64>| value.map_or_else(String::new, quantity);
    let row = |(index, site): (usize, &BuiltSite)| {
        vec![
            view.instance.site_name(site.site).to_owned(),
            optional(site.position.map(|point| point.x)),
            optional(site.position.map(|point| point.y)),
            quantity(site.capacity),
            quantity(site.load),
            percent_used(site.share_used()),
            quantity(site.cost),
            optional(
                view.capacity_values.get(index).copied().filter(|&value| value > 0.0 || site.share_used() >= FULL),
            ),
        ]
    };
    let (load, used) =
        if view.instance.layout().scenarios.is_empty() { ("Load", "Use") } else { ("Peak load", "Peak use") };
    let header = ["Site", "x", "y", "Capacity", load, used, "Cost", "One more unit saves"];
    grid(header.map(String::from).into(), plan.sites.iter().enumerate().map(row).collect())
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
            plan.sites.iter().filter(|site| share(site) >= FULL).count().to_string(),
        ];
        cells.into_iter().chain(shown.iter().map(|site| percent_used(share(site)))).collect()
    };
    let header = ["Scenario", "Probability", "Flow", "Unserved", "Moving", "Use", "Full sites"].into_iter();
    let header = header.chain(shown.iter().map(|site| instance.site_name(site.site))).map(String::from).collect();
    Some(grid(header, scenarios.iter().zip(problem.total_flows()).enumerate().map(row).collect()))
}

/// Expected amounts by (from, to), as positions among the departments.
pub(super) type Traffic = BTreeMap<(usize, usize), f64>;

fn add(traffic: &mut Traffic, instance: &Instance, flow: usize, amount: f64) {
    let trip = instance.trips()[flow];
    *traffic.entry((trip.from, trip.to)).or_insert(0.0) += instance.probability(flow) * amount;
}

/// What passes through each of the plan's sites.
pub(super) fn traffic(instance: &Instance, plan: &Plan) -> Vec<Traffic> {
    let mut by_site = vec![Traffic::new(); instance.layout().sites.len()];
    plan.routes.iter().for_each(|route| add(&mut by_site[route.site], instance, route.flow, route.amount));
    plan.sites.iter().map(|built| std::mem::take(&mut by_site[built.site])).collect()
}

pub(super) fn unserved(instance: &Instance, plan: &Plan) -> Traffic {
    let mut traffic = Traffic::new();
    plan.unserved.iter().for_each(|part| add(&mut traffic, instance, part.flow, part.amount));
    traffic
}

/// The `most` largest flows.
pub(super) fn flows(instance: &Instance, traffic: &Traffic, most: usize) -> Grid {
    let mut flows: Vec<_> = traffic.iter().collect();
    flows.sort_by(|a, b| b.1.total_cmp(a.1));
    let name = |department: usize| instance.layout().departments[department].name.clone();
    let amount = if instance.layout().scenarios.is_empty() { "Amount" } else { "Expected amount" };
    Grid {
        header: ["From", "To", amount].map(String::from).into(),
        rows: flows
            .into_iter()
            .take(most)
            .map(|(&(from, to), &amount)| vec![name(from), name(to), quantity(amount)])
            .collect(),
    }
}
