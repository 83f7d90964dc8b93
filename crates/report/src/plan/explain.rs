//! Infeasibility and the checker's findings, in the user's own names.

use conloc_model::{Infeasibility, Instance, SiteStatus, Violation};

use crate::numbers::{contrasted, counted, quantity};

const MAX_LISTED: usize = 8;

fn flow_name(instance: &Instance, flow: usize) -> String {
    let (from, to) = instance.flow_names(flow);
    format!(
        "{from:?} to {to:?}{}",
        instance.scenario_name(flow).map_or_else(String::new, |name| format!(" in {name:?}"))
    )
}

pub(super) fn listed(items: &[usize], name: impl Fn(usize) -> String) -> String {
    let shown = items.iter().take(MAX_LISTED).map(|&item| name(item)).collect::<Vec<_>>().join(", ");
    match items.len().saturating_sub(MAX_LISTED) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// The rules that limit what may be built, as a list in words.
pub(super) fn limiting_rules(instance: &Instance, with_budget: bool) -> String {
    let problem = instance.problem();
    let with_status = |status| problem.sites().iter().filter(|site| site.status == status).count();
    let (open, closed) = (with_status(SiteStatus::Open), with_status(SiteStatus::Closed));
    let rules = [
        problem.rules().max_sites.map(|limit| format!("at most {}", counted(limit, "site"))),
        problem.rules().budget.filter(|_| with_budget).map(|budget| format!("a budget of {}", quantity(budget))),
        (open > 0).then(|| format!("{} kept open", counted(open, "site"))),
        (closed > 0).then(|| format!("{} kept closed", counted(closed, "site"))),
    ];
    match rules.into_iter().flatten().collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => none,
        rules => format!(" (with {rules})"),
    }
}

fn busiest_scenario(instance: &Instance) -> Option<&str> {
    let problem = instance.problem();
    let peak = problem.peak_flow();
    let index = problem.total_flows().position(|total| total == peak)?;
    Some(&instance.layout().scenarios.get(index)?.name)
}

pub fn explain_infeasibility(instance: &Instance, cause: &Infeasibility) -> String {
    let site_name = |site| format!("{:?}", instance.site_name(site));
    let rules = limiting_rules(instance, false);
    match cause {
        &Infeasibility::TooLittleCapacity { flow, capacity } => {
            let (flow, capacity) = contrasted(flow, capacity);
            let when = busiest_scenario(instance).map_or_else(String::new, |name| format!(" in the scenario {name:?}"));
            format!(
                "too little capacity: the total flow is {flow}{when}, but the largest sizes{rules} carry only {capacity}"
            )
        }
        &Infeasibility::Unreachable { flow } => {
            format!("the flow from {} has no way through any site that may be built{rules}", flow_name(instance, flow))
        }
        Infeasibility::Overloaded { flows, sites, flow, capacity } => {
            let (flow, capacity) = contrasted(*flow, *capacity);
            format!(
                "too little capacity in one place: {} ({}), {flow} in all, can only use {}, whose largest sizes carry {capacity}",
                counted(flows.len(), "flow"),
                listed(flows, |flow| flow_name(instance, flow)),
                listed(sites, site_name),
            )
        }
        Infeasibility::TooManyRequired { required, allowed } => {
            format!("{} must be open, but at most {allowed} may be", counted(*required, "site"))
        }
        &Infeasibility::NothingToBuild { site } => format!("{} must be open but offers no size", site_name(site)),
        &Infeasibility::OverBudget { needed, budget } => {
            let (needed, budget) = contrasted(needed, budget);
            let flow = quantity(instance.problem().peak_flow());
            format!("the budget is {budget}, but capacity for the total flow of {flow}{rules} costs at least {needed}")
        }
        _ => format!(
            "no choice of sizes{} carries the total flow of {} through sites that each flow can reach",
            limiting_rules(instance, true),
            quantity(instance.problem().peak_flow()),
        ),
    }
}

pub fn explain_violation(instance: &Instance, violation: &Violation) -> String {
    let site = |site| format!("site {:?}", instance.site_name(site));
    let flow = |flow| format!("the flow from {}", flow_name(instance, flow));
    match *violation {
        Violation::SiteBuiltTwice { site: k } => format!("{} is listed twice", site(k)),
        Violation::SizeNotOffered { site: k, capacity, cost } => {
            format!("{} does not offer capacity {capacity} at cost {cost}", site(k))
        }
        Violation::BadAmount { flow: a, amount } => format!("{} has a route with the amount {amount}", flow(a)),
        Violation::RouteThroughUnbuiltSite { flow: a, site: k } => {
            format!("{} uses {}, which is not built", flow(a), site(k))
        }
        Violation::ForbiddenRoute { flow: a, site: k } => format!("{} has no way through {}", flow(a), site(k)),
        Violation::FlowNotConserved { flow: a, routed, amount } => {
            format!("{} is {amount}, but its routes carry {routed}", flow(a))
        }
        Violation::OverCapacity { site: k, load, capacity } => {
            format!("{} carries {load}, more than its capacity of {capacity}", site(k))
        }
        Violation::WrongLoad { site: k, stated, actual } => {
            format!("{} states a load of {stated}, but its routes carry {actual}", site(k))
        }
        Violation::WrongCost { stated, actual } => format!("the stated cost is {stated}, but the plan costs {actual}"),
        Violation::MustBeOpen { site: k } => format!("{} must be open", site(k)),
        Violation::MustBeClosed { site: k } => format!("{} must stay closed", site(k)),
        Violation::TooManySites { open, allowed } => format!("{open} sites are open, but at most {allowed} may be"),
        Violation::OverBudget { spent, budget } => format!("building costs {spent}, more than the budget of {budget}"),
        Violation::UnservedWithoutPrice { flow: a } => {
            format!("{} is partly unserved, but no price for that is given", flow(a))
        }
        Violation::Misplaced { site: k } => format!("connection {} stands outside the allowed regions", k + 1),
        ref other => format!("{other:?}"),
    }
}
