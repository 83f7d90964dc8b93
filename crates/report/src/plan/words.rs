//! The names of flows, sites and rules within sentences.

use conloc_model::{Instance, Layout, Site, SiteStatus, in_depot_words};

use crate::numbers::{counted, quantity};

const MAX_LISTED: usize = 8;

/// What a plant's parts are called. One with nothing but deliveries has customers and demands.
#[derive(Clone, Copy)]
pub(super) struct Nouns {
    pub department: &'static str,
    pub flow: &'static str,
    pub site: &'static str,
}

impl Nouns {
    pub fn of(instance: &Instance) -> Self {
        if instance.layout().is_of_depots() {
            Self { department: "customer", flow: "demand", site: "depot" }
        } else {
            Self { department: "department", flow: "flow", site: "connection" }
        }
    }
}

/// One of our sentences, in the words that suit this plant.
pub(super) fn worded(instance: &Instance, sentence: String) -> String {
    if instance.layout().is_of_depots() { in_depot_words(&sentence) } else { sentence }
}

pub(super) fn capitalised(word: &str) -> String {
    word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
}

pub(super) fn has_existing(layout: &Layout) -> bool {
    layout.sites.iter().any(|site| site.existing_capacity().is_some())
}

pub(super) fn count_sites(layout: &Layout, test: impl Fn(&Site) -> bool) -> usize {
    layout.sites.iter().filter(|site| test(site)).count()
}

/// `"Press" to "Paint"`, or a delivery's customer, with its kind and scenario.
pub(super) fn flow_ends(instance: &Instance, flow: usize) -> String {
    let trip = &instance.trips()[flow];
    let (from, to) = instance.ends_of(trip);
    let ends = if trip.is_delivery { format!("{to:?}") } else { format!("{from:?} to {to:?}") };
    let kind = instance.kind_of(trip).map_or_else(String::new, |kind| format!(" (kind {kind:?})"));
    let scenario = instance.scenario_name(flow).map_or_else(String::new, |name| format!(" in {name:?}"));
    format!("{ends}{kind}{scenario}")
}

/// `the flow from "Press" to "Paint"`, or `the demand of "Lyon"`.
pub(super) fn the_flow(instance: &Instance, flow: usize) -> String {
    let noun = if instance.trips()[flow].is_delivery { "demand of" } else { "flow from" };
    format!("the {noun} {}", flow_ends(instance, flow))
}

/// `the zones "East" and "West"`: those that a site must join for this flow.
pub(super) fn zones_of(instance: &Instance, flow: usize) -> String {
    let trip = &instance.trips()[flow];
    let mut zones: Vec<_> = [trip.from, trip.to]
        .iter()
        .filter_map(|&department| instance.layout().departments[department].zone.as_ref())
        .map(|zone| format!("{zone:?}"))
        .collect();
    zones.dedup();
    format!("the {} {}", if zones.len() == 1 { "zone" } else { "zones" }, zones.join(" and "))
}

pub(super) fn listed(items: &[usize], name: impl Fn(usize) -> String) -> String {
    let shown = items.iter().take(MAX_LISTED).map(|&item| name(item)).collect::<Vec<_>>().join(", ");
    match items.len().saturating_sub(MAX_LISTED) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// "a", "a or b", "a, b or c".
pub(super) fn series(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<_> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// Which rules a sentence names. Each choice includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum RulesOn {
    /// What may be built.
    Sites,
    /// What a site may carry.
    Loads,
    /// Also the budget, and the ways that flows may take.
    Everything,
}

/// " (with ...)", or nothing if there are no such rules.
pub(super) fn limiting_rules(instance: &Instance, scope: RulesOn) -> String {
    let layout = instance.layout();
    let operation = layout.operation;
    let sites = |count: usize| (count > 0).then(|| counted(count, "site"));
    let with_status = |status| sites(count_sites(layout, |site| site.offer.status == status));
    let with_least_load = sites(count_sites(layout, |site| site.offer.min_load > 0.0));
    let max_use = (operation.max_use < 1.0).then(|| format!("at most {}% use", quantity(100.0 * operation.max_use)));
    let waiting = operation.has_queues().then(|| format!("a waiting cost of {}", quantity(operation.waiting_cost)));
    let rules = [
        (RulesOn::Sites, layout.rules.max_sites.map(|limit| format!("at most {}", counted(limit, "site")))),
        (RulesOn::Everything, layout.rules.budget.map(|budget| format!("a budget of {}", quantity(budget)))),
        (RulesOn::Sites, with_status(SiteStatus::Open).map(|sites| format!("{sites} kept open"))),
        (RulesOn::Sites, with_status(SiteStatus::Closed).map(|sites| format!("{sites} kept closed"))),
        (RulesOn::Loads, max_use),
        (RulesOn::Loads, waiting),
        (RulesOn::Loads, with_least_load.map(|sites| format!("a least load at {sites}"))),
        (RulesOn::Everything, layout.max_distance.map(|limit| format!("no trip over {}", quantity(limit)))),
        (RulesOn::Everything, operation.no_split.then(|| format!("no {} split", Nouns::of(instance).flow))),
    ];
    let named: Vec<_> = rules.into_iter().filter(|(on, _)| *on <= scope).filter_map(|(_, words)| words).collect();
    if named.is_empty() { String::new() } else { format!(" (with {})", named.join(", ")) }
}
