//! What the terminal and the page both say about a plan.

use conloc_model::{
    Distances, Infeasibility, Instance, MeanFlowPlan, Metric, Plan, Priced, Status, StopReason, StopRule,
};

use super::explain::{explain_infeasibility, limiting_rules, listed};
use super::view::View;
use crate::grid::printable;
use crate::numbers::{contrasted, counted, duration, percent_at_most, quantity};

/// One line of counts and settings, so that the user can tell whether the input was read as meant.
pub fn describe_instance(instance: &Instance) -> String {
    let (layout, problem) = (instance.layout(), instance.problem());
    let sites = match &layout.anywhere {
        Some(anywhere) => {
            let place = anywhere
                .regions
                .as_ref()
                .map_or("anywhere".into(), |regions| format!("within {}", counted(regions.len(), "region")));
            format!("{} to place {place}", counted(anywhere.offer.options.len(), "size"))
        }
        None => format!(
            "{} with {}",
            counted(layout.sites.len(), "site"),
            counted(problem.sites().iter().map(|site| site.options.len()).sum(), "size")
        ),
    };
    let flows = counted(problem.amounts().iter().filter(|&&amount| amount > 0.0).count(), "flow");
    let total = match layout.scenarios.len() {
        0 => format!("{flows}, total flow"),
        count => format!("{flows} in {}, total flow up to", counted(count, "scenario")),
    };
    let distances = match &layout.distances {
        Distances::Aisles(aisles) => format!("distances over {}", counted(aisles.len(), "aisle")),
        Distances::Coordinates if layout.metric == Metric::Euclidean => "Euclidean distances".into(),
        Distances::Coordinates => "rectilinear distances".into(),
        _ => "given distances".into(),
    };
    format!(
        "{}: {}, {sites}, {total} {}; {distances}, alpha {}{}",
        printable(&layout.name),
        counted(layout.departments.len(), "department"),
        quantity(problem.peak_flow()),
        layout.alpha,
        limiting_rules(instance, true),
    )
}

/// The expected amount left unserved.
fn unserved(instance: &Instance, plan: &Plan) -> f64 {
    plan.unserved.iter().fold(0.0, |sum, part| sum + instance.probability(part.flow) * part.amount)
}

pub(super) fn cost_split(view: &View, plan: &Plan) -> String {
    let (building, penalty) =
        (plan.building_cost(), unserved(view.instance, plan) * view.instance.problem().unserved_cost().unwrap_or(0.0));
    format!(
        "Total cost {} = building {} + {}moving {}{}",
        quantity(plan.cost),
        quantity(building),
        if view.instance.layout().scenarios.is_empty() { "" } else { "expected " },
        quantity((plan.cost - building - penalty).max(0.0)),
        if plan.unserved.is_empty() { String::new() } else { format!(" + unserved flow {}", quantity(penalty)) },
    )
}

pub(super) fn what_to_build(view: &View, plan: &Plan) -> String {
    let what = match view.instance.layout().anywhere {
        Some(_) => counted(plan.sites.len(), "connection"),
        None => format!("{} of {}", plan.sites.len(), counted(view.instance.layout().sites.len(), "site")),
    };
    format!("Build {what} (solved in {})", duration(view.outcome.seconds))
}

/// What is known about the plan's quality, and how it compares with today's layout.
pub(super) fn conclusions(view: &View) -> Vec<String> {
    let today = view.findings.today.as_ref().map(|today| against_today(today, view.outcome.cost()));
    let stop = view.outcome.stop_reason.as_ref().map(why_stopped);
    [verdict(view)].into_iter().chain(stop).chain(today).collect()
}

fn why_stopped(reason: &StopReason) -> String {
    let trouble = match reason {
        StopReason::TimeLimit => return "The MILP solver reached the time limit.".into(),
        StopReason::Interrupted => return "The MILP solver was interrupted.".into(),
        StopReason::Contradicted { known_cost } => {
            format!("its proof was set aside, because it rules out a valid plan that costs {}", quantity(*known_cost))
        }
        StopReason::Failed { message } => printable(message).to_string(),
        _ => "its proof holds only within its tolerances, which are too coarse for these numbers".into(),
    };
    format!("The MILP solver stopped early: {trouble}. Try the method `auto`.")
}

fn verdict(View { instance, outcome, .. }: &View) -> String {
    let bound = quantity(outcome.bound);
    let plan = if instance.layout().anywhere.is_some() { "plan, wherever its connections stand," } else { "plan" };
    match (outcome.gap(), &outcome.infeasibility) {
        (_, Some(cause)) => format!("No plan exists: {}.", explain_infeasibility(instance, cause)),
        (None, _) => format!("Stopped before any plan was found. No {plan} costs less than {bound}."),
        (Some(gap), _) if gap <= StopRule::ROUNDING_GAP => format!("Proved optimal: no {plan} is cheaper."),
        (Some(gap), _) => {
            let lead = if outcome.status == Status::Optimal {
                "Proved optimal within the requested gap"
            } else {
                "Not proved optimal"
            };
            format!(
                "{lead}: no {plan} costs less than {bound}, so at most {} more could be saved.",
                percent_at_most(gap)
            )
        }
    }
}

fn against_today(today: &Priced, cost: Option<f64>) -> String {
    let Some(plan) = &today.outcome.plan else {
        return match &today.outcome.infeasibility {
            &Some(Infeasibility::TooLittleCapacity { flow, capacity }) => {
                let (flow, capacity) = contrasted(flow, capacity);
                format!(
                    "Today's layout cannot carry the flow: it has a capacity of {capacity} for a total flow of {flow}."
                )
            }
            Some(cause) => {
                format!("Today's layout cannot carry the flow: {}.", explain_infeasibility(&today.instance, cause))
            }
            None => "Today's layout was not priced in time.".into(),
        };
    };
    let change = match cost.map(|cost| plan.cost - cost) {
        None => String::new(),
        Some(saving) if saving.abs() <= StopRule::ROUNDING_GAP * plan.cost => "; this plan costs the same".into(),
        Some(saving) if saving < 0.0 => format!("; this plan costs {} more", quantity(-saving)),
        Some(saving) => format!("; this plan saves {} ({:.1}%)", quantity(saving), 100.0 * saving / plan.cost),
    };
    format!(
        "Today's layout costs {}, of which building is {}{change}.",
        quantity(plan.cost),
        quantity(plan.building_cost())
    )
}

pub(super) fn uncertainty(view: &View) -> Vec<String> {
    let Some(found) = &view.findings.uncertainty else { return Vec::new() };
    let mean_flow = match (&found.mean_flow_plan, found.value_of_stochastic_solution()) {
        (MeanFlowPlan::ExpectedCost(cost), Some(value)) => {
            format!(
                "Value of the stochastic solution: {}. Sizes chosen for the mean flows would cost {}.",
                quantity(value),
                quantity(*cost)
            )
        }
        (MeanFlowPlan::Fails(scenarios), _) => {
            let names = listed(scenarios, |scenario| format!("{:?}", view.instance.layout().scenarios[scenario].name));
            format!("The mean-flow plan fails: sizes chosen for the mean flows cannot carry {names}.")
        }
        _ => "The mean-flow plan was not priced in time.".into(),
    };
    let information = match found.perfect_information_cost.zip(found.value_of_perfect_information()) {
        Some((cost, value)) => format!(
            "Value of perfect information: {}. Knowing the scenario before building would cost {}.",
            quantity(value),
            quantity(cost)
        ),
        None => "The value of perfect information was not found in time.".into(),
    };
    let precision = (found.gap > StopRule::ROUNDING_GAP).then(|| {
        format!("The solves behind these figures are each within {} of their optimum.", percent_at_most(found.gap))
    });
    [mean_flow, information].into_iter().chain(precision).collect()
}
