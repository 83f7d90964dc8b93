//! Successive shortest paths between sites. Each step raises the Lagrangian bound or keeps it.

use super::node::STALE;
use super::state::{Routed, Transport};
use crate::clock::Clock;
use crate::menu::FLOW_ROUNDING;

/// An arc is nearly tight below this share of what a unit of flow pays at its node.
const NEARLY_TIGHT: f64 = 0.2;

/// When a solve gives up.
pub(super) struct Limits<'a> {
    cutoff: f64,
    clock: &'a Clock,
    steps: u32,
}

impl<'a> Limits<'a> {
    pub fn new(cutoff: f64, clock: &'a Clock) -> Self {
        Self { cutoff, clock, steps: 0 }
    }

    /// Called before each shortest path.
    pub fn check(&mut self, transport: &mut Transport) -> Result<(), Routed> {
        self.steps += 1;
        self.clock.spend(std::mem::take(&mut transport.work));
        if self.steps % 4 == 1 && self.cutoff.is_finite() && transport.running_bound() > self.cutoff {
            Err(Routed::AboveCutoff)
        } else if self.steps.is_multiple_of(128) && self.clock.expired() {
            Err(Routed::OutOfTime)
        } else {
            Ok(())
        }
    }
}

impl Transport<'_> {
    pub(super) fn balance(&mut self, limits: &mut Limits) -> Result<(), Routed> {
        // Taking turns lets prices rise together. One site at a time, flows would move again and again.
        let mut moved = true;
        while std::mem::take(&mut moved) {
            for node in 0..self.nodes.len() {
                if self.nodes[node].overloaded() {
                    limits.check(self)?;
                    moved |= self.relieve(node)?;
                }
            }
        }
        moved = true;
        while std::mem::take(&mut moved) {
            for node in 0..self.nodes.len() {
                if self.prices[node] > 0.0 && self.nodes[node].has_room() {
                    limits.check(self)?;
                    self.fill(node);
                    moved = true;
                }
            }
        }
        Ok(())
    }

    /// Sends overload to the nearest site with room, raising the prices of the sites passed.
    /// Returns false if the overload is only rounding and has nowhere to go.
    fn relieve(&mut self, source: usize) -> Result<bool, Routed> {
        self.paths.begin(self.nodes.len(), source);
        let mut node = source;
        while !self.nodes[node].has_room() {
            self.work += self.nodes[node].ensure_arcs(self.costs, &self.sites) + 2 * self.nodes.len() as u64;
            let (arcs, prices, nodes) = (&self.nodes[node].arc_cost, &self.prices, &self.nodes);
            let length = |other: usize| arcs[other] + prices[other] - prices[node];
            match self.paths.advance(node, f64::INFINITY, length, |other| nodes[other].has_room()) {
                Some(next) => node = next,
                None => return self.note_stuck().map(|()| false),
            }
        }
        let target = node;
        for &passed in &self.paths.settled {
            self.prices[passed] += self.paths.distance[target] - self.paths.distance[passed];
        }
        while node != source {
            let from = self.paths.parent[node];
            self.paths.moves.push((self.nodes[from].arc_flow[node], from, node));
            node = from;
        }
        self.paths.moves.reverse();
        let overload = self.nodes[source].load - self.nodes[source].capacity;
        self.augment(overload.min(self.nodes[target].capacity - self.nodes[target].load));
        Ok(true)
    }

    /// Lowers prices around a site that has room until its own is 0 or it draws flow from a
    /// site whose price is.
    fn fill(&mut self, target: usize) {
        self.ensure_arcs();
        self.paths.begin(self.nodes.len(), target);
        let (mut node, mut source, mut drop) = (target, target, self.prices[target]);
        let (prices, nodes) = (&self.prices, &self.nodes);
        loop {
            self.work += 3 * nodes.len() as u64;
            let length = |other: usize| nodes[other].arc_cost[node] + prices[node] - prices[other];
            let Some(next) = self.paths.advance(node, drop, length, |other| prices[other] == 0.0) else {
                break;
            };
            node = next;
            if self.paths.distance[node] + prices[node] < drop {
                (source, drop) = (node, self.paths.distance[node] + prices[node]);
            }
        }
        for &passed in &self.paths.settled {
            self.prices[passed] = (self.prices[passed] - (drop - self.paths.distance[passed])).max(0.0);
        }
        self.prices[source] = 0.0;
        while source != target {
            let to = self.paths.parent[source];
            self.paths.moves.push((self.nodes[source].arc_flow[to], source, to));
            source = to;
        }
        self.augment(self.nodes[target].capacity - self.nodes[target].load);
    }

    pub fn ensure_arcs(&mut self) {
        for node in &mut self.nodes {
            self.work += node.ensure_arcs(self.costs, &self.sites);
        }
    }

    /// Finds the path's stale arcs anew. False if one has become dearer, so that the path must be sought again.
    fn confirm_path(&mut self) -> bool {
        let mut holds = true;
        for (flow, from, to) in self.paths.moves.iter_mut().filter(|step| step.0 == STALE) {
            let node = &mut self.nodes[*from];
            holds &= node.refresh_arc(*to, self.costs, &self.sites, &mut self.work);
            *flow = node.arc_flow[*to];
        }
        holds
    }

    pub(super) fn augment(&mut self, most: f64) {
        if !self.confirm_path() {
            return;
        }
        self.paths.take_shortcuts();
        let held = self.paths.moves.iter().map(|&(flow, from, _)| self.nodes[from].amount_of(flow));
        let amount = held.fold(most, f64::min);
        for step in 0..self.paths.moves.len() {
            let (flow, from, to) = self.paths.moves[step];
            self.shift(flow, from, to, amount);
            self.refresh_near_arcs(from);
        }
    }

    /// The stale arcs of a node that the next paths are likely to use: those that are nearly tight.
    fn refresh_near_arcs(&mut self, from: usize) {
        let (node, prices) = (&mut self.nodes[from], &self.prices);
        let mut reach = None;
        for to in (0..node.arc_flow.len()).filter(|&to| to != from) {
            if node.arc_flow[to] != STALE {
                continue;
            }
            let typical = || node.cost / node.load.max(f64::MIN_POSITIVE) + prices[from].abs();
            if node.arc_cost[to] + prices[to] - prices[from] <= *reach.get_or_insert_with(|| NEARLY_TIGHT * typical()) {
                node.refresh_arc(to, self.costs, &self.sites, &mut self.work);
            }
        }
    }

    /// No site with room can be reached from the settled sites: their flows violate Hall's condition.
    pub(super) fn note_stuck(&mut self) -> Result<(), Routed> {
        let trapped = || self.paths.settled.iter().map(|&node| &self.nodes[node]);
        let overload: f64 = trapped().map(|node| node.load - node.capacity).sum();
        if overload <= 0.5 * FLOW_ROUNDING * trapped().map(|node| node.capacity).sum::<f64>() {
            return Ok(());
        }
        self.stuck.clear();
        self.stuck.extend(trapped().flat_map(|node| &node.shares).map(|share| share.flow as usize));
        self.stuck.sort_unstable();
        self.stuck.dedup();
        Err(Routed::Stuck)
    }
}
