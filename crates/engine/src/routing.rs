//! The cheapest way to send every scenario's flows through one choice of sizes.

use crate::clock::Clock;
use crate::load_cost::LoadCost;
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

    /// The least cost of moving, handling and waiting, without the base cost, starting from the last solve.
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
        let prepared = self.prepared;
        self.solve_with(|scenario, site| prepared.load_cost(scenario, site, levels[site]), price_guess, cutoff, clock)
    }

    /// Whether the flows fit, as if there were no queues and no least loads.
    pub fn solve_for_capacity_alone(&mut self, levels: &[Level], clock: &Clock) -> Routed {
        let menus = &self.prepared.menus;
        self.solve_with(
            |_, site| LoadCost::up_to(menus[site].capacity[levels[site] as usize]),
            |_, _| 0.0,
            f64::INFINITY,
            clock,
        )
    }

    fn solve_with(
        &mut self,
        load_cost: impl Fn(usize, usize) -> LoadCost,
        price_guess: impl Fn(usize, usize) -> f64,
        cutoff: f64,
        clock: &Clock,
    ) -> Routed {
        let mut unsolved = 0.0;
        for (scenario, transport) in self.transports.iter_mut().enumerate() {
            transport.set_sizes(|site| load_cost(scenario, site), |site| price_guess(scenario, site));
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

    /// After [`Routed::Stuck`]: the site that cannot be given its least load, if that is the cause.
    pub fn starved_site(&self) -> Option<usize> {
        self.transports[self.stuck_scenario].starved_site()
    }

    /// After [`Routed::Stuck`]: the scenario, and the open sites that together have too much flow, or if one is starved too little.
    pub fn blocking_sites(&self) -> (usize, Vec<usize>) {
        (self.stuck_scenario, self.transports[self.stuck_scenario].blocking_sites())
    }

    /// The expected cost of waiting at a site with its present loads, if it had this level.
    pub fn waiting_cost(&self, site: usize, level: Level) -> f64 {
        let by_scenario = self.transports.iter().enumerate();
        by_scenario
            .map(|(scenario, transport)| self.prepared.load_cost(scenario, site, level).value(transport.load(site)))
            .sum()
    }

    /// Lowers each site to the level that holds its load at the least cost.
    pub fn shrink(&self, levels: &mut [Level]) {
        for (site, level) in levels.iter_mut().enumerate() {
            let menu = &self.prepared.menus[site];
            let fitting = menu.fitting(self.load(site)).min(*level);
            let cost = |level: &Level| menu.cost[*level as usize] + self.waiting_cost(site, *level);
            let cheapest = || (fitting..=*level).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(fitting);
            *level = if self.prepared.has_load_costs { cheapest() } else { fitting };
        }
    }
}
