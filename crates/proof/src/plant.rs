//! The problem as a proof sees it. Each number is rounded in favour of the plans.

use std::ops::Range;

use conloc_model::{Capacity, Problem};

use crate::error::ProofError;
use crate::levels::{LENIENCE, MAX_CONNECTIONS, Scale, Site};
use crate::load_cost::Queue;
use crate::rounding::{add_down, add_up, mul_down, mul_up, sum_down, sum_up};

pub struct Scenario {
    pub flows: Range<usize>,
    pub queue: Queue,
}

pub struct Plant {
    /// Of the flows that have one.
    pub amounts: Vec<f64>,
    pub scenarios: Vec<Scenario>,
    pub sites: Vec<Site>,
    /// By site, then flow: the expected cost of moving and handling one unit. Infinite where there is no way.
    pub unit_costs: Vec<Vec<f64>>,
    /// What every plan pays.
    pub constant: f64,
    /// For the levels' costs.
    pub budget: Option<f64>,
    pub max_connections: Option<i64>,
    /// The unit in which capacities are added up, and how many of those every plan has.
    pub step: f64,
    pub steps_needed: i64,
}

pub fn refuse_uncovered(problem: &Problem) -> Result<(), ProofError> {
    let (operation, is_continuous) = (problem.operation(), problem.capacity() == Capacity::Continuous);
    let may_buy_less = problem.unserved_cost().is_some() && problem.unit_capacity_cost() > 0.0;
    let features = [
        (operation.no_split, "unsplit flows (--no-split)"),
        (is_continuous && operation.max_use < 1.0, "continuous capacity with --max-use"),
        (is_continuous && operation.has_queues(), "continuous capacity with --waiting-cost"),
        (is_continuous && may_buy_less, "continuous capacity with unserved flow"),
    ];
    features.iter().find(|(is_used, _)| *is_used).map_or(Ok(()), |(_, name)| Err(ProofError::Unsupported(name)))
}

impl Plant {
    /// `boundaries` has a list for each site. The error is a site whose options have no level.
    pub fn new(problem: &Problem, boundaries: &[Vec<f64>]) -> Result<Self, usize> {
        let (operation, candidates) = (problem.operation(), problem.sites());
        let mut unit_costs = vec![Vec::new(); candidates.len() + usize::from(problem.unserved_cost().is_some())];
        let (mut amounts, mut scenarios) = (Vec::new(), Vec::new());
        for group in problem.scenarios() {
            let first = amounts.len();
            for flow in group.flows.clone().filter(|&flow| problem.amounts()[flow] > 0.0) {
                amounts.push(problem.amounts()[flow]);
                let served = problem.unit_costs(flow).iter().zip(candidates);
                let costs = served.map(|(&moving, site)| add_down(moving, site.handling_cost));
                for (of_site, cost) in unit_costs.iter_mut().zip(costs.chain(problem.unserved_cost())) {
                    of_site.push(if cost.is_finite() { mul_down(group.probability, cost) } else { cost });
                }
            }
            let weight = mul_down(group.probability, operation.waiting_cost);
            let spread = add_down(1.0, mul_down(operation.service_cv, operation.service_cv)) / 2.0;
            scenarios.push(Scenario { flows: first..amounts.len(), queue: Queue { weight, spread } });
        }

        let amounts_of = |scenario: &Scenario| amounts[scenario.flows.clone()].iter().copied();
        let peak_down = scenarios.iter().map(amounts_of).map(sum_down).fold(0.0, f64::max);
        let scale = Scale::new(scenarios.iter().map(amounts_of).map(sum_up).fold(0.0, f64::max), unit_costs.len());
        let mut sites = Vec::new();
        for (site, candidate) in candidates.iter().enumerate() {
            let reaching = |scenario: &Scenario| {
                let flows = scenario.flows.clone().filter(|&flow| unit_costs[site][flow].is_finite());
                sum_up(flows.map(|flow| amounts[flow]))
            };
            let reach = scenarios.iter().map(reaching).fold(f64::INFINITY, f64::min);
            sites.push(Site::new(problem, candidate, reach, &boundaries[site], scale).ok_or(site)?);
        }
        sites.extend(problem.unserved_cost().map(|_| Site::for_unserved_flow(scale)));

        let (rules, for_capacity) = (problem.rules(), mul_down(problem.unit_capacity_cost(), peak_down));
        Ok(Self {
            amounts,
            scenarios,
            sites,
            unit_costs,
            constant: add_down(problem.direct_cost(), for_capacity),
            budget: rules.budget.map(|budget| add_up(mul_up(budget, 1.0 + LENIENCE), -for_capacity)),
            max_connections: rules.max_sites.filter(|&most| most < MAX_CONNECTIONS).map(|most| most as i64),
            step: scale.step,
            steps_needed: (mul_down(peak_down, (1.0 - LENIENCE).next_down().next_down()) / scale.step).floor() as i64,
        })
    }

    /// Each flow's least of unit cost plus `surcharge(site, scenario)`. `None` if a flow reaches none of these sites.
    pub fn cheapest(
        &self,
        sites: impl Iterator<Item = usize>,
        surcharge: impl Fn(usize, usize) -> f64,
    ) -> Option<Vec<f64>> {
        let mut least = vec![f64::INFINITY; self.amounts.len()];
        for site in sites {
            for (scenario, Scenario { flows, .. }) in self.scenarios.iter().enumerate() {
                let surcharge = surcharge(site, scenario);
                for (least, cost) in least[flows.clone()].iter_mut().zip(&self.unit_costs[site][flows.clone()]) {
                    *least = least.min(cost + surcharge);
                }
            }
        }
        least.iter().all(|cost| cost.is_finite()).then_some(least)
    }

    /// At most the constant plus all flows at these finite prices per unit.
    pub fn worth(&self, prices: &[f64]) -> f64 {
        let flows = self.amounts.iter().zip(prices).map(|(&amount, &price)| mul_down(amount, price));
        add_down(self.constant, sum_down(flows))
    }
}
