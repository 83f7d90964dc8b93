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
