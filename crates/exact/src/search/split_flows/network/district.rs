//! One district, and what it would offer at given prices.
//!
//! The prices are those of the flows, then that of a connection under a limit on sites, and that of money under a budget.

use conloc_engine::{Level, Menu, Prepared, Solution, SplitAscent};

use super::bundle::Offer;
use super::part::{Purpose, search_part};
use crate::search::context::Context;

#[derive(Clone)]
pub(super) struct District {
    pub number: usize,
    /// Those that may open, in order.
    pub sites: Vec<usize>,
}

impl District {
    /// What a plan does here. `shares` are all of its own.
    pub fn part_of(&self, plan: &Solution, shares: &[(usize, usize, f64)], prepared: &Prepared) -> Offer {
        let served = shares.iter().copied().filter(|(_, site, _)| self.sites.binary_search(site).is_ok());
        self.offer(&Vec::from_iter(self.sites.iter().map(|&site| plan.levels[site])), served, prepared)
    }

    /// `levels` are those of its sites, and `served` gives flows with a site and an amount.
    fn offer(&self, levels: &[Level], served: impl Iterator<Item = (usize, usize, f64)>, prepared: &Prepared) -> Offer {
        let (mut supplies, mut cost) = (Vec::new(), 0.0);
        let mut loads = vec![vec![0.0; prepared.site_count()]; prepared.scenarios.len()];
        for (flow, site, amount) in served {
            supplies.push((flow, amount));
            cost += amount * prepared.row(flow)[site];
            loads[prepared.scenarios.partition_point(|flows| flows.end <= flow)][site] += amount;
        }
        let sizes = Vec::from_iter(self.sites.iter().copied().zip(levels.to_vec()).filter(|&(_, level)| level > 0));
        let (mut connections, mut building) = (0.0, 0.0);
        for &(site, level) in &sizes {
            connections += prepared.menus[site].connections[level as usize] as f64;
            building += prepared.menus[site].cost[level as usize];
            for (scenario, loads) in loads.iter().enumerate() {
                cost += prepared.load_cost(scenario, site, level).value(loads[site]);
            }
        }
        let flows = prepared.amounts.len();
        supplies.extend([(flows, -connections), (flows + 1, -building)]);
        Offer { district: self.number, supplies, cost: cost + building, sizes }
    }

    /// The flows that it might serve.
    fn wanted(&self, prices: &[f64], prepared: &Prepared) -> Vec<usize> {
        // A least load can force a site to serve flows at a loss.
        let takes_any = self.sites.iter().any(|&site| prepared.menus[site].least_load() > 0.0);
        let pays = |flow: usize| {
            let row = prepared.row(flow);
            self.sites.iter().any(|&site| row[site] < prices[flow])
        };
        (0..prepared.amounts.len()).filter(|&flow| takes_any || pays(flow)).collect()
    }

    /// The district as a problem of its own. One more site takes what it declines, at the flow's price.
    fn as_part<'p>(&self, wanted: &[usize], prices: &[f64], prepared: &Prepared<'p>) -> Prepared<'p> {
        let mut amounts = vec![0.0; prepared.amounts.len()];
        wanted.iter().for_each(|&flow| amounts[flow] = prepared.amounts[flow]);
        let (connection, budget) = (prices[amounts.len()], prices[amounts.len() + 1]);
        let mut menus = Vec::from_iter(self.sites.iter().map(|&site| prepared.menus[site].clone()));
        for Menu { cost, connections, .. } in &mut menus {
            for (cost, count) in cost.iter_mut().zip(connections) {
                *cost += budget * *cost + connection * *count as f64;
            }
        }
        menus.push(Menu::free(2.0 * prepared.demand));
        let cost = |flow, site| self.sites.get(site).map_or(prices[flow], |&site: &usize| prepared.row(flow)[site]);
        prepared.part(&amounts, menus, cost)
    }

    /// The most that it can earn, and its best offer. The search starts from the sizes of `start`, and has this `effort`.
    pub fn search(
        &self,
        prices: &[f64],
        start: Option<&Offer>,
        effort: u64,
        ascent: &SplitAscent,
        context: &Context,
    ) -> (f64, Option<Offer>) {
        let prepared = context.prepared();
        let wanted = self.wanted(prices, prepared);
        let part = self.as_part(&wanted, prices, prepared);
        context.clock.spend((prices.len() * self.sites.len()) as u64);
        let mut levels = part.lowest_levels();
        if wanted.is_empty() {
            return (-part.building_cost(&levels), Some(self.offer(&levels, std::iter::empty(), prepared)));
        }
        for &(site, level) in start.iter().flat_map(|offer| &offer.sizes) {
            levels[self.sites.partition_point(|&other| other < site)] = level;
        }
        let first_prices = Vec::from_iter(wanted.iter().map(|&flow| prices[flow].min(ascent.worth_of(flow))));
        let found = search_part(&part, levels, Purpose::Bound { first_prices: &first_prices }, effort, context);
        let revenue: f64 = wanted.iter().map(|&flow| prepared.amounts[flow] * prices[flow]).sum();
        let in_whole = |(flow, site, amount): (usize, usize, f64)| Some((wanted[flow], *self.sites.get(site)?, amount));
        let best = found.best.map(|best| self.offer(&best.levels, best.shares(&part).filter_map(in_whole), prepared));
        (revenue - found.bound, best)
    }
}
