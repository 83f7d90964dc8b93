//! The Lagrangian with whole flows: a 0-1 knapsack for each site, size and scenario, under the covering knapsack.

use conloc_engine::{Cover, Domain, Level, LevelValues, Prepared, Thoroughness};

use super::bin::Packing;
use super::knapsack::Knapsack;
use super::subproblem::Subproblem;

/// A rule's row is scaled to weigh as much as this share of the total flow.
const RULE_WEIGHT: f64 = 0.25;
/// A site that was chosen within this many evaluations gets its 0-1 knapsacks at once. Others wait until they are chosen.
const RECENT: u64 = 5;

/// The limit on sites or the budget. Its price follows the flows' prices.
struct RuleRow {
    /// By site and level: what it uses, as a share of the limit.
    shares: Vec<f64>,
}

pub(super) struct Relaxation<'a> {
    pub subproblem: Subproblem<'a>,
    /// Where each site's levels start in lists by site and level.
    pub level_starts: Vec<usize>,
    /// By row (flows, then rules): the amount that its price is paid on.
    pub row_weights: Vec<f64>,
    /// The rows that are priced at this node.
    pub rows: Vec<usize>,
    /// By row: the share by which the last solution falls short of a flow, or passes a limit.
    pub violations: Vec<f64>,
    /// The last solution's sizes.
    pub levels: Vec<Level>,
    pub work: u64,
    rules: Vec<RuleRow>,
    /// By site and level, then scenario.
    packings: Vec<Packing>,
    /// By site and level: its cost with the rules' prices, less what it earns.
    values: Vec<f64>,
    /// The part of the bound that does not depend on the sizes, and the sum of its terms' magnitudes.
    constant: f64,
    magnitude: f64,
    evaluations: u64,
    /// By site and level: the last evaluation that chose it, and the last that made its packings whole.
    chosen_at: Vec<u64>,
    whole_at: Vec<u64>,
    knapsack: Knapsack,
    cover: Cover,
}

fn rule_rows(prepared: &Prepared) -> Vec<RuleRow> {
    let mut rules = Vec::new();
    if (1..usize::MAX).contains(&prepared.max_sites) {
        let counts = prepared.menus.iter().flat_map(|menu| &menu.connections);
        rules.push(RuleRow { shares: counts.map(|&count| count as f64 / prepared.max_sites as f64).collect() });
    }
    if prepared.budget.is_normal() && prepared.budget > 0.0 {
        let costs = prepared.menus.iter().flat_map(|menu| &menu.cost);
        rules.push(RuleRow { shares: costs.map(|cost| cost / prepared.budget).collect() });
    }
    rules
}

impl<'a> Relaxation<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        let mut level_starts = vec![0];
        for (site, menu) in prepared.menus.iter().enumerate() {
            level_starts.push(level_starts[site] + menu.cost.len());
        }
        let level_count = level_starts[prepared.site_count()];
        let rules = rule_rows(prepared);
        let mut row_weights = prepared.amounts.clone();
        row_weights.extend(rules.iter().map(|_| RULE_WEIGHT * prepared.demand));
        Self {
            subproblem: Subproblem::new(prepared),
            level_starts,
            rows: Vec::new(),
            violations: vec![0.0; row_weights.len()],
            row_weights,
            levels: Vec::new(),
            work: 0,
            rules,
            packings: vec![Packing::default(); level_count * prepared.scenarios.len()],
            values: vec![0.0; level_count],
            constant: 0.0,
            magnitude: 0.0,
            evaluations: 0,
            chosen_at: vec![0; level_count],
            whole_at: vec![0; level_count],
            knapsack: Knapsack::new(&prepared.amounts),
            cover: Cover::default(),
        }
    }

    /// Each flow's cheapest site at that site's best price per unit, and nothing on the rules.
    pub fn initial_prices(&self) -> Vec<f64> {
        let prepared = self.subproblem.prepared;
        let scenarios = prepared.scenarios.len() as f64;
        let rates: Vec<_> = (prepared.menus.iter())
            .map(|menu| menu.cost.iter().zip(&menu.capacity).map(|(cost, size)| cost / size).fold(f64::MAX, f64::min))
            .collect();
        let cheapest = |flow: usize| {
            prepared.row(flow).iter().zip(&rates).map(|(cost, rate)| cost + rate / scenarios).fold(f64::MAX, f64::min)
        };
        (0..prepared.amounts.len()).map(cheapest).chain(self.rules.iter().map(|_| 0.0)).collect()
    }

    /// Call after the subproblem has changed.
    pub fn list_rows(&mut self) {
        self.rows.clone_from(&self.subproblem.free_flows);
        self.rows.extend(self.subproblem.prepared.amounts.len()..self.row_weights.len());
    }

    /// A level's packings at the last prices, by scenario.
    pub fn packings(&self, site: usize, level: Level) -> &[Packing] {
        let count = self.subproblem.prepared.scenarios.len();
        &self.packings[(self.level_starts[site] + level as usize) * count..][..count]
    }

    /// A valid bound for the subproblem, whatever the prices. The covering knapsack may lose `tolerance`.
    pub fn evaluate(&mut self, prices: &[f64], tolerance: f64) -> f64 {
        let prepared = self.subproblem.prepared;
        self.evaluations += 1;
        self.constant = self.subproblem.assigned_cost;
        self.magnitude = self.constant;
        for &row in &self.rows {
            let paid = self.row_weights[row] * prices[row];
            self.constant += if row < prepared.amounts.len() { paid } else { -paid };
            self.magnitude += paid.abs();
        }
        for index in 0..self.subproblem.sites.len() {
            self.price_site(self.subproblem.sites[index], prices);
        }
        let domains = std::mem::take(&mut self.subproblem.domains);
        let mut bound = self.bound_within(&domains, tolerance);
        while bound.is_finite() && self.make_chosen_whole() {
            bound = self.bound_within(&domains, tolerance);
        }
        self.subproblem.domains = domains;
        self.levels.clone_from(&self.cover.levels);
        self.work += 20 * self.rows.len() as u64 + std::mem::take(&mut self.knapsack.work);
        bound
    }

    fn price_site(&mut self, site: usize, prices: &[f64]) {
        let prepared = self.subproblem.prepared;
        let menu = &prepared.menus[site];
        for bin in self.subproblem.bins_of_mut(site) {
            bin.price(prices, menu.least_load() > 0.0);
            self.work += 40 + 2 * bin.items.len() as u64 + 10 * bin.ranked as u64;
        }
        for level in self.subproblem.domains[site].open_levels() {
            let key = self.level_starts[site] + level as usize;
            let rules = self.rules.iter().zip(prepared.amounts.len()..);
            let charges: f64 = rules.map(|(rule, row)| rule.shares[key] * self.row_weights[row] * prices[row]).sum();
            self.values[key] = menu.cost[level as usize] + charges;
            for (scenario, bin) in self.subproblem.bins_of(site).iter().enumerate() {
                let packing = bin.pack_split(&prepared.load_cost(scenario, site, level));
                self.values[key] -= packing.value;
                self.packings[key * prepared.scenarios.len() + scenario] = packing;
                self.work += 20 + bin.ranked as u64;
            }
            if self.chosen_at[key] + RECENT >= self.evaluations {
                self.make_whole(site, level);
            }
        }
    }

    fn make_whole(&mut self, site: usize, level: Level) {
        let prepared = self.subproblem.prepared;
        let key = self.level_starts[site] + level as usize;
        self.whole_at[key] = self.evaluations;
        for (scenario, bin) in self.subproblem.bins_of(site).iter().enumerate() {
            let packing = &mut self.packings[key * prepared.scenarios.len() + scenario];
            self.knapsack.make_whole(bin, &prepared.load_cost(scenario, site, level), packing);
            self.values[key] += packing.split_value - packing.value;
        }
    }

    /// False if all of the cover's choices had whole packings already.
    fn make_chosen_whole(&mut self) -> bool {
        let mut changed = false;
        for index in 0..self.subproblem.sites.len() {
            let site = self.subproblem.sites[index];
            let level = self.cover.levels[site];
            let key = self.level_starts[site] + level as usize;
            self.chosen_at[key] = self.evaluations;
            if level > 0 && self.whole_at[key] != self.evaluations {
                self.make_whole(site, level);
                changed = true;
            }
        }
        changed
    }

    /// A valid bound at the last prices, for some of the subproblem's levels.
    pub fn bound_within(&mut self, domains: &[Domain], tolerance: f64) -> f64 {
        let prepared = self.subproblem.prepared;
        let values = LevelValues { values: &self.values, starts: &self.level_starts };
        self.cover.restrict(prepared, domains, usize::MAX);
        let least = self.cover.minimise(values, Thoroughness::within(tolerance));
        self.work += std::mem::take(&mut self.cover.work);
        if least == f64::INFINITY {
            return least;
        }
        let mut magnitude = self.magnitude + least.abs();
        for &site in &self.subproblem.sites {
            let (menu, level) = (&prepared.menus[site], self.cover.levels[site] as usize);
            magnitude += self.values[self.level_starts[site] + level].abs() + menu.cost[level];
            magnitude += self.cover.price * menu.capacity[domains[site].highest() as usize];
        }
        let terms = self.row_weights.len() + domains.len() + 8;
        self.constant + least - terms as f64 * f64::EPSILON * magnitude
    }

    /// Sets `violations` from the last evaluation's solution, and adds `weight` to the items that it takes.
    pub fn record_solution(&mut self, weight: f64) {
        let prepared = self.subproblem.prepared;
        let scenarios = prepared.scenarios.len();
        for &flow in &self.subproblem.free_flows {
            self.violations[flow] = 1.0;
        }
        for &site in self.subproblem.sites.iter().filter(|&&site| self.levels[site] > 0) {
            let key = self.level_starts[site] + self.levels[site] as usize;
            let bins = &mut self.subproblem.bins[site * scenarios..][..scenarios];
            for (bin, packing) in bins.iter_mut().zip(&self.packings[key * scenarios..]) {
                bin.for_each_taken(packing, |item, share| {
                    self.violations[item.flow] -= share;
                    self.subproblem.homes[item.flow] = site;
                    item.taken += weight * share;
                });
            }
        }
        for (rule, row) in self.rules.iter().zip(prepared.amounts.len()..) {
            let chosen = self.level_starts.iter().zip(&self.levels);
            self.violations[row] = chosen.map(|(start, &level)| rule.shares[start + level as usize]).sum::<f64>() - 1.0;
        }
    }
}
