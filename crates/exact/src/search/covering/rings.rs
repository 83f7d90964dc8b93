//! A problem without capacities as rings around its flows (Cornuéjols, Nemhauser and Wolsey, 1980).
//!
//! A flow has a ring for each of its unit costs but the highest: the sites that cost no more. If none of them is open, it
//! pays the step to the next cost. A last ring that must have an open site holds all that the flow can reach.

use std::collections::HashMap;

use conloc_engine::{Choices, Domain, Prepared};

/// The average must hold from this many flows on, so that another kind of problem is soon told apart.
const GRACE: usize = 50;

pub(super) struct Ring {
    /// Undecided ones, ascending.
    pub sites: Vec<u32>,
    /// The flows that have this ring, and the step in unit cost that each pays. That is infinite for a last ring.
    pub flows: Vec<(usize, f64)>,
}

impl Ring {
    pub fn is_required(&self) -> bool {
        self.flows.iter().any(|(_, step)| step.is_infinite())
    }
}

/// `None` if flows have more than `per_flow` rings on average, before equal ones are merged.
pub(super) fn rings(prepared: &Prepared, choices: &Choices, per_flow: usize) -> Option<Vec<Ring>> {
    let (undecided, open): (Vec<_>, Vec<_>) = choices.contenders().partition(|&site| choices.domains[site].may_close);
    let (mut rings, mut known) = (Vec::<Ring>::new(), HashMap::new());
    let mut allowed = per_flow * GRACE.min(prepared.amounts.len());
    for flow in 0..prepared.amounts.len() {
        allowed += if flow >= GRACE { per_flow } else { 0 };
        let row = prepared.row(flow);
        let fallback = open.iter().map(|&site| row[site]).fold(f64::INFINITY, f64::min);
        let mut nearer: Vec<_> =
            undecided.iter().filter(|&&site| row[site] < fallback).map(|&site| site as u32).collect();
        nearer.sort_by(|&a, &b| row[a as usize].total_cmp(&row[b as usize]));
        let costs = nearer.iter().map(|&site| row[site as usize]);
        // The ring of no site is what the flow pays in any case.
        let steps = std::iter::once(0.0).chain(costs.clone()).zip(costs.chain([fallback]));
        for (count, (cost, next)) in steps.enumerate().filter(|(_, (cost, next))| next > cost) {
            allowed = allowed.checked_sub(1)?;
            let mut sites = nearer[..count].to_vec();
            sites.sort_unstable();
            let index = *known.entry(sites).or_insert_with_key(|sites| {
                rings.push(Ring { sites: sites.clone(), flows: Vec::new() });
                rings.len() - 1
            });
            rings[index].flows.push((flow, next - cost));
        }
    }
    Some(rings)
}

/// Sets of small numbers, for quick tests of inclusion.
struct BitSets {
    words: usize,
    bits: Vec<u64>,
}

impl BitSets {
    fn new<'s>(sets: impl ExactSizeIterator<Item = &'s Vec<u32>>, limit: usize) -> Self {
        let words = limit.div_ceil(64);
        let mut bits = vec![0; words * sets.len()];
        for (index, set) in sets.enumerate() {
            set.iter().for_each(|&member| bits[index * words + member as usize / 64] |= 1 << (member % 64));
        }
        Self { words, bits }
    }

    fn includes(&self, outer: usize, inner: usize) -> bool {
        let set = |index: usize| &self.bits[index * self.words..][..self.words];
        set(inner).iter().zip(set(outer)).all(|(inner, outer)| inner & !outer == 0)
    }
}

/// By site.
pub(super) fn memberships(rings: &[Ring], sites: usize) -> Vec<Vec<u32>> {
    let mut memberships = vec![Vec::new(); sites];
    for (index, ring) in (0..).zip(rings) {
        ring.sites.iter().for_each(|&site| memberships[site as usize].push(index));
    }
    memberships
}

/// Drops the rings that include a required one, since every plan meets them.
pub(super) fn drop_met_rings(rings: &mut Vec<Ring>, sites: usize) {
    let (memberships, sets) = (memberships(rings, sites), BitSets::new(rings.iter().map(|ring| &ring.sites), sites));
    let mut is_met = vec![false; rings.len()];
    for (inner, ring) in rings.iter().enumerate().filter(|(_, ring)| ring.is_required()) {
        let rarest = ring.sites.iter().map(|&site| &memberships[site as usize]).min_by_key(|rings| rings.len());
        for outer in rarest.filter(|_| !is_met[inner]).into_iter().flatten().map(|&outer| outer as usize) {
            is_met[outer] = is_met[outer] || (outer != inner && sets.includes(outer, inner));
        }
    }
    let mut is_met = is_met.into_iter();
    rings.retain(|_| is_met.next() == Some(false));
}

/// Closes each site whose rings all hold another that costs no more. False if there is none.
pub(super) fn close_dominated_sites(rings: &mut [Ring], prepared: &Prepared, domains: &mut [Domain]) -> bool {
    let memberships = memberships(rings, domains.len());
    let sets = BitSets::new(memberships.iter(), rings.len());
    let outlay = |site: usize| (prepared.menus[site].cost[1], prepared.menus[site].connections[1]);
    let mut has_closed = false;
    for site in 0..domains.len() {
        let smallest =
            memberships[site].iter().map(|&ring| &rings[ring as usize].sites).min_by_key(|sites| sites.len());
        let dominates = |other: usize| {
            let is_no_dearer = outlay(other).0 <= outlay(site).0 && outlay(other).1 <= outlay(site).1;
            other != site && domains[other].may_open() && is_no_dearer && sets.includes(other, site)
        };
        let is_undecided = domains[site].may_close && domains[site].may_open();
        if is_undecided && smallest.is_none_or(|rivals| rivals.iter().any(|&other| dominates(other as usize))) {
            domains[site] = Domain::only(0);
            has_closed = true;
        }
    }
    rings.iter_mut().for_each(|ring| ring.sites.retain(|&site| domains[site as usize].may_open()));
    has_closed
}
