//! The problem in the normal form that every solver of ours works on.

use std::ops::Range;

use conloc_model::{Candidate, Capacity, Problem, SiteStatus, SizeOption};

use crate::granularity::least_total_capacity;

/// A position in a site's [`Menu`]. Level 0 is "closed".
pub type Level = u16;

/// Capacity may fall short of flow by this share, which is rounding in their sums.
pub(crate) const FLOW_ROUNDING: f64 = 1e-12;
/// The same for building cost against the budget.
const BUDGET_ROUNDING: f64 = 1e-12;

/// The sizes of one site that can be part of an optimum: each is larger and dearer than the last.
#[derive(Debug, Clone)]
pub struct Menu {
    /// By level, and never more than the least total capacity of a plan.
    pub capacity: Vec<f64>,
    pub cost: Vec<f64>,
    /// By level: what it counts as against the limit on sites.
    pub connections: Vec<usize>,
    /// 1 for a site that must be open, otherwise 0.
    pub lowest: Level,
    /// The capacity before capping, by level.
    pub(crate) stated_capacity: Vec<f64>,
}

impl Menu {
    fn new(candidate: &Candidate, sizing: Capacity, enough: f64) -> Self {
        let must_open = candidate.status == SiteStatus::Open;
        let mut sizes = match sizing {
            _ if candidate.status == SiteStatus::Closed => Vec::new(),
            Capacity::Continuous => vec![SizeOption::new(enough, candidate.install_cost)],
            _ => candidate.options.clone(),
        };
        sizes.sort_by(|a, b| a.cost.total_cmp(&b.cost).then(b.capacity.total_cmp(&a.capacity)));
        let mut menu = Self {
            capacity: vec![0.0],
            cost: vec![0.0],
            connections: vec![0],
            lowest: must_open.into(),
            stated_capacity: vec![0.0],
        };
        for size in sizes {
            let capacity = size.capacity.min(enough);
            if capacity > menu.capacity[menu.capacity.len() - 1] || (must_open && menu.capacity.len() == 1) {
                menu.capacity.push(capacity);
                menu.cost.push(size.cost);
                menu.connections.push(size.connections);
                menu.stated_capacity.push(size.capacity);
            }
        }
        menu
    }

    pub fn highest(&self) -> Level {
        (self.capacity.len() - 1) as Level
    }

    /// The cheapest allowed level that holds `load`, or the highest if none does.
    pub fn fitting(&self, load: f64) -> Level {
        let level = self.capacity.partition_point(|&capacity| capacity < load * (1.0 - FLOW_ROUNDING));
        (level as Level).max(self.lowest).min(self.highest())
    }
}

/// Zero flows and dominated options are gone, continuous capacity is one unlimited option, and
/// what every plan pays anyway stands apart in `base_cost`.
#[derive(Debug)]
pub struct Prepared<'p> {
    pub problem: &'p Problem,
    pub amounts: Vec<f64>,
    /// Each flow's position in the problem.
    pub origins: Vec<usize>,
    /// Flow-major: unit cost above the flow's cheapest, times its scenario's probability.
    pub costs: Vec<f64>,
    pub menus: Vec<Menu>,
    pub scenarios: Vec<Range<usize>>,
    pub base_cost: f64,
    /// The total flow of the busiest scenario.
    pub demand: f64,
    /// No plan has less capacity in all.
    least_capacity: f64,
    /// `usize::MAX` if no choice can break the limit.
    pub max_sites: usize,
    /// The limit on the sum of the menus' costs.
    pub budget: f64,
}

impl<'p> Prepared<'p> {
    pub fn new(problem: &'p Problem) -> Self {
        Self::with_least_capacity(problem, problem.peak_flow())
    }

    /// Also rounds the capacity needed up to a sum of the sizes on offer, which the published method does not.
    pub fn tightened(problem: &'p Problem) -> Self {
        let (demand, sizes) = (problem.peak_flow(), problem.sites().iter().flat_map(|site| &site.options));
        if problem.capacity() == Capacity::Continuous || demand == 0.0 {
            return Self::new(problem);
        }
        // Sizes far above the flow would only spoil the scale of the numbers.
        Self::with_least_capacity(
            problem,
            least_total_capacity(sizes.map(|size| size.capacity), demand).min(2.0 * demand),
        )
    }

    fn with_least_capacity(problem: &'p Problem, least_capacity: f64) -> Self {
        let demand = problem.peak_flow();
        let menus: Vec<_> =
            problem.sites().iter().map(|site| Menu::new(site, problem.capacity(), least_capacity)).collect();
        // Property 1: continuous capacity is bought for exactly the flow, wherever it goes.
        let capacity_cost = problem.unit_capacity_cost() * demand;
        let rules = problem.rules();
        let most_connections = menus.iter().map(|menu| menu.connections[menu.highest() as usize]).sum();
        let mut prepared = Self {
            problem,
            amounts: Vec::new(),
            origins: Vec::new(),
            costs: Vec::with_capacity(problem.amounts().len() * menus.len()),
            menus,
            scenarios: Vec::new(),
            base_cost: capacity_cost,
            demand,
            least_capacity,
            max_sites: rules.max_sites.filter(|&limit| limit < most_connections).unwrap_or(usize::MAX),
            budget: rules.budget.map_or(f64::INFINITY, |budget| budget * (1.0 + BUDGET_ROUNDING) - capacity_cost),
        };
        for group in problem.scenarios() {
            let start = prepared.amounts.len();
            for flow in group.flows.clone().filter(|&flow| problem.amounts()[flow] > 0.0) {
                prepared.push_flow(flow, group.probability);
            }
            prepared.scenarios.push(start..prepared.amounts.len());
        }
        prepared
    }

    fn push_flow(&mut self, flow: usize, probability: f64) {
        let amount = self.problem.amounts()[flow];
        let usable = |(&cost, menu): (&f64, &Menu)| {
            if menu.capacity[menu.highest() as usize] > 0.0 { cost } else { f64::INFINITY }
        };
        let row = self.problem.unit_costs(flow).iter().zip(&self.menus).map(usable);
        let cheapest = row.clone().fold(f64::INFINITY, f64::min);
        // Equal distances summed in another order differ in their last bits. Exact ties route faster.
        let noise = 1e-14 * cheapest;
        self.costs.extend(row.map(|cost| match cost - cheapest {
            _ if cost.is_infinite() => cost,
            excess if excess <= noise => 0.0,
            excess => probability * excess,
        }));
        if cheapest.is_finite() {
            self.base_cost += probability * amount * cheapest;
        }
        self.amounts.push(amount);
        self.origins.push(flow);
    }

    pub fn site_count(&self) -> usize {
        self.menus.len()
    }

    pub fn row(&self, flow: usize) -> &[f64] {
        &self.costs[flow * self.menus.len()..][..self.menus.len()]
    }

    /// The least total capacity that can carry the flow.
    pub fn needed_capacity(&self) -> f64 {
        self.least_capacity * (1.0 - FLOW_ROUNDING)
    }

    pub fn capacity_of(&self, levels: &[Level]) -> f64 {
        self.menus.iter().zip(levels).map(|(menu, &level)| menu.capacity[level as usize]).sum()
    }

    pub fn building_cost(&self, levels: &[Level]) -> f64 {
        self.menus.iter().zip(levels).map(|(menu, &level)| menu.cost[level as usize]).sum()
    }

    pub fn connections_of(&self, levels: &[Level]) -> usize {
        self.menus.iter().zip(levels).map(|(menu, &level)| menu.connections[level as usize]).sum()
    }

    /// The limits on connections and on building cost; infinite where there is none.
    pub fn rule_limits(&self) -> [f64; 2] {
        [if self.max_sites < usize::MAX { self.max_sites as f64 } else { f64::INFINITY }, self.budget]
    }

    pub fn obeys_rules(&self, levels: &[Level]) -> bool {
        self.connections_of(levels) <= self.max_sites && self.building_cost(levels) <= self.budget
    }

    pub fn lowest_levels(&self) -> Vec<Level> {
        self.menus.iter().map(|menu| menu.lowest).collect()
    }

    pub fn highest_levels(&self) -> Vec<Level> {
        self.menus.iter().map(Menu::highest).collect()
    }
}
