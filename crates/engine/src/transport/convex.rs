//! Successive shortest paths where a site's price must be the slope of its load cost.
//!
//! A site is content if its load is one that it wants at a price within some factor of its own. Each round makes all
//! sites content, and the next round narrows the factor. The cost is then above the optimum by about the square of the
//! last tolerance, as a share of the cost of waiting. Least and largest loads are met exactly in every round.

use super::balance::Limits;
use super::node::{FULL_TOLERANCE, Node};
use super::state::{Routed, Transport};
use crate::menu::FLOW_ROUNDING;

/// By how much of itself a price may miss its slope, in each round.
const TOLERANCES: [f64; 8] = [1.0, 0.2, 3e-2, 4e-3, 5e-4, 6e-5, 8e-6, 1e-6];

/// The factor by which a price may miss, and the smaller one that a step aims for, so that it moves a fair amount.
#[derive(Clone, Copy)]
struct Leeway {
    allowed: f64,
    aimed: f64,
}

impl Node {
    /// Differences in load below this are rounding.
    fn dust(&self) -> f64 {
        FULL_TOLERANCE * self.load.max(self.load_cost.least)
    }

    fn has_too_much(&self, price: f64, leeway: Leeway) -> bool {
        self.load - self.load_cost.most_wanted(price * leeway.allowed) > 2.0 * self.dust()
    }

    fn has_too_little(&self, price: f64, leeway: Leeway) -> bool {
        self.load_cost.least_wanted(price / leeway.allowed) - self.load > 2.0 * self.dust()
    }

    /// The price from which on it takes more.
    fn price_to_take(&self, leeway: Leeway) -> f64 {
        if self.load_cost.least - self.load > self.dust() {
            f64::NEG_INFINITY
        } else if self.capacity - self.load > self.dust() {
            self.load_cost.slope(self.load + 2.0 * self.dust()) * leeway.aimed
        } else {
            f64::INFINITY
        }
    }

    /// The price below which it gives some up.
    fn price_to_give(&self, leeway: Leeway) -> f64 {
        if self.load - self.capacity > self.dust() {
            f64::INFINITY
        } else if self.load - self.load_cost.least > self.dust() {
            self.load_cost.slope(self.load - 2.0 * self.dust()) / leeway.aimed
        } else {
            f64::NEG_INFINITY
        }
    }
}

impl Transport<'_> {
    pub(super) fn balance_convex(&mut self, limits: &mut Limits) -> Result<(), Routed> {
        let has_queues = self.nodes.iter().any(|node| node.load_cost.has_queue());
        for tolerance in TOLERANCES.into_iter().take(if has_queues { TOLERANCES.len() } else { 1 }) {
            let leeway = Leeway { allowed: 1.0 + tolerance, aimed: 1.0 + 0.5 * tolerance };
            // Shedding leaves no site with too little that had enough, nor drawing one with too much.
            self.repeat(limits, |node, price| node.has_too_much(price, leeway), |this, node| this.shed(node, leeway))?;
            self.repeat(
                limits,
                |node, price| node.has_too_little(price, leeway),
                |this, node| this.draw(node, leeway),
            )?;
        }
        Ok(())
    }

    /// Lets the discontented sites take turns until no step changes anything.
    fn repeat(
        &mut self,
        limits: &mut Limits,
        is_discontent: impl Fn(&Node, f64) -> bool,
        step: impl Fn(&mut Self, usize) -> Result<bool, Routed>,
    ) -> Result<(), Routed> {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            self.work += 10 * self.nodes.len() as u64;
            for node in 0..self.nodes.len() {
                if is_discontent(&self.nodes[node], self.prices[node]) {
                    limits.check(self)?;
                    changed |= step(self, node)?;
                }
            }
        }
        Ok(())
    }

    /// Raises prices around a site that has too much, until it wants its load or another site takes some of it.
    fn shed(&mut self, source: usize, leeway: Leeway) -> Result<bool, Routed> {
        self.paths.begin(self.nodes.len(), source);
        let mut exit_price = self.nodes[source].price_to_give(Leeway { aimed: 1.0, ..leeway });
        let (mut node, mut target, mut rise) = (source, source, (exit_price - self.prices[source]).max(0.0));
        loop {
            self.work += self.nodes[node].ensure_arcs(self.costs, &self.sites) + 3 * self.nodes.len() as u64;
            let (arcs, prices) = (&self.nodes[node].arc_cost, &self.prices);
            let Some(next) =
                self.paths.advance(node, rise, |other| arcs[other] + prices[other] - prices[node], |_| false)
            else {
                break;
            };
            node = next;
            let price = self.nodes[node].price_to_take(leeway).max(prices[node]);
            if self.paths.distance[node] + (price - prices[node]) < rise {
                (target, rise, exit_price) = (node, self.paths.distance[node] + (price - prices[node]), price);
            }
        }
        if rise.is_infinite() {
            return self.note_stuck().map(|()| false);
        }
        for &passed in &self.paths.settled {
            self.prices[passed] += (rise - self.paths.distance[passed]).max(0.0);
        }
        self.prices[target] = exit_price;
        if target == source {
            return Ok(false);
        }
        node = target;
        while node != source {
            let from = self.paths.parent[node];
            self.paths.moves.push((self.nodes[from].arc_flow[node], from, node));
            node = from;
        }
        self.paths.moves.reverse();
        Ok(self.hand_over(source, target))
    }

    /// Lowers prices around a site that has too little, until it wants no more or another site gives it some.
    fn draw(&mut self, target: usize, leeway: Leeway) -> Result<bool, Routed> {
        self.ensure_arcs();
        self.paths.begin(self.nodes.len(), target);
        let mut exit_price = self.nodes[target].price_to_take(Leeway { aimed: 1.0, ..leeway });
        let (mut node, mut source, mut drop) = (target, target, (self.prices[target] - exit_price).max(0.0));
        let (prices, nodes) = (&self.prices, &self.nodes);
        loop {
            self.work += 3 * nodes.len() as u64;
            let length = |other: usize| nodes[other].arc_cost[node] + prices[node] - prices[other];
            let Some(next) = self.paths.advance(node, drop, length, |_| false) else { break };
            node = next;
            let price = nodes[node].price_to_give(leeway).min(prices[node]);
            if self.paths.distance[node] + (prices[node] - price) < drop {
                (source, drop, exit_price) = (node, self.paths.distance[node] + (prices[node] - price), price);
            }
        }
        if drop.is_infinite() {
            return self.note_starved(target).map(|()| false);
        }
        for &passed in &self.paths.settled {
            self.prices[passed] -= (drop - self.paths.distance[passed]).max(0.0);
        }
        self.prices[source] = exit_price;
        if source == target {
            return Ok(false);
        }
        node = source;
        while node != target {
            let to = self.paths.parent[node];
            self.paths.moves.push((self.nodes[node].arc_flow[to], node, to));
            node = to;
        }
        Ok(self.hand_over(source, target))
    }

    /// Moves along the path found as much as both ends want at their prices. False if that is nothing.
    fn hand_over(&mut self, source: usize, target: usize) -> bool {
        let surplus = self.nodes[source].load - self.nodes[source].load_cost.least_wanted(self.prices[source]);
        let room = self.nodes[target].load_cost.most_wanted(self.prices[target]) - self.nodes[target].load;
        let amount = surplus.min(room);
        if amount > 0.0 {
            self.augment(amount);
        }
        amount > 0.0
    }

    /// No site that could spare any flow can be reached from the settled sites.
    fn note_starved(&mut self, target: usize) -> Result<(), Routed> {
        let trapped = || self.paths.settled.iter().map(|&node| &self.nodes[node]);
        let lack: f64 = trapped().map(|node| node.load_cost.least - node.load).sum();
        if lack <= 0.5 * FLOW_ROUNDING * trapped().map(|node| node.load_cost.least).sum::<f64>() {
            return Ok(());
        }
        self.starved = Some(self.sites[target]);
        Err(Routed::Stuck)
    }
}
