//! A cost curve as JSON and as a CSV file.

use conloc_model::{Sweep, SweepOver, SweepPoint};
use serde_json::json;

use crate::table_out::{CsvStyle, TableOut, row};
use crate::warning::Warning;

fn lower_bound(point: &SweepPoint) -> Option<f64> {
    Some(point.outcome.bound).filter(|bound| bound.is_finite())
}

/// An array with one line for each point.
pub fn sweep_to_json(sweep: &Sweep) -> String {
    sweep_to_json_with_warnings(sweep, &[])
}

/// If there are any, each point has them beside its cost.
pub fn sweep_to_json_with_warnings(sweep: &Sweep, warnings: &[Warning]) -> String {
    let line = |point: &SweepPoint| {
        let plan = point.outcome.plan.as_ref();
        let mut entry = json!({
            "value": if sweep.over == SweepOver::MaxSites { json!(point.value as u64) } else { json!(point.value) },
            "status": point.outcome.status.as_str(),
            "cost": point.outcome.cost(),
            "lower_bound": lower_bound(point),
            "sites": plan.map(|plan| plan.sites.len()),
            "building": plan.map(|plan| plan.building_cost()),
        });
        if !warnings.is_empty() {
            entry["warnings"] = warnings.iter().map(Warning::to_json).collect();
        }
        format!("\n  {entry}")
    };
    format!("[{}\n]\n", sweep.points.iter().map(line).collect::<Vec<_>>().join(","))
}

pub fn sweep_to_csv(sweep: &Sweep, style: CsvStyle) -> Vec<u8> {
    let rows = sweep.points.iter().map(|point| {
        let (outcome, plan) = (&point.outcome, point.outcome.plan.as_ref());
        let (sites, building) = (plan.map(|plan| plan.sites.len() as f64), plan.map(|plan| plan.building_cost()));
        row![point.value, outcome.status.as_str(), outcome.cost(), lower_bound(point), sites, building]
    });
    let header = vec!["value", "status", "cost", "lower_bound", "sites", "building"];
    TableOut { name: "Sweep", header, rows: rows.collect() }.to_csv(style)
}
