//! The plan as it appears in the terminal.

use conloc_model::{BuiltSite, Instance, Outcome, Status, StopRule};

use super::explain_infeasibility;
use crate::grid::{Grid, printable};
use crate::numbers::{counted, percent_at_most, quantity};

/// One line of counts, so that the user can tell whether the input was read as meant.
pub fn describe_instance(instance: &Instance) -> String {
    let (layout, problem) = (instance.layout(), instance.problem());
    format!(
        "{}: {}, {} with {}, {}, total flow {}",
        printable(&layout.name),
        counted(layout.departments.len(), "department"),
        counted(layout.sites.len(), "site"),
        counted(problem.sites().iter().map(|site| site.options.len()).sum(), "size"),
        counted(problem.amounts().iter().filter(|&&amount| amount > 0.0).count(), "flow"),
        quantity(problem.peak_flow()),
    )
}

/// What is known about the plan's quality, in one sentence.
pub(super) fn verdict(instance: &Instance, outcome: &Outcome) -> String {
    let bound = quantity(outcome.bound);
    match (outcome.gap(), &outcome.infeasibility) {
        (_, Some(cause)) => format!("No plan exists: {}.", explain_infeasibility(instance, cause)),
        (None, _) => format!("Stopped before any plan was found. No plan costs less than {bound}."),
        (Some(gap), _) if gap <= StopRule::ROUNDING_GAP => "Proved optimal: no plan is cheaper.".to_owned(),
        (Some(gap), _) => {
            let lead = if outcome.status == Status::Optimal {
                "Proved optimal within the requested gap"
            } else {
                "Not proved optimal"
            };
            format!("{lead}: no plan costs less than {bound}, so at most {} more could be saved.", percent_at_most(gap))
        }
    }
}

pub(super) fn share_used(site: &BuiltSite) -> f64 {
    if site.capacity > 0.0 { site.load / site.capacity } else { 0.0 }
}

pub fn summary(instance: &Instance, outcome: &Outcome) -> String {
    let verdict = verdict(instance, outcome);
    let Some(plan) = &outcome.plan else {
        return verdict + "\n";
    };
    let row = |site: &BuiltSite| {
        let used = format!("{:.0}%", 100.0 * share_used(site));
        vec![
            instance.site_name(site.site).to_owned(),
            quantity(site.capacity),
            quantity(site.load),
            used,
            quantity(site.cost),
        ]
    };
    let sites = Grid {
        header: ["Site", "Capacity", "Load", "Use", "Cost"].map(String::from).into(),
        rows: plan.sites.iter().map(row).collect(),
    };
    let building = plan.building_cost();
    format!(
        "Total cost {} = building {} + moving {}\n{verdict}\nBuild {} of {} (solved in {:.2} s):\n\n{}",
        quantity(plan.cost),
        quantity(building),
        quantity((plan.cost - building).max(0.0)),
        plan.sites.len(),
        counted(instance.layout().sites.len(), "site"),
        outcome.seconds,
        sites.to_text(),
    )
}
