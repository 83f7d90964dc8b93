//! The checker's findings, in the user's own names.

use conloc_model::{Barrier, Instance, Violation};

use super::words::{the_flow, worded, zones_of};
use crate::numbers::contrasted;

pub fn explain_violation(instance: &Instance, violation: &Violation) -> String {
    worded(instance, explanation(instance, violation))
}

fn explanation(instance: &Instance, violation: &Violation) -> String {
    let site = |site| format!("site {:?}", instance.site_name(site));
    let flow = |flow| the_flow(instance, flow);
    match *violation {
        Violation::SiteBuiltTwice { site: k } => format!("{} is listed twice", site(k)),
        Violation::SizeNotOffered { site: k, capacity, cost } => {
            format!("{} does not offer capacity {capacity} at cost {cost}", site(k))
        }
        Violation::BadAmount { flow: a, amount } => format!("{} has a route with the amount {amount}", flow(a)),
        Violation::RouteThroughUnbuiltSite { flow: a, site: k } => {
            format!("{} uses {}, which is not built", flow(a), site(k))
        }
        Violation::ForbiddenRoute { flow: a, site: k } => format!("{} {}", flow(a), why_forbidden(instance, a, k)),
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
        Violation::OverMaxUse { site: k, load, limit } => {
            format!(
                "{} carries {load}, but --max-use {} allows only {limit}",
                site(k),
                instance.layout().operation.max_use
            )
        }
        Violation::UnderMinLoad { site: k, load, least } => {
            let when = if instance.layout().scenarios.is_empty() { "" } else { " in its quietest scenario" };
            format!("{} carries {load}{when}, less than its min_load of {least}", site(k))
        }
        Violation::EndlessQueue { site: k } => {
            format!("{} is fully used, so its queue is endless, which --waiting-cost forbids", site(k))
        }
        Violation::FlowSplit { flow: a } => format!("{} is split, which --no-split forbids", flow(a)),
        ref other => format!("{other:?}"),
    }
}

/// The rest of a sentence about the flow.
fn why_forbidden(instance: &Instance, flow: usize, site: usize) -> String {
    let name = instance.site_name(site);
    match instance.barriers(flow).get(site).copied().flatten() {
        Some(Barrier::Zones) => format!("uses site {name:?}, which does not join {}", zones_of(instance, flow)),
        Some(Barrier::Kind) => format!("uses site {name:?}, which does not carry that kind"),
        Some(Barrier::TooFar { length }) => {
            let (length, limit) = contrasted(length, instance.layout().max_distance.unwrap_or_default());
            format!("uses site {name:?}, a trip of {length}, but --max-distance is {limit}")
        }
        _ => format!("has no way through site {name:?}"),
    }
}
