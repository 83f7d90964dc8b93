//! The cheapest way to send every scenario's flows through one choice of sizes.

use crate::clock::Clock;
use crate::menu::Level;
use crate::prepared::Prepared;
use crate::transport::{Routed, Transport};

/// One warm transportation problem per scenario.
#[derive(Debug, Clone)]
pub struct Routing<'a> {
    pub prepared: &'a Prepared<'a>,
    /// By scenario.
    pub transports: Vec<Transport<'a>>,
    stuck_scenario: usize,
}

impl<'a> Routing<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        let sites = prepared.site_count();
        let transports = prepared.scenarios.iter().map(|flows| {
            Transport::new(
                &prepared.amounts[flows.clone()],
                &prepared.costs[flows.start * sites..flows.end * sites],
                sites,
            )
        });
        Self { prepared, transports: transports.collect(), stuck_scenario: 0 }
    }

    /// Makes the next solve a cold one.
    pub fn reset(&mut self) {
        self.transports.iter_mut().for_each(Transport::reset);
    }

    /// Returns to an earlier state, which is quicker than solving back to it.
    pub fn restore(&mut self, earlier: &Self) {
        self.transports.iter_mut().zip(&earlier.transports).for_each(|(now, earlier)| now.restore(earlier));
    }

    /// The least moving cost, without the base cost, starting from the last solve.
    pub fn solve(&mut self, levels: &[Level], cutoff: f64, clock: &Clock) -> Routed {
        self.solve_with_prices(levels, |_, _| 0.0, cutoff, clock)
    }

    /// `price_guess(scenario, site)` speeds up a solve that opens many sites.
    pub fn solve_with_prices(
        &mut self,
        levels: &[Level],
        price_guess: impl Fn(usize, usize) -> f64,
        cutoff: f64,
        clock: &Clock,
    ) -> Routed {
        let capacity = |site: usize| self.prepared.menus[site].capacity[levels[site] as usize];
        let mut unsolved = 0.0;
        for (scenario, transport) in self.transports.iter_mut().enumerate() {
            transport.set_capacities(capacity, |site| price_guess(scenario, site));
            unsolved += transport.running_bound().max(0.0);
        }
        let mut solved = 0.0;
        for (scenario, transport) in self.transports.iter_mut().enumerate() {
            unsolved -= transport.running_bound().max(0.0);
            self.stuck_scenario = scenario;
            match transport.solve(cutoff - solved - unsolved, clock) {
                Routed::Optimal(cost) => solved += cost,
                other => return other,
            }
        }
        Routed::Optimal(solved)
    }

    /// A valid lower bound on the moving cost of the sizes last given, however that solve ended.
    pub fn certified_bound(&self) -> f64 {
        self.transports.iter().map(|transport| transport.certified_bound().max(0.0)).sum()
    }

    /// The site's load in its busiest scenario.
    pub fn load(&self, site: usize) -> f64 {
        self.transports.iter().map(|transport| transport.load(site)).fold(0.0, f64::max)
    }

    /// After [`Routed::Stuck`]: flows that together exceed the open sites they can reach.
    pub fn stuck_flows(&self) -> impl Iterator<Item = usize> + Clone {
        let start = self.prepared.scenarios[self.stuck_scenario].start;
        self.transports[self.stuck_scenario].stuck_flows().iter().map(move |flow| start + flow)
    }

    /// After [`Routed::Stuck`]: whether capacity at this site would help.
    pub fn helps_stuck_flows(&self, site: usize) -> bool {
        self.stuck_flows().any(|flow| self.prepared.row(flow)[site].is_finite())
    }

    /// Lowers each site to the cheapest level that holds its load.
    pub fn shrink(&self, levels: &mut [Level]) {
        for (site, level) in levels.iter_mut().enumerate() {
            *level = self.prepared.menus[site].fitting(self.load(site)).min(*level);
        }
    }
}
