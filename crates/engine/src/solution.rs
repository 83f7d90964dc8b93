//! A routed choice of sizes, and the plan it becomes.

use conloc_model::{BuiltSite, Capacity, Plan, Route, Unserved};

use crate::menu::Level;
use crate::prepared::Prepared;
use crate::routing::Routing;

#[derive(Debug, Clone)]
pub struct Solution {
    pub levels: Vec<Level>,
    /// Building, moving, handling and waiting, without the base cost.
    pub cost: f64,
    routes: Vec<Route>,
    loads: Vec<f64>,
}

impl Solution {
    /// Copies the routes of a finished solve whose loads fit `levels`.
    pub fn capture(routing: &Routing, levels: &[Level]) -> Self {
        let prepared = routing.prepared;
        let mut cost = prepared.building_cost(levels);
        if prepared.has_load_costs {
            cost += levels.iter().enumerate().map(|(site, &level)| routing.waiting_cost(site, level)).sum::<f64>();
        }
        let mut routes = Vec::with_capacity(prepared.amounts.len() + levels.len());
        for (transport, flows) in routing.transports.iter().zip(&prepared.scenarios) {
            for site in 0..levels.len() {
                for share in transport.shares(site) {
                    cost += share.amount * share.unit_cost;
                    routes.push(Route::new(prepared.origins[flows.start + share.flow as usize], site, share.amount));
                }
            }
        }
        Self {
            levels: levels.to_vec(),
            cost,
            routes,
            loads: (0..levels.len()).map(|site| routing.load(site)).collect(),
        }
    }

    pub fn into_plan(mut self, prepared: &Prepared) -> Plan {
        let problem = prepared.problem;
        let built = self.levels[..problem.sites().len()].iter().enumerate().filter(|(_, level)| **level > 0).map(
            |(site, &level)| {
                let (menu, load) = (&prepared.menus[site], self.loads[site]);
                let cost = menu.cost[level as usize];
                match problem.capacity() {
                    // Step 2 of the two-step method: each site is as large as its load.
                    Capacity::Continuous => BuiltSite::new(site, load, cost + problem.unit_capacity_cost() * load),
                    _ => BuiltSite::new(site, menu.stated_capacity[level as usize], cost),
                }
                .loaded(load)
            },
        );
        self.routes.sort_unstable_by_key(|route| (route.flow, route.site));
        let spilled = self.routes.extract_if(.., |route| route.site == problem.sites().len());
        let unserved = spilled.map(|route| Unserved::new(route.flow, route.amount)).collect();
        let mut plan = Plan::new(built.collect(), self.routes, prepared.base_cost + self.cost);
        plan.unserved = unserved;
        plan
    }
}
