//! What the terminal and the page both say about a plan.

use conloc_model::{Capacity, Infeasibility, MeanFlowPlan, Plan, Priced, SiteAction, Status, StopReason, StopRule};

use super::infeasibility::{explain_infeasibility, rules_to_lift, shortfall};
use super::view::View;
use super::words::{Nouns, capitalised, has_existing, listed, series, worded};
use crate::grid::printable;
use crate::numbers::{counted, duration, percent_at_most, quantity};

/// Above this use, a plan that was made without regard to load gets a word about headroom.
const CROWDED: f64 = 0.95;

const VERIFIED: &str = "The proof was verified, independently of the solver.";

pub(super) fn cost_split(view: &View, plan: &Plan) -> String {
    let (layout, split) = (view.instance.layout(), view.instance.cost_split(plan));
    let expected = if layout.scenarios.is_empty() { "" } else { "expected " };
    let mut line = format!(
        "Total cost {} = building {} + {expected}moving {}",
        quantity(plan.cost),
        quantity(split.building),
        quantity(split.moving)
    );
    if !view.instance.direct_flows().is_empty() {
        line += &format!(" ({} of it direct)", quantity(split.direct));
    }
    if layout.sites.iter().any(|site| site.offer.handling_cost > 0.0) {
        line += &format!(" + {expected}handling {}", quantity(split.handling));
    }
    if layout.operation.has_queues() {
        line += &format!(" + {expected}waiting {}", quantity(split.waiting));
    }
    if !plan.unserved.is_empty() {
        line += &format!(" + unserved {} {}", Nouns::of(view.instance).flow, quantity(split.unserved));
    }
    line
}

pub fn what_to_build(view: &View, plan: &Plan) -> String {
    let layout = view.instance.layout();
    let sites = counted(layout.sites.len(), "site");
    let what = if layout.anywhere.is_some() {
        format!("Build {}", counted(plan.sites.len(), "connection"))
    } else if has_existing(layout) {
        let money = match plan.building_cost() {
            0.0 => "with no new money".to_owned(),
            cost => format!("for {} of new money", quantity(cost)),
        };
        format!("{} of {sites}, {money}", counted_actions(&view.instance.site_actions(plan)))
    } else {
        format!("Build {} of {sites}", plan.sites.len())
    };
    worded(view.instance, format!("{what} (solved in {})", duration(view.outcome.seconds)))
}

/// "Keep 1 and build 2".
fn counted_actions(actions: &[SiteAction]) -> String {
    let counted = |action: SiteAction| {
        let count = actions.iter().filter(|&&taken| taken == action).count();
        (count > 0).then(|| format!("{} {count}", action.as_str()))
    };
    let taken: Vec<_> =
        [SiteAction::Keep, SiteAction::Replace, SiteAction::Build].into_iter().filter_map(counted).collect();
    if taken.is_empty() { "Use 0".into() } else { capitalised(&series(&taken, "and")) }
}

/// How to leave headroom, for a crowded plan whose user has not thought of load and could.
pub(super) fn headroom(view: &View, plan: &Plan) -> Option<String> {
    let layout = view.instance.layout();
    let heeds_load = layout.operation.max_use < 1.0
        || layout.operation.has_queues()
        || layout.sites.iter().any(|site| site.offer.min_load > 0.0 || site.offer.handling_cost > 0.0);
    let refuses_max_use = layout.capacity == Capacity::Continuous || layout.anywhere.is_some();
    // A benchmark file's customers are read as flows to themselves, and nobody will queue there.
    let is_benchmark = view.instance.trips().iter().all(|trip| trip.from == trip.to && !trip.is_delivery);
    let crowded = plan.sites.iter().filter(|site| site.share_used() > CROWDED).count();
    (crowded > 0 && !heeds_load && !refuses_max_use && !is_benchmark).then(|| {
        format!(
            "{} above {:.0}% use, where queues grow long. To leave headroom, add --max-use 0.85 or a --waiting-cost.",
            worded(view.instance, counted(crowded, "site")) + if crowded == 1 { " is" } else { " are" },
            100.0 * CROWDED,
        )
    })
}

/// What is known about the plan's quality, and how it compares with today's layout.
pub fn conclusions(view: &View) -> Vec<String> {
    let today = view.findings.today.as_ref().map(|today| against_today(today, view.outcome.cost()));
    let stop = view.outcome.stop_reason.as_ref().map(why_stopped);
    let verified = view.outcome.verified.then(|| VERIFIED.to_owned());
    [verdict(view)]
        .into_iter()
        .chain(verified)
        .chain(rules_to_lift(&view.findings.diagnosis).into_iter().map(|sentence| worded(view.instance, sentence)))
        .chain(stop)
        .chain(today)
        .collect()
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
        let noun = Nouns::of(&today.instance).flow;
        return match &today.outcome.infeasibility {
            &Some(Infeasibility::TooLittleCapacity { flow, capacity }) => {
                let (flow, capacity) = shortfall(&today.instance, flow, capacity);
                let operation = today.instance.layout().operation;
                let usable = if operation.max_use < 1.0 || operation.has_queues() { "usable " } else { "" };
                format!(
                    "Today's layout cannot carry the {noun}: it has a {usable}capacity of {capacity} for a total {noun} of {flow}."
                )
            }
            Some(cause) => {
                format!("Today's layout cannot carry the {noun}: {}.", explain_infeasibility(&today.instance, cause))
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
