//! The problem as solvers see it: flows, sites, options and unit costs, without names.

use std::ops::Range;

use crate::error::{InvalidInstance, Item};
use crate::operation::Operation;
use crate::validate::{MAX_NUMBER, non_negative};

/// The most scenarios in one problem.
pub const MAX_SCENARIOS: usize = 1000;
/// The most flow-site pairs in one problem. Each takes 8 bytes, several times over.
pub const MAX_PAIRS: usize = 50_000_000;
/// The most sites in one problem. Routing keeps a table of all pairs of open sites.
pub const MAX_SITES: usize = 10_000;
/// The most sizes that one site may offer.
pub const MAX_OPTIONS: usize = 1_000;

/// Probabilities may miss a sum of 1 by this much, as thirds typed with six digits do.
const PROBABILITY_ROUNDING: f64 = 1e-5;

/// One size in which a connection can be built.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SizeOption {
    pub capacity: f64,
    /// The whole cost of building this size.
    pub cost: f64,
    /// What it counts as against [`Rules::max_sites`]: 1, except for several connections at one point.
    /// Among one site's options, it must not fall as cost rises.
    pub connections: usize,
}

impl SizeOption {
    pub fn new(capacity: f64, cost: f64) -> Self {
        Self { capacity, cost, connections: 1 }
    }
}

/// Whether the solver may decide about a site.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum SiteStatus {
    #[default]
    Free,
    Open,
    Closed,
}

/// What can be built at one site.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Candidate {
    /// The sizes on offer when capacity is discrete.
    pub options: Vec<SizeOption>,
    /// The cost of opening the site when capacity is continuous.
    pub install_cost: f64,
    pub status: SiteStatus,
    /// Per unit that passes through. Default 0.
    pub handling_cost: f64,
    /// If the site is open, at least this much passes in every scenario. Default 0.
    pub min_load: f64,
}

impl Candidate {
    pub fn new(options: Vec<SizeOption>, install_cost: f64) -> Self {
        Self { options, install_cost, ..Self::default() }
    }
}

/// How connections are sized.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Capacity {
    /// Each site takes at most one of its options (P2).
    #[default]
    Discrete,
    /// An open site takes any size, at its installation cost plus a price per unit (P1).
    Continuous,
}

/// Limits on a plan as a whole.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Rules {
    pub max_sites: Option<usize>,
    /// The most that may be spent on building.
    pub budget: Option<f64>,
}

/// The flows that share the connections at one time.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FlowGroup {
    pub probability: f64,
    pub flows: Range<usize>,
}

/// A validated problem.
#[derive(Debug, Clone, PartialEq)]
pub struct Problem {
    amounts: Vec<f64>,
    unit_costs: Vec<f64>,
    sites: Vec<Candidate>,
    scenarios: Vec<FlowGroup>,
    capacity: Capacity,
    unit_capacity_cost: f64,
    rules: Rules,
    unserved_cost: Option<f64>,
    operation: Operation,
    direct_cost: f64,
}

impl Problem {
    /// A problem with discrete capacity and no rules. `unit_costs` holds one row per flow and
    /// one entry per site; infinity forbids the pair.
    pub fn new(amounts: Vec<f64>, sites: Vec<Candidate>, unit_costs: Vec<f64>) -> Result<Self, InvalidInstance> {
        Self::check_size(amounts.len(), sites.len())?;
        if unit_costs.len() != amounts.len() * sites.len() {
            let cause =
                format!("{} unit costs for {} flows and {} sites", unit_costs.len(), amounts.len(), sites.len());
            return Err(InvalidInstance::new(Item::Whole, "", cause));
        }
        for (flow, &amount) in amounts.iter().enumerate() {
            non_negative(amount, Item::Flow(flow), "amount")?;
        }
        for (site, candidate) in sites.iter().enumerate() {
            non_negative(candidate.install_cost, Item::Site(site), "install_cost")?;
            non_negative(candidate.handling_cost, Item::Site(site), "handling_cost")?;
            non_negative(candidate.min_load, Item::Site(site), "min_load")?;
            if candidate.options.len() > MAX_OPTIONS {
                let cause = format!("{} options are more than the limit of {MAX_OPTIONS}", candidate.options.len());
                return Err(InvalidInstance::new(Item::Site(site), "options", cause));
            }
            for (option, size) in candidate.options.iter().enumerate() {
                non_negative(size.capacity, Item::Option { site, option }, "capacity")?;
                non_negative(size.cost, Item::Option { site, option }, "cost")?;
            }
        }
        for (pair, &cost) in unit_costs.iter().enumerate() {
            if cost != f64::INFINITY && !(0.0..=MAX_NUMBER).contains(&cost) {
                non_negative(cost, Item::Flow(pair / sites.len()), "unit cost")?;
            }
        }
        Ok(Self {
            scenarios: vec![FlowGroup { probability: 1.0, flows: 0..amounts.len() }],
            amounts,
            unit_costs,
            sites,
            capacity: Capacity::Discrete,
            unit_capacity_cost: 0.0,
            rules: Rules::default(),
            unserved_cost: None,
            operation: Operation::default(),
            direct_cost: 0.0,
        })
    }

    /// Refuses a size beyond [`MAX_PAIRS`] or [`MAX_SITES`]. Call it before allocating costs.
    pub fn check_size(flows: usize, sites: usize) -> Result<(), InvalidInstance> {
        let cause = if sites > MAX_SITES {
            format!("{sites} sites are more than the limit of {MAX_SITES}")
        } else if flows.saturating_mul(sites.max(1)) > MAX_PAIRS {
            format!("{flows} flows x {sites} sites are more than the limit of {MAX_PAIRS} pairs")
        } else {
            return Ok(());
        };
        Err(InvalidInstance::new(Item::Whole, "", cause))
    }

    /// Switches to continuous capacity at the given price per unit.
    pub fn continuous(mut self, unit_capacity_cost: f64) -> Result<Self, InvalidInstance> {
        non_negative(unit_capacity_cost, Item::Whole, "unit_capacity_cost")?;
        self.capacity = Capacity::Continuous;
        self.unit_capacity_cost = unit_capacity_cost;
        Ok(self)
    }

    pub fn with_rules(mut self, rules: Rules) -> Result<Self, InvalidInstance> {
        non_negative(rules.budget.unwrap_or(0.0), Item::Whole, "budget")?;
        self.rules = rules;
        Ok(self)
    }

    /// Splits the flows into consecutive scenarios, given as (probability, number of flows).
    pub fn with_scenarios(mut self, scenarios: &[(f64, usize)]) -> Result<Self, InvalidInstance> {
        let refuse = |cause: String| Err(InvalidInstance::new(Item::Scenarios, "", cause));
        for (index, scenario) in scenarios.iter().enumerate() {
            non_negative(scenario.0, Item::Scenario(index), "probability")?;
        }
        let total: f64 = scenarios.iter().map(|scenario| scenario.0).sum();
        if scenarios.len() > MAX_SCENARIOS {
            return refuse(format!("{} scenarios are more than the limit of {MAX_SCENARIOS}", scenarios.len()));
        } else if (total - 1.0).abs() > PROBABILITY_ROUNDING {
            let hint = if (total - 100.0).abs() < 1.0 { "; write 30 percent as 0.3" } else { "" };
            return refuse(format!("the probabilities add up to {}, not to 1{hint}", total as f32));
        } else if scenarios.iter().map(|scenario| scenario.1).sum::<usize>() != self.amounts.len() {
            return refuse("the scenarios do not hold every flow once".into());
        }
        Self::check_size(
            scenarios.len() * self.sites.iter().map(|site| site.options.len()).max().unwrap_or(0),
            self.sites.len(),
        )?;
        let mut end = 0;
        let group = |&(probability, count): &(f64, usize)| {
            end += count;
            FlowGroup { probability, flows: end - count..end }
        };
        self.scenarios = scenarios.iter().map(group).collect();
        Ok(self)
    }

    /// Lets flow go unserved at a price per unit, or with `None` forbids it.
    pub fn with_unserved_cost(mut self, price: Option<f64>) -> Result<Self, InvalidInstance> {
        non_negative(price.unwrap_or(0.0), Item::Whole, "unserved_cost")?;
        self.unserved_cost = price;
        Ok(self)
    }

    pub fn with_operation(mut self, operation: Operation) -> Result<Self, InvalidInstance> {
        operation.validate()?;
        self.operation = operation;
        Ok(self)
    }

    /// Adds the expected cost of moving the flows that use no site. Every plan pays it.
    pub fn with_direct_cost(mut self, cost: f64) -> Result<Self, InvalidInstance> {
        if !(cost.is_finite() && cost >= 0.0) {
            return Err(InvalidInstance::new(Item::Whole, "", format!("the direct flows cost {cost}")));
        }
        self.direct_cost = cost;
        Ok(self)
    }

    pub fn operation(&self) -> Operation {
        self.operation
    }

    pub fn direct_cost(&self) -> f64 {
        self.direct_cost
    }

    /// The same flows and rules with other sites.
    pub fn with_sites(&self, sites: Vec<Candidate>, unit_costs: Vec<f64>) -> Result<Self, InvalidInstance> {
        let Self { amounts, sites, unit_costs, .. } = Self::new(self.amounts.clone(), sites, unit_costs)?;
        Ok(Self { amounts, sites, unit_costs, scenarios: self.scenarios.clone(), ..*self })
    }

    pub fn unserved_cost(&self) -> Option<f64> {
        self.unserved_cost
    }

    pub fn amounts(&self) -> &[f64] {
        &self.amounts
    }

    pub fn sites(&self) -> &[Candidate] {
        &self.sites
    }

    /// The cost of one unit of `flow` through each site; infinite where there is no way.
    pub fn unit_costs(&self, flow: usize) -> &[f64] {
        &self.unit_costs[flow * self.sites.len()..][..self.sites.len()]
    }

    /// Consecutive runs of flows. Certain flows are one scenario of probability 1.
    pub fn scenarios(&self) -> &[FlowGroup] {
        &self.scenarios
    }

    pub fn capacity(&self) -> Capacity {
        self.capacity
    }

    /// The price of a unit of continuous capacity; 0 when capacity is discrete.
    pub fn unit_capacity_cost(&self) -> f64 {
        self.unit_capacity_cost
    }

    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// The total flow of each scenario.
    pub fn total_flows(&self) -> impl Iterator<Item = f64> {
        self.scenarios
            .iter()
            .map(|group| self.amounts[group.flows.clone()].iter().fold(0.0, |sum, amount| sum + amount))
    }

    /// The total flow of the busiest scenario.
    pub fn peak_flow(&self) -> f64 {
        self.total_flows().fold(0.0, f64::max)
    }
}
