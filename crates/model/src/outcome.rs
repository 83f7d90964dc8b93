//! The one result type of every method.

use crate::plan::Plan;
use crate::progress::{Progress, relative_gap};
use crate::stop::StopRule;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A plan, with the requested gap proved.
    Optimal,
    /// A plan, with a wider gap than requested.
    Feasible,
    /// Proved to have no plan.
    Infeasible,
    /// Stopped with neither a plan nor that proof.
    Unknown,
}

impl Status {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        }
    }
}

/// Why no plan exists. Flows and sites are positions in the problem.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Infeasibility {
    /// More flow than the largest sizes of the sites that the rules allow can carry.
    TooLittleCapacity { flow: f64, capacity: f64 },
    /// A flow has no way through any site that may be built.
    Unreachable { flow: usize },
    /// These flows can only use these sites, which are too small for them together.
    Overloaded { flows: Vec<usize>, sites: Vec<usize>, flow: f64, capacity: f64 },
    /// More sites must be open than the limit on their number allows.
    TooManyRequired { required: usize, allowed: usize },
    /// A site must be open but offers no size.
    NothingToBuild { site: usize },
    /// Every choice of sizes that carries the flow costs at least `needed`.
    OverBudget { needed: f64, budget: f64 },
    /// A site must be open, but none of its sizes can be given its least load in every scenario.
    LeastLoadOutOfReach { site: usize, least: f64 },
    /// A flow may not be split, and is larger than what any site that it can reach may carry.
    FlowTooLarge { flow: usize, amount: f64, capacity: f64 },
    /// So many flows of one scenario, each of this amount or more, may not be split, and the sites hold fewer of them.
    TooManyFlows { flows: usize, amount: f64, places: usize },
    /// A complete search found that no choice of sizes carries all flows within the rules.
    Exhausted,
    /// The flows fall into parts that share no site, and together those need more sites than the limit allows.
    SeparateParts { parts: usize, needed: usize, allowed: usize },
}

/// Why a MILP back end ended without a proof.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum StopReason {
    TimeLimit,
    Interrupted,
    /// It claimed that no plan exists, or none as cheap as a checked plan of this cost.
    Contradicted {
        known_cost: f64,
    },
    /// What it took for a proof holds only within its tolerances.
    Imprecise,
    /// It gave up, with this message.
    Failed {
        message: String,
    },
}

impl StopReason {
    pub fn as_str(&self) -> &'static str {
        match self {
            Self::TimeLimit => "time_limit",
            Self::Interrupted => "interrupted",
            Self::Contradicted { .. } => "contradicted",
            Self::Imprecise => "imprecise",
            Self::Failed { .. } => "failed",
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    pub status: Status,
    pub plan: Option<Plan>,
    /// No plan costs less than this. Infinite when there is no plan at all.
    pub bound: f64,
    /// The independent verifier of proofs accepted `bound` in this run.
    pub verified: bool,
    pub seconds: f64,
    /// How both bounds moved, ending with their final values.
    pub history: Vec<Progress>,
    pub infeasibility: Option<Infeasibility>,
    /// Only from a MILP back end, and only with the status `Feasible` or `Unknown`.
    pub stop_reason: Option<StopReason>,
}

impl Outcome {
    /// Derives the status from the plan and the bound, so that no solver can overstate it.
    pub fn new(plan: Option<Plan>, bound: f64, stop: &StopRule, seconds: f64) -> Self {
        let (status, bound) = match &plan {
            None => (Status::Unknown, bound),
            Some(plan) => {
                let proved = relative_gap(plan.cost, bound) <= stop.effective_gap();
                (if proved { Status::Optimal } else { Status::Feasible }, bound.min(plan.cost))
            }
        };
        Self {
            status,
            plan,
            bound,
            verified: false,
            seconds,
            history: Vec::new(),
            infeasibility: None,
            stop_reason: None,
        }
    }

    pub fn infeasible(cause: Infeasibility, seconds: f64) -> Self {
        Self {
            status: Status::Infeasible,
            plan: None,
            bound: f64::INFINITY,
            verified: false,
            seconds,
            history: Vec::new(),
            infeasibility: Some(cause),
            stop_reason: None,
        }
    }

    /// The same with another bound, and the status that follows from it. The history claims no more than that.
    #[doc(hidden)]
    #[must_use]
    pub fn with_bound(mut self, bound: f64, stop: &StopRule) -> Self {
        let mut outcome = Self::new(self.plan, bound, stop, self.seconds);
        self.history.iter_mut().for_each(|point| point.bound = point.bound.min(outcome.bound));
        outcome.history = self.history;
        outcome
    }

    pub fn cost(&self) -> Option<f64> {
        self.plan.as_ref().map(|plan| plan.cost)
    }

    pub fn gap(&self) -> Option<f64> {
        self.cost().map(|cost| relative_gap(cost, self.bound))
    }
}
