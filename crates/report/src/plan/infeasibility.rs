//! Why no plan exists, in the user's own names.

use conloc_model::{Barrier, Diagnosis, Infeasibility, Instance, Restriction};

use super::words::{Nouns, RulesOn, flow_ends, limiting_rules, listed, series, the_flow, worded, zones_of};
use crate::numbers::{contrasted, counted, quantity};

fn busiest_scenario(instance: &Instance) -> Option<&str> {
    let problem = instance.problem();
    let peak = problem.peak_flow();
    let index = problem.total_flows().position(|total| total == peak)?;
    Some(&instance.layout().scenarios.get(index)?.name)
}

/// An amount, and a capacity that falls short of it. With queues, one that only equals it falls short too.
pub(super) fn shortfall(instance: &Instance, amount: f64, capacity: f64) -> (String, String) {
    if instance.layout().operation.has_queues() && quantity(amount) == quantity(capacity) {
        (quantity(amount), format!("just under {}", quantity(capacity)))
    } else {
        contrasted(amount, capacity)
    }
}

pub fn explain_infeasibility(instance: &Instance, cause: &Infeasibility) -> String {
    worded(instance, explanation(instance, cause))
}

fn explanation(instance: &Instance, cause: &Infeasibility) -> String {
    let site_name = |site| format!("{:?}", instance.site_name(site));
    let rules = limiting_rules(instance, RulesOn::Loads);
    // Where the sentence lists its sites, the rules on what may be built add nothing.
    let load_rules = if rules == limiting_rules(instance, RulesOn::Sites) { "" } else { &rules };
    let noun = Nouns::of(instance).flow;
    match cause {
        &Infeasibility::TooLittleCapacity { flow, capacity } => {
            let (flow, capacity) = shortfall(instance, flow, capacity);
            let when = busiest_scenario(instance).map_or_else(String::new, |name| format!(" in the scenario {name:?}"));
            format!(
                "too little capacity: the total {noun} is {flow}{when}, but the largest sizes{rules} carry only {capacity}"
            )
        }
        &Infeasibility::Unreachable { flow } => {
            format!("{} {}", the_flow(instance, flow), why_unreachable(instance, flow, &rules))
        }
        Infeasibility::Overloaded { flows, sites, flow, capacity } => {
            let (flow, capacity) = shortfall(instance, *flow, *capacity);
            format!(
                "too little capacity in one place: {} ({}), {flow} in all, can only use {}, whose largest sizes{load_rules} carry {capacity}",
                counted(flows.len(), noun),
                listed(flows, |flow| flow_ends(instance, flow)),
                listed(sites, site_name),
            )
        }
        Infeasibility::TooManyRequired { required, allowed } => {
            format!("{} must be open, but at most {allowed} may be", counted(*required, "site"))
        }
        Infeasibility::SeparateParts { parts, needed, allowed } => format!(
            "the flows fall into {parts} groups that can share no site, and those need {needed} sites together, but at most {allowed} may be open"
        ),
        &Infeasibility::NothingToBuild { site } => format!("{} must be open but offers no size", site_name(site)),
        &Infeasibility::OverBudget { needed, budget } => {
            let (needed, budget) = contrasted(needed, budget);
            let flow = quantity(instance.problem().peak_flow());
            format!(
                "the budget is {budget}, but capacity for the total {noun} of {flow}{rules} costs at least {needed}"
            )
        }
        &Infeasibility::LeastLoadOutOfReach { site, least } => format!(
            "{} must be open, but cannot get its min_load of {}{}: its sizes are too small, or too little {noun} may use it",
            site_name(site),
            quantity(least),
            if instance.layout().scenarios.is_empty() { "" } else { " in every scenario" },
        ),
        &Infeasibility::FlowTooLarge { flow, amount, capacity } => {
            let (amount, capacity) = shortfall(instance, amount, capacity);
            format!(
                "{} is {amount} and may not be split (--no-split), but the largest size that it can reach{rules} carries only {capacity}",
                the_flow(instance, flow),
            )
        }
        &Infeasibility::TooManyFlows { flows, amount, places } => format!(
            "{flows} {noun}s of {} or more may not be split (--no-split), but the largest sizes{rules} can hold only {places} of them",
            quantity(amount),
        ),
        _ => format!(
            "no choice of sizes{} carries the total {noun} of {} through sites that each {noun} can reach",
            limiting_rules(instance, RulesOn::Everything),
            quantity(instance.problem().peak_flow()),
        ),
    }
}

/// The rest of a sentence about the flow. It names the rule that takes its last site away.
fn why_unreachable(instance: &Instance, flow: usize, rules: &str) -> String {
    let (layout, barriers) = (instance.layout(), instance.barriers(flow));
    let any = |barrier: Barrier| barriers.contains(&Some(barrier));
    let unbarred: Vec<_> = (0..barriers.len()).filter(|&site| barriers[site].is_none()).collect();
    let too_far = barriers.iter().enumerate().filter_map(|(site, barrier)| match barrier {
        Some(Barrier::TooFar { length }) => Some((site, *length)),
        _ => None,
    });
    let nearest = too_far.min_by(|a, b| a.1.total_cmp(&b.1));
    let zones = zones_of(instance, flow);

    if nearest.is_none() && !any(Barrier::Zones) && !any(Barrier::Kind) {
        format!("has no way through any site that may be built{rules}")
    } else if !unbarred.is_empty() {
        let names = listed(&unbarred, |site| format!("{:?}", instance.site_name(site)));
        format!("may only use {names}, where nothing can be built{rules}")
    } else if let Some(((site, length), limit)) = nearest.zip(layout.max_distance) {
        let (length, limit) = contrasted(length, limit);
        let site = instance.site_name(site);
        format!("has no trip within --max-distance {limit}: its shortest is {length}, using {site:?}")
    } else if any(Barrier::NoWay) {
        "has no way through any site that `joins` and `carries` let it use".into()
    } else if let Some(kind) = instance.kind_of(&instance.trips()[flow]).filter(|_| any(Barrier::Kind)) {
        let among = if any(Barrier::Zones) { format!(" that joins {zones}") } else { String::new() };
        format!("has no site to use: none{among} carries {kind:?}")
    } else if instance.trips()[flow].is_delivery {
        format!("has no site to use: none joins {zones}")
    } else {
        format!("has no site to use: none joins {zones}, and a flow passes through only one")
    }
}

fn rule_name(rule: Restriction) -> &'static str {
    match rule {
        Restriction::MaxUse => "--max-use",
        Restriction::WaitingCost => "--waiting-cost",
        Restriction::NoSplit => "--no-split",
        Restriction::MinLoad => "the sites' `min_load`",
        Restriction::MaxDistance => "--max-distance",
        Restriction::Joins => "the sites' `joins`",
        Restriction::Carries => "the sites' `carries`",
        Restriction::Budget => "--budget",
        Restriction::MaxSites => "--max-sites",
        Restriction::KeptOpen => "keeping sites open",
        Restriction::KeptClosed => "keeping sites closed",
        _ => "a further rule",
    }
}

/// What lifting one rule at a time showed. Rules that are not to blame are named only if none is.
pub(super) fn rules_to_lift(diagnosis: &Diagnosis) -> Vec<String> {
    let without = |rules: &[Restriction]| {
        let names: Vec<_> = rules.iter().map(|&rule| format!("without {}", rule_name(rule))).collect();
        (!names.is_empty()).then(|| series(&names, "or"))
    };
    let proved = match without(&diagnosis.decisive) {
        Some(rules) => Some(format!("There is a plan {rules}.")),
        None => without(&diagnosis.not_enough).map(|rules| format!("There is still no plan {rules}.")),
    };
    let open = without(&diagnosis.undecided)
        .map(|rules| format!("A short search could not tell whether there is a plan {rules}."));
    proved.into_iter().chain(open).collect()
}
