//! Relaxation (10): the capacity rows (7) priced by mu.

use conloc_engine::{CheapestScan, Level, Prepared};

pub(super) struct Relaxation<'a> {
    prepared: &'a Prepared<'a>,
    scan: CheapestScan,
    /// mu, by site.
    pub prices: Vec<f64>,
    pub loads: Vec<f64>,
    pub levels: Vec<Level>,
}

impl<'a> Relaxation<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        let zeros = vec![0.0; prepared.site_count()];
        Self {
            prepared,
            scan: CheapestScan::detect(),
            prices: zeros.clone(),
            loads: zeros,
            levels: prepared.lowest_levels(),
        }
    }

    /// F_kl - mu_k c_kl.
    pub fn reduced_cost(&self, site: usize, level: Level) -> f64 {
        let menu = &self.prepared.menus[site];
        menu.cost[level as usize] - self.prices[site] * menu.capacity[level as usize]
    }

    /// The lower bound (14) at the current prices, without the base cost.
    pub fn solve(&mut self) -> f64 {
        let mut bound = 0.0;
        self.loads.fill(0.0);
        // (12): each flow takes its cheapest site.
        for (flow, &amount) in self.prepared.amounts.iter().enumerate() {
            let (site, unit_cost) = self.scan.find(self.prepared.row(flow), &self.prices);
            self.loads[site] += amount;
            bound += amount * unit_cost;
        }
        // (13): each site takes its best option if that pays.
        for (site, menu) in self.prepared.menus.iter().enumerate() {
            let value = |level: &Level| self.reduced_cost(site, *level);
            let level = (menu.lowest..=menu.highest()).min_by(|a, b| value(a).total_cmp(&value(b))).unwrap_or(0);
            bound += value(&level);
            self.levels[site] = level;
        }
        bound
    }

    fn subgradient(&self, site: usize) -> f64 {
        self.loads[site] - self.prepared.menus[site].capacity[self.levels[site] as usize]
    }

    /// (15), with t = `reach` / sum of g² from (16). False if g = 0: the prices are optimal.
    pub fn step(&mut self, reach: f64) -> bool {
        let sites = 0..self.prices.len();
        let norm: f64 = sites.clone().map(|site| self.subgradient(site).powi(2)).sum();
        if norm > 0.0 {
            for site in sites {
                self.prices[site] = (self.prices[site] + reach / norm * self.subgradient(site)).max(0.0);
            }
        }
        norm > 0.0
    }
}
