//! A routed choice of sizes, and the plan it becomes.

use conloc_model::{BuiltSite, Capacity, Plan, Route, Unserved};

use crate::menu::{FLOW_ROUNDING, Level};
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

/// Site-major, by scenario: the loads if each flow goes whole to its site in `sites`.
fn whole_loads(prepared: &Prepared, sites: &[usize]) -> Vec<f64> {
    let scenarios = prepared.scenarios.len();
    let mut loads = vec![0.0; prepared.site_count() * scenarios];
    for (scenario, flows) in prepared.scenarios.iter().enumerate() {
        for flow in flows.clone() {
            loads[sites[flow] * scenarios + scenario] += prepared.amounts[flow];
        }
    }
    loads
}

/// Building and waiting at a site with these loads, by scenario. `None` if one is out of bounds.
fn site_cost(prepared: &Prepared, site: usize, level: Level, loads: &[f64]) -> Option<f64> {
    let mut cost = prepared.menus[site].cost[level as usize];
    for (scenario, &load) in loads.iter().enumerate() {
        let load_cost = prepared.load_cost(scenario, site, level);
        // Twice the searches' allowance, since they sum in another order.
        let rounding = 2.0 * FLOW_ROUNDING;
        if load > load_cost.most * (1.0 + rounding) || load < load_cost.least * (1.0 - rounding) {
            return None;
        }
        cost += load_cost.value(load);
    }
    Some(cost)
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

    /// Sends each flow whole to its site in `sites`, and gives each site the size that is cheapest for its loads.
    /// `None` if that is no plan.
    pub fn of_whole_flows(prepared: &Prepared, sites: &[usize]) -> Option<Self> {
        let loads = whole_loads(prepared, sites);
        let cheapest = |(site, loads): (usize, &[f64])| {
            let menu = &prepared.menus[site];
            let cost = |level: Level| Some((site_cost(prepared, site, level, loads)?, level));
            (menu.lowest..=menu.highest()).filter_map(cost).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, level)| level)
        };
        let levels: Option<Vec<_>> = loads.chunks(prepared.scenarios.len()).enumerate().map(cheapest).collect();
        Self::of_whole_flows_at(prepared, &levels?, sites)
    }

    /// The same with exactly these sizes.
    pub fn of_whole_flows_at(prepared: &Prepared, levels: &[Level], sites: &[usize]) -> Option<Self> {
        let loads = whole_loads(prepared, sites);
        let by_site = loads.chunks(prepared.scenarios.len());
        let mut cost = 0.0;
        for (site, loads) in by_site.clone().enumerate() {
            cost += site_cost(prepared, site, levels[site], loads)?;
        }
        let mut routes = Vec::with_capacity(sites.len());
        for (flow, &site) in sites.iter().enumerate() {
            cost += prepared.amounts[flow] * prepared.row(flow)[site];
            routes.push(Route::new(prepared.origins[flow], site, prepared.amounts[flow]));
        }
        let loads = by_site.map(|loads| loads.iter().copied().fold(0.0, f64::max)).collect();
        (cost.is_finite() && prepared.obeys_rules(levels)).then(|| Self {
            levels: levels.to_vec(),
            cost,
            routes,
            loads,
        })
    }

    /// Each flow with a site that it passes, and how much of it does.
    pub fn shares<'s>(&'s self, prepared: &'s Prepared) -> impl Iterator<Item = (usize, usize, f64)> + 's {
        self.routes.iter().map(|route| (prepared.flow_from(route.flow), route.site, route.amount))
    }

    /// The flows that pass a site, and how much of each.
    pub fn flows_at<'s>(&'s self, prepared: &'s Prepared, site: usize) -> impl Iterator<Item = (usize, f64)> + 's {
        let routes = self.routes.iter().filter(move |route| route.site == site);
        routes.map(|route| (prepared.flow_from(route.flow), route.amount))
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
