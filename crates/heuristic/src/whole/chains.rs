//! Local search over one scenario's assignment of whole flows to open sites. A move is an ejection chain: a flow moves
//! to another site, which may pass one of its own flows on, and so forth. Shifts and swaps are the shortest chains.
//!
//! Costs are reduced by the split routing's prices. That changes no move's worth, but makes every term a loss of 0 or
//! more, so a chain can be dropped as soon as it has lost more than its first site can still gain.

use conloc_engine::{Clock, FLOW_ROUNDING, Level, Routing};

use super::open_site::{Member, OpenSite};

/// A chain passes a flow only to its cheapest sites.
const NEAREST: usize = 6;
/// Only this many of a site's flows, those that leave at the least loss, take part.
const MOVABLE: usize = 100;
/// By position in the chain: how many ways of going on are followed.
const BREADTH: [usize; 6] = [4, 2, 2, 1, 1, 0];
/// The first fine per unit out of bounds, as a share of what moving a unit typically loses.
const FIRST_FINE: f64 = 0.3;
const MAX_FINE: f64 = 1e100;
/// A descent ends after this many moves per flow, in case rounding lets it go round in a circle.
const MAX_MOVES_PER_FLOW: usize = 4;

/// A flow and the open site that it goes to.
#[derive(Clone, Copy)]
struct Link {
    flow: usize,
    to: usize,
}

/// A way to go on: the flow in hand goes to `site`, which gives up `ejected`.
#[derive(Clone, Copy)]
struct Ejection {
    /// The least change in cost that the finished chain is expected to have.
    promise: f64,
    change: f64,
    site: usize,
    ejected: usize,
}

pub(super) struct Chains<'a> {
    amounts: &'a [f64],
    sites: Vec<OpenSite>,
    /// Flow-major, by open site: the cost of the whole flow with the site's price, above the flow's least.
    reduced: Vec<f64>,
    /// By flow: its cheapest open sites, in order. All lists have the same length.
    nearest: Vec<u32>,
    /// By flow: its open site.
    homes: Vec<usize>,
    chain: Vec<Link>,
    best_chain: Vec<Link>,
    best_change: f64,
    work: u64,
}

impl<'a> Chains<'a> {
    /// Starts with each flow at its hinted site, or else where the routing sends most of it.
    pub fn new(routing: &Routing<'a>, scenario: usize, levels: &[Level], hint: &[usize], clock: &Clock) -> Self {
        let prepared = routing.prepared;
        let (flows, transport) = (prepared.scenarios[scenario].clone(), &routing.transports[scenario]);
        let open = |site: usize| OpenSite::new(site, prepared.load_cost(scenario, site, levels[site]), transport);
        let sites: Vec<_> = (0..levels.len()).filter(|&site| levels[site] > 0).map(open).collect();
        let mut chains = Self {
            amounts: &prepared.amounts[flows.clone()],
            reduced: Vec::with_capacity(flows.len() * sites.len()),
            nearest: Vec::new(),
            homes: Vec::new(),
            sites,
            chain: Vec::new(),
            best_chain: Vec::new(),
            best_change: 0.0,
            work: 0,
        };
        flows.clone().for_each(|flow| chains.push_flow(prepared.amounts[flow], prepared.row(flow)));
        let mut largest_shares = vec![0.0; flows.len()];
        for (index, open) in chains.sites.iter().enumerate() {
            for share in transport.shares(open.site) {
                let flow = share.flow as usize;
                if share.amount > largest_shares[flow] {
                    largest_shares[flow] = share.amount;
                    chains.homes[flow] = index;
                }
            }
        }
        for (flow, hinted) in hint.get(flows).unwrap_or_default().iter().enumerate() {
            let found = chains.sites.binary_search_by_key(hinted, |open| open.site).ok();
            if let Some(index) = found.filter(|&index| chains.reduced(flow, index).is_finite()) {
                chains.homes[flow] = index;
            }
        }
        chains.settle();
        clock.spend(15 * chains.reduced.len() as u64);
        chains
    }

    fn push_flow(&mut self, amount: f64, unit_costs: &[f64]) {
        let priced = self.sites.iter().map(|open| unit_costs[open.site] + open.price);
        let least = priced.clone().fold(f64::INFINITY, f64::min);
        let start = self.reduced.len();
        self.reduced.extend(priced.map(|cost| amount * (cost - least)));
        let row = &self.reduced[start..];
        // Each flow orders equally good sites differently, so that chains can reach them all.
        let tie = 1e-9 * amount * least.abs();
        let scrambled = |site: usize| ((start + site) as u32).wrapping_mul(0x9E37_79B9);
        let key = |(site, &cost): (usize, &f64)| ((cost.max(tie) as f32).to_bits(), scrambled(site), site as u32);
        let mut order: Vec<_> = row.iter().enumerate().map(key).collect();
        let count = order.len().min(NEAREST);
        order.select_nth_unstable(count - 1);
        order[..count].sort_unstable();
        self.homes.push(order[0].2 as usize);
        self.nearest.extend(order[..count].iter().map(|&(_, _, site)| site));
    }

    /// Derives the members, loads and first fines from `homes`.
    fn settle(&mut self) {
        let mut unit_losses = Vec::new();
        for flow in 0..self.homes.len() {
            let member = self.member(flow, self.homes[flow]);
            self.sites[self.homes[flow]].members.push(member);
            unit_losses.extend(Some(member.leave / member.amount).filter(|loss| loss.is_normal() && *loss > 0.0));
        }
        unit_losses.sort_unstable_by(f64::total_cmp);
        // Equally good sites differ by rounding, which says nothing of the scale.
        let scale =
            self.sites.iter().map(|open| open.price.abs()).chain(unit_losses.last().copied()).fold(0.0, f64::max);
        unit_losses.retain(|&loss| loss > 1e-9 * scale);
        let typical = unit_losses.get(unit_losses.len() / 4).copied().unwrap_or(if scale > 0.0 { scale } else { 1.0 });
        for open in &mut self.sites {
            open.members.sort_by(|a, b| a.leave.total_cmp(&b.leave));
            open.fine = FIRST_FINE * typical;
            open.set_load(open.members.iter().map(|member| member.amount).sum());
        }
    }

    fn reduced(&self, flow: usize, site: usize) -> f64 {
        self.reduced[flow * self.sites.len() + site]
    }

    fn nearest(&self, flow: usize) -> &[u32] {
        let count = self.sites.len().min(NEAREST);
        &self.nearest[flow * count..][..count]
    }

    fn member(&self, flow: usize, site: usize) -> Member {
        let stay = self.reduced(flow, site);
        let other = self.nearest(flow).iter().find(|&&other| other as usize != site);
        let leave = other.map_or(f64::INFINITY, |&other| self.reduced(flow, other as usize) - stay);
        Member { flow, amount: self.amounts[flow], stay, leave }
    }

    pub fn is_feasible(&self) -> bool {
        self.sites.iter().all(|open| open.out_of_bounds(open.load) == 0.0)
    }

    fn overloaded(&self) -> impl Iterator<Item = &OpenSite> {
        self.sites.iter().filter(|open| open.load > open.load_cost.most)
    }

    pub fn overloaded_sites(&self) -> Vec<usize> {
        self.overloaded().map(|open| open.site).collect()
    }

    pub fn largest_flow_in_overload(&self) -> Option<usize> {
        let members = self.overloaded().flat_map(|open| &open.members);
        members.max_by(|a, b| a.amount.total_cmp(&b.amount)).map(|member| member.flow)
    }

    /// The cost above the split routing's, with fines.
    pub fn loss(&self) -> f64 {
        self.sites.iter().map(|open| open.loss + open.members.iter().map(|member| member.stay).sum::<f64>()).sum()
    }

    /// Each flow's site in the problem.
    pub fn assignment(&self) -> Vec<usize> {
        self.homes.iter().map(|&home| self.sites[home].site).collect()
    }

    /// Raises the fines until the loads out of bounds cost at least `total`.
    pub fn raise_fines_to(&mut self, total: f64) {
        let out_of_bounds: f64 = self.sites.iter().map(|open| open.out_of_bounds(open.load)).sum();
        if out_of_bounds > 0.0 {
            self.set_least_fine(total / out_of_bounds);
        }
    }

    /// Multiplies the lowest fine, and raises the others to it.
    pub fn raise_low_fines(&mut self, factor: f64) {
        self.set_least_fine(factor * self.sites.iter().map(|open| open.fine).fold(MAX_FINE, f64::min));
    }

    fn set_least_fine(&mut self, least: f64) {
        for open in &mut self.sites {
            open.fine = open.fine.max(least).min(MAX_FINE);
            open.set_load(open.load);
        }
    }

    /// Multiplies each site's fine by `factor(is_out_of_bounds)`, if there is one.
    pub fn scale_fines(&mut self, mut factor: impl FnMut(bool) -> Option<f64>) {
        // A site that is short of flow is filled by chains that start elsewhere.
        let starved = self.sites.iter().any(|open| open.load < open.load_cost.least * (1.0 - FLOW_ROUNDING));
        for open in &mut self.sites {
            open.changed = starved;
            if let Some(factor) = factor(open.out_of_bounds(open.load) > 0.0) {
                open.fine = (open.fine * factor).clamp(1.0 / MAX_FINE, MAX_FINE);
                open.set_load(open.load);
                open.changed = true;
            }
        }
    }

    /// Makes improving moves until none is found.
    pub fn descend(&mut self, clock: &Clock) {
        let mut moves_left = MAX_MOVES_PER_FLOW * self.homes.len();
        while let Some(origin) = self.worst_changed_site() {
            self.sites[origin].changed = false;
            let elsewhere = self.sites.iter().map(|open| open.loss).fold(0.0, f64::max);
            for position in 0..MOVABLE {
                let open = &self.sites[origin];
                // A flow that loses more by leaving than two sites can gain starts no chain.
                let Some(&first) = open.members.get(position).filter(|first| first.leave < open.loss + elsewhere)
                else {
                    break;
                };
                if self.find_chain(first, origin) {
                    self.apply_best_chain();
                    moves_left = moves_left.saturating_sub(1);
                }
            }
            clock.spend(std::mem::take(&mut self.work));
            if moves_left == 0 || clock.expired() {
                break;
            }
        }
    }

    fn worst_changed_site(&self) -> Option<usize> {
        let changed = (0..self.sites.len()).filter(|&site| self.sites[site].changed);
        changed.max_by(|&a, &b| self.sites[a].loss.total_cmp(&self.sites[b].loss))
    }

    /// Whether a chain that starts with this flow lowers the cost.
    fn find_chain(&mut self, first: Member, origin: usize) -> bool {
        let OpenSite { load, loss, earnings, .. } = self.sites[origin];
        self.best_chain.clear();
        self.best_change = -1e-10 * (loss.abs() + first.stay + earnings.abs());
        self.sites[origin].set_load(load - first.amount);
        let change = self.sites[origin].loss - loss - first.stay;
        for site in (0..self.sites.len()).filter(|&site| site != origin) {
            self.try_ending(first.flow, site, change);
        }
        self.work += 20 + 2 * self.sites.len() as u64;
        if self.sites[origin].out_of_bounds(load) > 0.0 {
            self.try_far_swaps(first.flow, origin, change);
        }
        self.extend(first.flow, origin, change);
        self.sites[origin].set_load(load);
        !self.best_chain.is_empty()
    }

    /// Tries swaps with every site that has room, since the last room left is seldom among a flow's nearest sites.
    fn try_far_swaps(&mut self, flow: usize, origin: usize, change: f64) {
        for site in (0..self.sites.len()).filter(|&site| site != origin) {
            let (open, arrived) = (&self.sites[site], change + self.reduced(flow, site));
            if open.load < open.load_cost.most && arrived - self.sites[origin].loss < self.best_change {
                self.list_ejections(Link { flow, to: site }, origin, arrived, &mut []);
            }
        }
    }

    /// Keeps the chain that ends with `flow` going to `site`, if it is the best so far.
    fn try_ending(&mut self, flow: usize, site: usize, change: f64) {
        let open = &self.sites[site];
        let at_least = change + self.reduced(flow, site) - open.loss;
        if at_least < self.best_change {
            let total = at_least + open.loss_at(open.load + self.amounts[flow]);
            if total < self.best_change {
                self.best_change = total;
                self.best_chain.clone_from(&self.chain);
                self.best_chain.push(Link { flow, to: site });
            }
        }
    }

    /// Goes on with a chain whose last `flow` has left its site. The loads, and `change`, are those after that.
    fn extend(&mut self, flow: usize, origin: usize, change: f64) {
        let breadth = BREADTH[self.chain.len()];
        let mut ways = [Ejection { promise: f64::INFINITY, change, site: 0, ejected: 0 }; BREADTH[0]];
        for rank in 0..self.nearest(flow).len() {
            let site = self.nearest(flow)[rank] as usize;
            if site == self.homes[flow] {
                continue;
            }
            self.try_ending(flow, site, change);
            let arrived = change + self.reduced(flow, site);
            if breadth > 0 && arrived - self.sites[origin].loss < self.best_change {
                self.list_ejections(Link { flow, to: site }, origin, arrived, &mut ways[..breadth]);
            }
        }
        self.work += 50;
        for way in &ways[..breadth] {
            if way.promise >= self.best_change {
                break;
            }
            let load = self.sites[way.site].load;
            self.sites[way.site].set_load(load + self.amounts[flow] - self.amounts[way.ejected]);
            self.chain.push(Link { flow, to: way.site });
            self.extend(way.ejected, origin, way.change);
            self.chain.pop();
            self.sites[way.site].set_load(load);
        }
    }

    /// Merges the most promising flows to eject after `link` into `ways`, and tries sending each back to the origin.
    fn list_ejections(&mut self, link: Link, origin: usize, arrived: f64, ways: &mut [Ejection]) {
        let (open, first) = (&self.sites[link.to], &self.sites[origin]);
        let load = open.load + self.amounts[link.flow];
        let before = arrived - open.loss;
        let hope = if link.to == origin { 0.0 } else { first.loss };
        for member in open.members.iter().take(MOVABLE) {
            if before + member.leave - hope >= self.best_change {
                break;
            }
            self.work += 7;
            let loss = open.loss_at(load - member.amount);
            let change = before + loss - member.stay;
            let promise = before + member.leave + if link.to == origin { 0.0 } else { loss - hope };
            if promise >= self.best_change || self.chain.iter().any(|earlier| earlier.flow == member.flow) {
                continue;
            }
            if link.to != origin {
                let returned = self.reduced[member.flow * self.sites.len() + origin];
                let total = change + returned + first.loss_at(first.load + member.amount) - first.loss;
                if total < self.best_change {
                    self.best_change = total;
                    self.best_chain.clone_from(&self.chain);
                    self.best_chain.extend([link, Link { flow: member.flow, to: origin }]);
                }
            }
            if let Some(rank) = ways.iter().position(|way| promise < way.promise) {
                ways[rank..].rotate_right(1);
                ways[rank] = Ejection { promise, change, site: link.to, ejected: member.flow };
            }
        }
    }

    fn apply_best_chain(&mut self) {
        for index in 0..self.best_chain.len() {
            let Link { flow, to } = self.best_chain[index];
            let from = std::mem::replace(&mut self.homes[flow], to);
            self.sites[from].members.retain(|member| member.flow != flow);
            let member = self.member(flow, to);
            let members = &mut self.sites[to].members;
            members.insert(members.partition_point(|other| other.leave < member.leave), member);
            for site in [from, to] {
                let open = &mut self.sites[site];
                // Summed afresh, so that rounding cannot build up.
                open.set_load(open.members.iter().map(|member| member.amount).sum());
                open.changed = true;
                self.work += 2 * open.members.len() as u64;
            }
        }
    }
}
