//! A part of a problem as a problem of its own.

use crate::granularity::least_total_capacity;
use crate::load_cost::LoadCost;
use crate::menu::Menu;
use crate::prepared::Prepared;

impl Menu {
    /// The site with no choice but this open level, which is paid for already.
    pub fn fixed_at(&self, level: crate::Level) -> Self {
        let mut menu = Self::free(self.capacity[level as usize]);
        menu.load_costs[1] = self.load_costs[level as usize];
        menu
    }

    /// A site that is open anyway, and takes up to `capacity` at no charge.
    pub fn free(capacity: f64) -> Self {
        Self {
            capacity: vec![0.0, capacity],
            cost: vec![0.0; 2],
            connections: vec![0; 2],
            lowest: 1,
            load_costs: vec![LoadCost::default(), LoadCost::up_to(capacity)],
            stated_capacity: vec![0.0, capacity],
        }
    }
}

impl<'p> Prepared<'p> {
    /// These `amounts` of the flows, at sites with these `menus` and `cost(flow, site)`, under no rules.
    /// Its sites are not those of its `problem`, so its solutions cannot become plans.
    pub fn part(&self, amounts: &[f64], menus: Vec<Menu>, cost: impl Fn(usize, usize) -> f64) -> Self {
        let (mut flows, mut scenarios) = (Vec::new(), Vec::new());
        for scenario in &self.scenarios {
            let start = flows.len();
            flows.extend(scenario.clone().filter(|&flow| amounts[flow] > 0.0));
            scenarios.push(start..flows.len());
        }
        let demand = self.scenarios.iter().map(|flows| amounts[flows.clone()].iter().sum()).fold(0.0, f64::max);
        let sizes = menus.iter().flat_map(|menu| menu.capacity.iter().copied());
        let mut costs = Vec::with_capacity(flows.len() * menus.len());
        for &flow in &flows {
            costs.extend((0..menus.len()).map(|site| cost(flow, site)));
        }
        Self {
            problem: self.problem,
            amounts: flows.iter().map(|&flow| amounts[flow]).collect(),
            origins: flows.iter().map(|&flow| self.origins[flow]).collect(),
            costs,
            cheapest: flows.iter().map(|&flow| self.cheapest[flow]).collect(),
            has_load_costs: !menus.iter().all(Menu::is_plain),
            scenarios,
            base_cost: self.base_cost * demand / self.demand,
            demand,
            least_capacity: least_total_capacity(sizes, demand).min(2.0 * demand),
            max_sites: usize::MAX,
            budget: f64::INFINITY,
            menus,
        }
    }
}
