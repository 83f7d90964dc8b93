//! What further solves show about a plan.

use crate::instance::Instance;
use crate::outcome::Outcome;

/// A given choice of sites and sizes, with its flows routed as well as they can be.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Priced {
    /// See [`Instance::restricted_to`].
    pub instance: Instance,
    pub outcome: Outcome,
}

impl Priced {
    pub fn new(instance: Instance, outcome: Outcome) -> Self {
        Self { instance, outcome }
    }
}

/// How the sizes that are best for the mean flows fare in the scenarios.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub enum MeanFlowPlan {
    ExpectedCost(f64),
    /// They cannot carry these scenarios.
    Fails(Vec<usize>),
    /// Time ran out.
    #[default]
    Unknown,
}

/// What uncertainty costs, and what planning for it saves.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Uncertainty {
    /// The expected cost of the plan made for all scenarios.
    pub cost: f64,
    pub mean_flow_plan: MeanFlowPlan,
    /// The expected cost if sizes could be chosen knowing the scenario. `None` if time ran out.
    pub perfect_information_cost: Option<f64>,
    /// The widest relative gap among the solves behind these figures.
    pub gap: f64,
}

/// 0 unless it is more than rounding.
fn saving(before: f64, after: f64) -> f64 {
    if before - after > 1e-12 * before { before - after } else { 0.0 }
}

impl Uncertainty {
    pub fn value_of_stochastic_solution(&self) -> Option<f64> {
        if let MeanFlowPlan::ExpectedCost(cost) = self.mean_flow_plan { Some(saving(cost, self.cost)) } else { None }
    }

    pub fn value_of_perfect_information(&self) -> Option<f64> {
        self.perfect_information_cost.map(|cost| saving(self.cost, cost))
    }
}

/// A rule that can leave a plant without a plan.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restriction {
    MaxUse,
    /// It forbids full use.
    WaitingCost,
    NoSplit,
    MinLoad,
    MaxDistance,
    Joins,
    Carries,
    Budget,
    MaxSites,
    KeptOpen,
    KeptClosed,
}

/// What comes of lifting one rule at a time from a plant that has no plan. Each rule in use is in one list.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Without any one of these, a plan was found.
    pub decisive: Vec<Restriction>,
    /// Without any one of these, there is provably still none.
    pub not_enough: Vec<Restriction>,
    /// A short search showed neither.
    pub undecided: Vec<Restriction>,
}

/// Everything that a report shows beside the plan itself.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Findings {
    /// The layout in use now.
    pub today: Option<Priced>,
    /// Only with two or more scenarios.
    pub uncertainty: Option<Uncertainty>,
    /// Empty unless the plant is infeasible.
    pub diagnosis: Diagnosis,
}
