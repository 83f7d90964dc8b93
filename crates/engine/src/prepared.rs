//! The problem in the normal form that every solver of ours works on.

use std::ops::Range;

use conloc_model::{Candidate, Capacity, Operation, Problem, SiteStatus, SizeOption};

use crate::cheapest::CheapestScan;
use crate::clock::Clock;
use crate::granularity::{Grain, least_total_capacity};
use crate::load_cost::LoadCost;
use crate::menu::{FLOW_ROUNDING, Level, Menu};

/// Building cost may pass the budget by this share, which is rounding in its sum.
const BUDGET_ROUNDING: f64 = 1e-12;
/// Trips are long if most sites add less than this many times the shortest, judged by so many flows.
const LONG_TRIP_DETOUR: f64 = 2.0;
const SAMPLED_FLOWS: usize = 64;

/// Zero flows and dominated options are gone, continuous capacity is one unlimited option, and
/// what every plan pays anyway stands apart in `base_cost`.
///
/// Where flow may go unserved, that is one more site after the problem's own: always open, free, large enough, no
/// connection, and at the same price from everywhere. So every method handles it, and its bounds stay valid.
#[derive(Debug)]
pub struct Prepared<'p> {
    pub problem: &'p Problem,
    pub amounts: Vec<f64>,
    /// Each flow's position in the problem.
    pub origins: Vec<usize>,
    /// Flow-major: unit cost, with handling, above the flow's cheapest, times its scenario's probability.
    pub costs: Vec<f64>,
    /// By flow: what `costs` leaves out.
    pub cheapest: Vec<f64>,
    pub menus: Vec<Menu>,
    /// Whether any site has a queue or a least load.
    pub has_load_costs: bool,
    pub scenarios: Vec<Range<usize>>,
    pub base_cost: f64,
    /// The total flow of the busiest scenario.
    pub demand: f64,
    /// No plan has less capacity in all.
    pub(crate) least_capacity: f64,
    /// `usize::MAX` if no choice can break the limit.
    pub max_sites: usize,
    /// The limit on the sum of the menus' costs.
    pub budget: f64,
}

/// The site that stands for unserved flow, if that has a price.
pub fn unserved_site(problem: &Problem) -> Option<Candidate> {
    problem.unserved_cost()?;
    let mut size = SizeOption::new(problem.peak_flow(), 0.0);
    size.connections = 0;
    let mut site = Candidate::new(vec![size], 0.0);
    site.status = SiteStatus::Open;
    Some(site)
}

/// The total of the flows that can use a site, in the scenario where that is least.
fn least_flow_within_reach(problem: &Problem, site: usize) -> f64 {
    let reaches = |flow: &usize| problem.unit_costs(*flow)[site].is_finite();
    let totals = problem
        .scenarios()
        .iter()
        .map(|group| group.flows.clone().filter(reaches).map(|flow| problem.amounts()[flow]).sum());
    totals.fold(f64::INFINITY, f64::min)
}

/// The total flow, rounded up to a sum of the sizes on offer.
fn least_capacity(problem: &Problem, grain: Grain) -> f64 {
    let (demand, unserved) = (problem.peak_flow(), unserved_site(problem));
    let usable = |size: &SizeOption| grain.fill(LoadCost::new(size.capacity, 0.0, problem.operation()).most);
    let sizes = problem.sites().iter().flat_map(|site| &site.options).map(usable).chain(unserved.map(|_| demand));
    let comes_in_steps = problem.capacity() == Capacity::Discrete && demand > 0.0;
    // Sizes far above the flow would only spoil the scale of the numbers.
    if comes_in_steps { least_total_capacity(sizes, demand).min(2.0 * demand) } else { demand }
}

impl<'p> Prepared<'p> {
    pub fn new(problem: &'p Problem) -> Self {
        let mut prepared = Self::without_flows(problem, problem.peak_flow(), Grain::default());
        prepared.add_flows(&Clock::unlimited());
        prepared
    }

    /// `None` if time runs out.
    pub fn in_time(problem: &'p Problem, clock: &Clock) -> Option<Self> {
        let mut prepared = Self::without_flows(problem, problem.peak_flow(), Grain::default());
        prepared.add_flows(clock).then_some(prepared)
    }

    /// Also rounds the capacity needed up to a sum of the sizes on offer, which the published method does not.
    /// `None` if time runs out.
    pub fn tightened(problem: &'p Problem, clock: &Clock) -> Option<Self> {
        let mut prepared = Self::without_flows(problem, least_capacity(problem, Grain::default()), Grain::default());
        prepared.add_flows(clock).then_some(prepared)
    }

    /// For flows that may not be split: drops the capacity that no load of them can use.
    pub fn round_capacities_down(&mut self) {
        // With a queue, a larger size is better even if it holds no more.
        if !self.problem.operation().has_queues() {
            let grain = Grain::of(&self.amounts);
            let Self { menus, least_capacity, .. } =
                Self::without_flows(self.problem, least_capacity(self.problem, grain), grain);
            (self.menus, self.least_capacity) = (menus, least_capacity);
        }
    }

    fn without_flows(problem: &'p Problem, least_capacity: f64, grain: Grain) -> Self {
        let demand = problem.peak_flow();
        let menu = |(site, candidate): (usize, &Candidate)| {
            let within_reach = if candidate.min_load > 0.0 { least_flow_within_reach(problem, site) } else { demand };
            Menu::new(candidate, problem.capacity(), problem.operation(), least_capacity, within_reach, grain)
        };
        let mut menus: Vec<_> = problem.sites().iter().enumerate().map(menu).collect();
        let unserved = unserved_site(problem);
        menus.extend(unserved.map(|site| {
            Menu::new(&site, Capacity::Discrete, Operation::default(), least_capacity, demand, Grain::default())
        }));
        // Property 1: continuous capacity is bought for exactly the flow, wherever it goes.
        let capacity_cost = problem.unit_capacity_cost() * demand;
        let rules = problem.rules();
        let most_connections = menus.iter().map(|menu| menu.connections[menu.highest() as usize]).sum();
        Self {
            problem,
            amounts: Vec::new(),
            origins: Vec::new(),
            cheapest: Vec::new(),
            costs: Vec::new(),
            has_load_costs: !menus.iter().all(Menu::is_plain),
            menus,
            scenarios: Vec::new(),
            base_cost: capacity_cost + problem.direct_cost(),
            demand,
            least_capacity,
            max_sites: rules.max_sites.filter(|&limit| limit < most_connections).unwrap_or(usize::MAX),
            budget: rules.budget.map_or(f64::INFINITY, |budget| budget * (1.0 + BUDGET_ROUNDING) - capacity_cost),
        }
    }

    /// False if time runs out.
    fn add_flows(&mut self, clock: &Clock) -> bool {
        let problem = self.problem;
        self.costs.reserve_exact(problem.amounts().len() * self.menus.len());
        let handling = problem.sites().iter().map(|site| site.handling_cost).chain(problem.unserved_cost());
        let is_usable = |menu: &Menu| menu.largest() > 0.0;
        let surcharge = |(cost, menu): (f64, &Menu)| if is_usable(menu) { cost } else { f64::INFINITY };
        let surcharges: Vec<_> = handling.zip(&self.menus).map(surcharge).collect();
        for group in problem.scenarios() {
            let start = self.amounts.len();
            for flow in group.flows.clone().filter(|&flow| problem.amounts()[flow] > 0.0) {
                if clock.expired_at(flow, self.menus.len()) {
                    return false;
                }
                self.push_flow(flow, group.probability, &surcharges);
            }
            self.scenarios.push(start..self.amounts.len());
        }
        true
    }

    /// `surcharges` are by site: handling, the price of unserved flow, or infinity where nothing can be built.
    fn push_flow(&mut self, flow: usize, probability: f64, surcharges: &[f64]) {
        let (amount, start) = (self.problem.amounts()[flow], self.costs.len());
        self.costs.extend_from_slice(self.problem.unit_costs(flow));
        self.costs.resize(start + surcharges.len(), 0.0);
        let row = &mut self.costs[start..];
        let (_, cheapest) = CheapestScan::detect().find(row, surcharges);
        // Equal distances summed in another order differ in their last bits. Exact ties route faster.
        let noise = 1e-14 * cheapest;
        for (cost, surcharge) in row.iter_mut().zip(surcharges) {
            let (total, excess) = (*cost + surcharge, *cost + surcharge - cheapest);
            let weighted = if excess <= noise { 0.0 } else { probability * excess };
            *cost = if total == f64::INFINITY { total } else { weighted };
        }
        if cheapest.is_finite() {
            self.base_cost += probability * amount * cheapest;
        }
        self.amounts.push(amount);
        self.origins.push(flow);
        self.cheapest.push(probability * cheapest);
    }

    /// For flows that may not be split: each loses its way to the sites that cannot hold it at any size.
    pub fn bar_oversized_flows(&mut self) {
        let room = |menu: &Menu| menu.largest() * (1.0 + FLOW_ROUNDING);
        let rooms: Vec<_> = self.menus.iter().map(room).collect();
        for (row, &amount) in self.costs.chunks_mut(rooms.len().max(1)).zip(&self.amounts) {
            row.iter_mut().zip(&rooms).filter(|(_, room)| amount > **room).for_each(|(cost, _)| *cost = f64::INFINITY);
        }
    }

    /// Whether most of a trip is made wherever the sites are, as between the departments of a plant. Each flow then has
    /// many sites that are about as good. On a map it has a few that are near.
    pub fn trips_are_long(&self) -> bool {
        let (mut pairs, mut near_pairs) = (0, 0);
        for flow in (0..self.amounts.len()).step_by(self.amounts.len().div_ceil(SAMPLED_FLOWS).max(1)) {
            pairs += self.site_count();
            near_pairs +=
                self.row(flow).iter().filter(|&&detour| detour < LONG_TRIP_DETOUR * self.cheapest[flow]).count();
        }
        2 * near_pairs > pairs
    }

    pub fn site_count(&self) -> usize {
        self.menus.len()
    }

    /// The flow that stands for this one of the problem's.
    pub(crate) fn flow_from(&self, origin: usize) -> usize {
        self.origins.partition_point(|&other| other < origin)
    }

    pub fn row(&self, flow: usize) -> &[f64] {
        &self.costs[flow * self.menus.len()..][..self.menus.len()]
    }

    /// The least total capacity that can carry the flow.
    pub fn needed_capacity(&self) -> f64 {
        self.least_capacity * (1.0 - FLOW_ROUNDING)
    }

    /// What a load costs at this level of a site, in one scenario.
    pub fn load_cost(&self, scenario: usize, site: usize, level: Level) -> LoadCost {
        self.menus[site].load_costs[level as usize].weighted(self.problem.scenarios()[scenario].probability)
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

    /// Then every choice of sizes has a best routing that splits no flow.
    pub fn capacity_never_binds(&self) -> bool {
        !self.has_load_costs
            && self.menus.iter().all(|menu| menu.capacity[1..].iter().all(|&capacity| capacity >= self.demand))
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
