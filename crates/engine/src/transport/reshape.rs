//! Opening, closing and resizing sites while every share stays at a cheapest site.

use super::node::Node;
use super::share::Share;
use super::state::Transport;
use crate::load_cost::LoadCost;

/// With more openings than this, placing all flows afresh is cheaper than one scan per opening.
const MAX_WARM_OPENINGS: usize = 8;

impl Transport<'_> {
    /// Closes every site and forgets all prices.
    pub fn reset(&mut self) {
        while let Some(node) = self.nodes.len().checked_sub(1) {
            self.close(node);
        }
        self.evict_all();
    }

    pub fn restore(&mut self, earlier: &Self) {
        self.nodes.resize_with(earlier.nodes.len(), Default::default);
        for (node, earlier) in self.nodes.iter_mut().zip(&earlier.nodes) {
            node.copy_from(earlier);
        }
        self.spare.truncate(MAX_WARM_OPENINGS);
        self.sites.clone_from(&earlier.sites);
        self.prices.clone_from(&earlier.prices);
        self.node_of_site.clone_from(&earlier.node_of_site);
        self.homeless.clone_from(&earlier.homeless);
        self.work += (self.amounts.len() + self.nodes.len().pow(2) / 2) as u64;
    }

    /// A size that holds nothing closes a site. `price_guess` seeds the sites that open in a large change.
    pub fn set_sizes(&mut self, size: impl Fn(usize) -> LoadCost, price_guess: impl Fn(usize) -> f64) {
        let sites = self.costs.sites;
        for node in (0..self.nodes.len()).rev() {
            self.nodes[node].resize(size(self.sites[node]));
            if self.nodes[node].capacity <= 0.0 {
                self.close(node);
            }
        }
        let opens = |this: &Self, site: usize| this.node_of_site[site].is_none() && size(site).most > 0.0;
        let afresh = self.nodes.is_empty() || (0..sites).filter(|&site| opens(self, site)).count() > MAX_WARM_OPENINGS;
        if afresh {
            self.evict_all();
        }
        for site in 0..sites {
            if opens(self, site) {
                self.open(site, size(site), price_guess(site));
                if !afresh {
                    self.attract();
                }
            }
        }
        self.house(afresh);
    }

    fn evict_all(&mut self) {
        self.nodes.iter_mut().for_each(Node::empty);
        self.homeless.clear();
        self.homeless.extend((0..).zip(self.amounts).map(|(flow, &amount)| Share { flow, amount, unit_cost: 0.0 }));
    }

    fn close(&mut self, index: usize) {
        let mut node = self.nodes.swap_remove(index);
        self.prices.swap_remove(index);
        self.node_of_site[self.sites.swap_remove(index)] = None;
        if let Some(&moved) = self.sites.get(index) {
            self.node_of_site[moved] = Some(index);
        }
        for other in self.nodes.iter_mut().filter(|other| !other.arc_cost.is_empty()) {
            other.arc_cost.swap_remove(index);
            other.arc_flow.swap_remove(index);
        }
        self.homeless.append(&mut node.shares);
        node.empty();
        self.spare.push(node);
    }

    fn open(&mut self, site: usize, size: LoadCost, price: f64) {
        for other in self.nodes.iter_mut().filter(|other| !other.arc_cost.is_empty()) {
            let (cost, flow) = other.cheapest_arc(self.costs, site, f64::NEG_INFINITY, &mut self.work);
            other.arc_cost.push(cost);
            other.arc_flow.push(flow);
        }
        let mut node = self.spare.pop().unwrap_or_default();
        node.resize(size);
        self.node_of_site[site] = Some(self.nodes.len());
        self.nodes.push(node);
        self.sites.push(site);
        self.prices.push(price);
    }

    /// Fills the newest site with the shares that gain most, and prices it to keep the rest out.
    fn attract(&mut self) {
        let newest = self.nodes.len() - 1;
        let site = self.sites[newest];
        self.scratch.clear();
        for (index, (node, price)) in (0..).zip(self.nodes.iter().zip(&self.prices)) {
            if node.arc_cost.get(newest).is_some_and(|rise| rise >= price) {
                continue;
            }
            for share in &node.shares {
                let gain = share.unit_cost + price - self.costs.row(share.flow)[site];
                if gain > 0.0 {
                    self.scratch.push((gain, index, share.flow));
                }
            }
        }
        self.scratch.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then((a.1, a.2).cmp(&(b.1, b.2))));
        self.work += 4 * self.amounts.len() as u64 + 20 * self.scratch.len() as u64;
        let size = self.nodes[newest].load_cost;
        self.prices[newest] = 0.0;
        for position in 0..self.scratch.len() {
            let (gain, from, flow) = self.scratch[position];
            let amount = self.nodes[from as usize].amount_of(flow);
            if self.nodes[newest].load + amount > size.most_wanted(gain) {
                self.prices[newest] = gain;
                break;
            }
            self.shift(flow, from as usize, newest, amount);
        }
    }

    /// Puts each homeless share at a cheapest site; among equals, at the one with most room.
    fn house(&mut self, all_distinct: bool) {
        let Self { homeless, nodes, sites, prices, costs, .. } = self;
        self.work += (homeless.len() * sites.len()) as u64;
        homeless.retain(|share| {
            let row = costs.row(share.flow);
            let room = |node: usize| nodes[node].capacity - nodes[node].load;
            let (mut best, mut least) = (0, f64::INFINITY);
            for (node, (&site, price)) in sites.iter().zip(&*prices).enumerate() {
                let total = row[site] + price;
                if total <= least && (total < least || room(node) > room(best)) {
                    (best, least) = (node, total);
                }
            }
            if least.is_finite() {
                let share = Share { unit_cost: row[sites[best]], ..*share };
                if all_distinct {
                    nodes[best].push(share, *costs, sites);
                } else {
                    nodes[best].add(share, *costs, sites);
                }
            }
            least.is_infinite()
        });
    }

    pub(super) fn shift(&mut self, flow: u32, from: usize, to: usize, amount: f64) {
        let amount = self.nodes[from].remove(flow, amount);
        let unit_cost = self.costs.row(flow)[self.sites[to]];
        self.nodes[to].add(Share { flow, amount, unit_cost }, self.costs, &self.sites);
        self.work += (3 * self.sites.len() + 2 * self.nodes[from].shares.len().min(200)) as u64;
    }
}
