//! A plan's flows, averaged over the scenarios.

use std::collections::BTreeMap;

use conloc_model::{Instance, Plan, Trip};

/// A trip in any scenario.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Way {
    /// `None` for a delivery.
    pub from: Option<usize>,
    pub to: usize,
    pub kind: Option<usize>,
}

/// Expected amounts.
pub(super) type Traffic = BTreeMap<Way, f64>;

fn add(traffic: &mut Traffic, instance: &Instance, trip: &Trip, amount: f64) {
    let way = Way { from: (!trip.is_delivery).then_some(trip.from), to: trip.to, kind: trip.kind };
    *traffic.entry(way).or_insert(0.0) += instance.problem().scenarios()[trip.scenario].probability * amount;
}

/// What passes through each of the plan's sites.
pub(super) fn through_sites(instance: &Instance, plan: &Plan) -> Vec<Traffic> {
    let mut by_site = vec![Traffic::new(); instance.layout().sites.len()];
    for route in &plan.routes {
        add(&mut by_site[route.site], instance, &instance.trips()[route.flow], route.amount);
    }
    plan.sites.iter().map(|built| std::mem::take(&mut by_site[built.site])).collect()
}

pub(super) fn unserved(instance: &Instance, plan: &Plan) -> Traffic {
    let mut traffic = Traffic::new();
    plan.unserved.iter().for_each(|part| add(&mut traffic, instance, &instance.trips()[part.flow], part.amount));
    traffic
}

pub(super) fn direct(instance: &Instance) -> Traffic {
    let mut traffic = Traffic::new();
    instance.direct_flows().iter().for_each(|flow| add(&mut traffic, instance, &flow.trip, flow.amount));
    traffic
}

/// For each of the plan's sites, its `most` largest flows in words, with their expected amounts.
pub fn site_flows(instance: &Instance, plan: &Plan, most: usize) -> Vec<Vec<(String, f64)>> {
    let name = |department: usize| &instance.layout().departments[department].name;
    let in_words = |(way, amount): (Way, f64)| {
        let from = way.from.map_or_else(String::new, |from| format!("{} → ", name(from)));
        let kind = way.kind.map_or_else(String::new, |kind| format!(" ({})", instance.kinds()[kind]));
        (format!("{from}{}{kind}", name(way.to)), amount)
    };
    let largest = |traffic: Traffic| {
        let mut flows = Vec::from_iter(traffic);
        flows.sort_by(|a, b| b.1.total_cmp(&a.1));
        flows.into_iter().take(most).map(in_words).collect()
    };
    through_sites(instance, plan).into_iter().map(largest).collect()
}
