//! What was read, in one line.

use std::collections::BTreeSet;

use conloc_model::{Distances, Instance, Metric};

use super::words::{Nouns, RulesOn, count_sites, limiting_rules, worded};
use crate::grid::printable;
use crate::numbers::{counted, quantity};

/// One line of counts and settings, so that the user can tell whether the input was read as meant.
pub fn describe_instance(instance: &Instance) -> String {
    let (layout, problem) = (instance.layout(), instance.problem());
    let nouns = Nouns::of(instance);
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
            counted(layout.sites.iter().map(|site| site.offer.options.len()).sum(), "size")
        ),
    };
    let flows = counted(problem.amounts().iter().filter(|&&amount| amount > 0.0).count(), nouns.flow);
    let total = match layout.scenarios.len() {
        0 => format!("{flows}, total {}", nouns.flow),
        count => format!("{flows} in {}, total {} up to", counted(count, "scenario"), nouns.flow),
    };
    let distances = match &layout.distances {
        _ if layout.costs.is_some() => "given costs".into(),
        Distances::Aisles(aisles) => format!("distances over {}", counted(aisles.len(), "aisle")),
        Distances::Coordinates if layout.metric == Metric::Euclidean => "Euclidean distances".into(),
        Distances::Coordinates if layout.metric == Metric::GreatCircle => "great-circle distances in km".into(),
        Distances::Coordinates => "rectilinear distances".into(),
        _ => "given distances".into(),
    };
    let description = format!(
        "{}, {sites}, {total} {}{}; {distances}, alpha {}{}",
        counted(layout.departments.len(), nouns.department),
        quantity(problem.peak_flow()),
        features(instance),
        layout.alpha,
        limiting_rules(instance, RulesOn::Everything),
    );
    format!("{}: {}", printable(&layout.name), worded(instance, description))
}

/// "; " and a list of what is in use beyond the plain model, or nothing. Rules are named elsewhere.
fn features(instance: &Instance) -> String {
    let layout = instance.layout();
    let some = |count: usize, noun: &str| (count > 0).then(|| counted(count, noun));
    let at_sites = |what: &str, count: usize| some(count, "site").map(|sites| format!("{what} at {sites}"));
    let zones: BTreeSet<_> = layout.departments.iter().filter_map(|department| department.zone.as_ref()).collect();
    let amounts = instance.trips().iter().zip(instance.problem().amounts());
    let deliveries = amounts.filter(|(trip, amount)| trip.is_delivery && **amount > 0.0).count();
    let is_mixed = instance.trips().iter().any(|trip| !trip.is_delivery) || !instance.direct_flows().is_empty();
    let features = [
        some(deliveries, "demand").filter(|_| is_mixed).map(|demands| format!("{demands} among the flows")),
        some(zones.len(), "zone"),
        some(instance.direct_flows().len(), "more flow").map(|flows| format!("{flows} going direct")),
        at_sites("joins", count_sites(layout, |site| !site.joins.is_empty())),
        some(instance.kinds().len(), "kind"),
        at_sites("carries", count_sites(layout, |site| !site.carries.is_empty())),
        at_sites("existing capacity", count_sites(layout, |site| site.existing_capacity().is_some())),
        at_sites("a handling cost", count_sites(layout, |site| site.offer.handling_cost > 0.0)),
        layout.operation.has_queues().then(|| format!("queues with a service CV of {}", layout.operation.service_cv)),
    ];
    let named: Vec<_> = features.into_iter().flatten().collect();
    if named.is_empty() { String::new() } else { format!("; {}", named.join(", ")) }
}
