//! A plan as tables for a spreadsheet program: CSV files, and a workbook.

use conloc_model::{Instance, Metric, Outcome, Plan, Trip};

use crate::table_out::{CsvStyle, TableOut, Value, row};
use crate::warning::Warning;
use crate::workbook_out::{MAX_ROWS, Purpose, to_workbook};

fn sites(instance: &Instance, plan: &Plan, capacity_values: &[f64]) -> TableOut {
    let layout = instance.layout();
    let queues = layout.operation.has_queues().then(|| instance.expected_queues(plan));
    let actions =
        layout.sites.iter().any(|site| site.existing_capacity().is_some()).then(|| instance.site_actions(plan));
    let rows = plan.sites.iter().enumerate().map(|(index, built)| {
        let site = &layout.sites[built.site];
        row![
            &*site.name,
            site.position.map(|point| point.x),
            site.position.map(|point| point.y),
            built.capacity,
            built.load,
            100.0 * built.share_used(),
            built.cost,
            capacity_values.get(index).copied(),
            queues.as_ref().map(|queues| queues[index]),
            actions.as_ref().map(|actions| actions[built.site].as_str()),
        ]
    });
    let [x, y] = if layout.metric == Metric::GreatCircle { ["lon", "lat"] } else { ["x", "y"] };
    TableOut::new(
        "Sites",
        &["site", x, y, "capacity", "load", "use_pct", "cost", "value_of_one_more_unit", "queue", "action"],
        rows,
    )
}

fn routes(instance: &Instance, plan: &Plan) -> TableOut {
    let (layout, problem, trips) = (instance.layout(), instance.problem(), instance.trips());
    let route = |trip: &Trip, site: &str, amount: f64, unit_cost: Option<f64>| {
        let ((from, to), scenario) = (instance.ends_of(trip), layout.scenarios.get(trip.scenario));
        let cost = unit_cost.map(|cost| cost * amount);
        row![scenario.map(|scenario| &*scenario.name), from, to, site, amount, unit_cost, cost, instance.kind_of(trip)]
    };
    let served = plan.routes.iter().map(|part| {
        let unit_cost = problem.unit_costs(part.flow)[part.site] + problem.sites()[part.site].handling_cost;
        route(&trips[part.flow], instance.site_name(part.site), part.amount, Some(unit_cost))
    });
    let unserved =
        plan.unserved.iter().map(|part| route(&trips[part.flow], "(unserved)", part.amount, problem.unserved_cost()));
    // An empty plan stands for none, and then nothing moves at all.
    let direct = instance.direct_flows().iter().filter(|_| *plan != Plan::default());
    let direct = direct.map(|flow| route(&flow.trip, "(direct)", flow.amount, Some(layout.alpha * flow.distance)));
    let header = ["scenario", "from", "to", "site", "amount", "unit_cost", "cost", "kind"];
    TableOut::new("Routes", &header, served.chain(unserved).chain(direct))
}

/// File names and contents. `instance` must be [`placed`](Instance::placed), and `capacity_values` runs parallel to the plan's sites.
pub fn plan_to_csv(
    instance: &Instance,
    plan: &Plan,
    capacity_values: &[f64],
    style: CsvStyle,
) -> [(&'static str, Vec<u8>); 2] {
    [
        ("plan-sites.csv", sites(instance, plan, capacity_values).to_csv(style)),
        ("plan-routes.csv", routes(instance, plan).to_csv(style)),
    ]
}

fn summary(instance: &Instance, outcome: &Outcome, warnings: &[Warning]) -> TableOut {
    let mut rows = vec![row!["plant", &*instance.layout().name], row!["status", outcome.status.as_str()]];
    if let Some(plan) = &outcome.plan {
        let split = instance.cost_split(plan);
        rows.extend([row!["cost", plan.cost], row!["building", split.building], row!["moving", split.moving]]);
        let others = [("handling", split.handling), ("waiting", split.waiting), ("unserved", split.unserved)];
        rows.extend(others.into_iter().filter(|(_, cost)| *cost > 0.0).map(|(name, cost)| row![name, cost]));
    }
    rows.extend(outcome.bound.is_finite().then(|| row!["no plan costs less than", outcome.bound]));
    rows.extend(outcome.verified.then(|| row!["proof", "verified"]));
    rows.extend(warnings.iter().map(|warning| row!["warning", &*warning.message]));
    TableOut::new("Summary", &["item", "value"], rows)
}

/// The same tables as the sheets of an xlsx workbook, after a summary.
pub fn plan_to_workbook(instance: &Instance, outcome: &Outcome, capacity_values: &[f64]) -> Result<Vec<u8>, String> {
    plan_to_workbook_with_warnings(instance, outcome, capacity_values, &[])
}

pub fn plan_to_workbook_with_warnings(
    instance: &Instance,
    outcome: &Outcome,
    capacity_values: &[f64],
    warnings: &[Warning],
) -> Result<Vec<u8>, String> {
    let no_plan = Plan::default();
    let plan = outcome.plan.as_ref().unwrap_or(&no_plan);
    let (mut summary, mut routes) = (summary(instance, outcome, warnings), routes(instance, plan));
    if routes.rows.len() > MAX_ROWS {
        summary.rows.push(row![
            "routes that only plan-routes.csv has room for",
            Value::Number((routes.rows.len() - MAX_ROWS) as f64)
        ]);
        routes.rows.truncate(MAX_ROWS);
    }
    to_workbook(&[summary, sites(instance, plan, capacity_values), routes], Purpose::Plan)
        .map_err(|error| error.to_string())
}
