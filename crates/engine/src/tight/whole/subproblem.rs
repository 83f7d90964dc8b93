//! A node made explicit: which flows have one site left, and which items each site still has to decide on.

use super::bin::{Bin, Item};
use crate::menu::FLOW_ROUNDING;
use crate::prepared::Prepared;
use crate::tight::choices::Choices;
use crate::tight::domain::Domain;

#[derive(Debug, Clone)]
pub(super) struct Subproblem<'a> {
    pub prepared: &'a Prepared<'a>,
    pub choices: Choices,
    /// The sites that may open.
    pub sites: Vec<usize>,
    /// Site-major, by scenario.
    pub bins: Vec<Bin>,
    /// The flows with several sites left.
    pub free_flows: Vec<usize>,
    /// By flow: one of its sites.
    pub homes: Vec<usize>,
    /// The cost of moving the flows that are not free.
    pub assigned_cost: f64,
    pub work: u64,
    scenario_of: Vec<usize>,
    /// By flow: how many sites it has left.
    sites_left: Vec<u32>,
}

impl<'a> Subproblem<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        let scenarios = prepared.scenarios.iter().enumerate();
        Self {
            prepared,
            choices: Choices::all(prepared),
            sites: Vec::new(),
            bins: vec![Bin::default(); prepared.site_count() * prepared.scenarios.len()],
            free_flows: Vec::new(),
            homes: vec![0; prepared.amounts.len()],
            assigned_cost: 0.0,
            work: 0,
            scenario_of: scenarios.flat_map(|(scenario, flows)| flows.clone().map(move |_| scenario)).collect(),
            sites_left: vec![0; prepared.amounts.len()],
        }
    }

    pub fn bins_of(&self, site: usize) -> &[Bin] {
        let count = self.prepared.scenarios.len();
        &self.bins[site * count..][..count]
    }

    pub fn bins_of_mut(&mut self, site: usize) -> &mut [Bin] {
        let count = self.prepared.scenarios.len();
        &mut self.bins[site * count..][..count]
    }

    /// Narrows the choices by what follows from them, and becomes them. False if they hold no plan.
    pub fn load(&mut self, choices: &mut Choices) -> bool {
        loop {
            self.choices.domains.clone_from(&choices.domains);
            if choices.domains.iter().any(|domain| domain.is_empty()) || !self.count_sites_left(choices) {
                return false;
            }
            let lost_a_pair = self.fill_bins(choices);
            self.narrow_to_loads(&mut choices.domains);
            if !lost_a_pair && choices.domains == self.choices.domains {
                self.choices.clone_from(choices);
                return true;
            }
        }
    }

    /// Finds the free flows, and adds the others to their sites. False if a flow has no site.
    fn count_sites_left(&mut self, choices: &mut Choices) -> bool {
        let prepared = self.prepared;
        self.sites.clear();
        self.sites.extend((0..choices.domains.len()).filter(|&site| choices.domains[site].may_open()));
        self.sites_left.fill(0);
        for &site in &self.sites {
            choices.pairs.retain(site, |flow| {
                self.sites_left[flow] += 1;
                self.homes[flow] = site;
                true
            });
        }
        self.bins.iter_mut().for_each(|bin| bin.assigned = 0.0);
        self.free_flows.clear();
        self.assigned_cost = 0.0;
        for (flow, &count) in self.sites_left.iter().enumerate() {
            let (site, amount) = (self.homes[flow], prepared.amounts[flow]);
            match count {
                0 => return false,
                1 => {
                    self.bins[site * prepared.scenarios.len() + self.scenario_of[flow]].assigned += amount;
                    self.assigned_cost += amount * prepared.row(flow)[site];
                }
                _ => self.free_flows.push(flow),
            }
            self.work += 6 + 8 * u64::from(count);
        }
        true
    }

    /// Lists each site's items. True if a flow lost a site for lack of room.
    fn fill_bins(&mut self, choices: &mut Choices) -> bool {
        let prepared = self.prepared;
        let mut lost_a_pair = false;
        for &site in &self.sites {
            let bins = &mut self.bins[site * prepared.scenarios.len()..][..prepared.scenarios.len()];
            bins.iter_mut().for_each(|bin| bin.items.clear());
            let largest = &prepared.menus[site].load_costs[choices.domains[site].high as usize];
            choices.pairs.retain(site, |flow| {
                let (bin, amount) = (&mut bins[self.scenario_of[flow]], prepared.amounts[flow]);
                if self.sites_left[flow] == 1 {
                    return true;
                } else if amount > bin.room(largest) {
                    lost_a_pair = true;
                    return false;
                }
                bin.items.push(Item { flow, amount, unit_cost: prepared.row(flow)[site], margin: 0.0, taken: 0.0 });
                true
            });
        }
        lost_a_pair
    }

    /// Removes the levels that cannot hold the assigned flows, or cannot get their least load.
    fn narrow_to_loads(&self, domains: &mut [Domain]) {
        for &site in &self.sites {
            let menu = &self.prepared.menus[site];
            let misfits = |bin: &Bin, level: usize| {
                let load_cost = &menu.load_costs[level];
                let within_reach = || bin.assigned + bin.items.iter().map(|item| item.amount).sum::<f64>();
                bin.room(load_cost) < 0.0
                    || (load_cost.least > 0.0 && within_reach() < load_cost.least * (1.0 - FLOW_ROUNDING))
            };
            domains[site] =
                domains[site].trimmed(|level| self.bins_of(site).iter().any(|bin| misfits(bin, level as usize)));
        }
    }
}
