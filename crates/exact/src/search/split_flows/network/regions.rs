//! Better plans for a large network: a few neighbouring sites at a time are chosen anew, by a search of their own.

use conloc_engine::{Level, Menu, Prepared, Routed, Routing, Solution};
use conloc_heuristic::PlanSearch;

use super::part::{Purpose, search_part};
use super::partition::closest_flows;
use crate::search::context::Context;

/// This many open sites around a region keep their sizes, but may trade flows with it.
const RING: usize = 8;
/// This share of a region's open sites, the nearest, need no region of their own.
const MIDDLE_SHARE: f64 = 0.6;
/// A site beyond the ring lends its room if that is this share of its capacity.
const MIN_ROOM: f64 = 1e-6;

/// One pass over a plan, region by region.
#[derive(Clone)]
pub(super) struct Sweep {
    /// The open sites in a region.
    size: usize,
    /// For each region's search, per flow-site pair.
    effort: u64,
    /// By site: whether it is worth opening.
    candidates: Vec<bool>,
    closest_flows: Vec<usize>,
    /// By site: whether it has been near the middle of a region since it last changed.
    visited: Vec<bool>,
    centre: usize,
}

impl Sweep {
    pub fn new(prepared: &Prepared, size: usize, effort: u64, candidates: Vec<bool>) -> Self {
        let visited = vec![false; prepared.site_count()];
        Self { size, effort, candidates, closest_flows: closest_flows(prepared), visited, centre: 0 }
    }

    /// Leaves out the sites that had the same size in a plan that has been swept.
    pub fn skip_where_alike(&mut self, levels: &[Level], swept: &[Level]) {
        self.visited = levels.iter().zip(swept).map(|(level, swept)| level == swept).collect();
    }

    /// Searches the next region, and returns any better plan. `None` once every open site has been visited.
    pub fn advance(&mut self, plan: &Solution, plans: &mut PlanSearch, context: &Context) -> Option<Option<Solution>> {
        let open = self.next_region(context.prepared(), &plan.levels)?;
        let Routed::Optimal(_) = plans.route(&plan.levels, &context.clock) else { return None };
        let levels = self.search(&plans.routing, &plan.levels, &open, context);
        let better =
            levels.and_then(|levels| plans.complete(levels, |_, _| 0.0, plan.cost * (1.0 - 1e-9), &context.clock));
        if let Some(better) = &better {
            for (site, visited) in self.visited.iter_mut().enumerate() {
                *visited &= better.levels[site] == plan.levels[site];
            }
        }
        Some(better)
    }

    /// The open sites, by their distance from the next one that is not yet visited.
    fn next_region(&mut self, prepared: &Prepared, levels: &[Level]) -> Option<Vec<usize>> {
        let mut open: Vec<_> = (0..levels.len()).filter(|&site| levels[site] > 0).collect();
        let waiting = open.iter().copied().filter(|&site| !self.visited[site]);
        let centre = waiting.min_by_key(|&site| (site <= self.centre, site))?;
        let costs = prepared.row(self.closest_flows[centre]);
        open.sort_by(|&a, &b| (a != centre).cmp(&(b != centre)).then(costs[a].total_cmp(&costs[b])));
        let middle = (MIDDLE_SHARE * self.size as f64).ceil() as usize;
        open.iter().take(middle).for_each(|&site| self.visited[site] = true);
        self.centre = centre;
        Some(open)
    }

    /// Other sizes for the first of the `open` sites and the candidates among them. `routing` must be solved for `levels`.
    fn search(&self, routing: &Routing, levels: &[Level], open: &[usize], context: &Context) -> Option<Vec<Level>> {
        let prepared = routing.prepared;
        let (inner, around) = open.split_at(self.size.min(open.len()));
        let (ring, beyond) = around.split_at(RING.min(around.len()));
        let inside = served_by(routing, inner);
        let is_candidate =
            |site: &usize| levels[*site] == 0 && self.candidates[*site] && inside[self.closest_flows[*site]] > 0.0;
        let free: Vec<_> = inner.iter().copied().chain((0..levels.len()).filter(is_candidate)).collect();

        let choosing = free.iter().map(|&site| (site, prepared.menus[site].clone()));
        let trading = ring.iter().map(|&site| (site, prepared.menus[site].fixed_at(levels[site])));
        let lending = beyond.iter().take(self.size).filter_map(|&site| {
            let capacity = prepared.menus[site].capacity[levels[site] as usize];
            let room = capacity - routing.load(site);
            (room > MIN_ROOM * capacity && prepared.menus[site].is_plain()).then(|| (site, Menu::free(room)))
        });
        let (sites, menus): (Vec<_>, Vec<_>) = choosing.chain(trading).chain(lending).unzip();
        let amounts = served_by(routing, &open[..inner.len() + ring.len()]);
        let mut part = prepared.part(&amounts, menus, |flow, site| prepared.row(flow)[sites[site]]);
        if part.amounts.is_empty() {
            return None;
        }
        let mut start: Vec<_> = free.iter().map(|&site| levels[site]).collect();
        start.resize(sites.len(), 1);
        if prepared.max_sites < usize::MAX {
            part.max_sites = part.connections_of(&start) + (prepared.max_sites - prepared.connections_of(levels));
        }
        part.budget = part.building_cost(&start) + (prepared.budget - prepared.building_cost(levels));

        let best = search_part(&part, start, Purpose::Plan, self.effort, context).best?;
        let mut changed = levels.to_vec();
        free.iter().zip(&best.levels).for_each(|(&site, &level)| changed[site] = level);
        (changed != levels).then_some(changed)
    }
}

/// By flow: how much of it these sites serve.
fn served_by(routing: &Routing, sites: &[usize]) -> Vec<f64> {
    let mut amounts = vec![0.0; routing.prepared.amounts.len()];
    for (transport, flows) in routing.transports.iter().zip(&routing.prepared.scenarios) {
        for share in sites.iter().flat_map(|&site| transport.shares(site)) {
            amounts[flows.start + share.flow as usize] += share.amount;
        }
    }
    amounts
}
