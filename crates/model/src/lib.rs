//! The vocabulary of conloc: what is to be solved, and what a solver answers.
//!
//! A [`Layout`] is a plant as its user describes it. [`Instance::new`] validates it once and
//! derives the [`Problem`], the plain numbers that solvers see. A solver returns an [`Outcome`],
//! whose [`Plan`] must pass [`check`]. This crate reads no files and solves nothing.

mod access;
mod aisles;
mod anywhere;
mod anywhere_layout;
mod breakdown;
mod checker;
mod derived;
mod distance;
mod error;
mod findings;
mod flow;
pub mod generator;
mod geometry;
mod instance;
mod layout;
mod names;
mod operation;
mod outcome;
mod placed_check;
mod plan;
mod problem;
mod progress;
mod scenario;
mod scenario_flows;
mod stop;
mod sweep;
mod trips;
mod validate;
mod wording;

pub use access::Barrier;
pub use aisles::{Aisle, Junction};
pub use anywhere::{Anywhere, Region};
pub use breakdown::{CostSplit, SiteAction};
pub use checker::{Violation, check};
#[doc(hidden)]
pub use distance::AislePaths;
pub use error::{InvalidInstance, Item};
pub use findings::{Diagnosis, Findings, MeanFlowPlan, Priced, Restriction, Uncertainty};
pub use flow::Flow;
pub use geometry::{Metric, Point};
pub use instance::Instance;
pub use layout::{Department, Distances, Layout, MovingCosts, Site};
#[doc(hidden)]
pub use names::{did_you_mean, unknown_name};
pub use operation::Operation;
pub use outcome::{Infeasibility, Outcome, Status, StopReason};
pub use plan::{BuiltSite, Plan, Route, Unserved};
pub use problem::{
    Candidate, Capacity, FlowGroup, MAX_OPTIONS, MAX_PAIRS, MAX_SCENARIOS, MAX_SITES, Problem, Rules, SiteStatus,
    SizeOption,
};
pub use progress::{Observer, Progress, Silent, relative_gap};
pub use scenario::Scenario;
pub use stop::{Interrupt, StopRule};
pub use sweep::{Sweep, SweepOver, SweepPoint};
pub use trips::{DirectFlow, Trip};
pub use validate::MAX_NUMBER;
#[doc(hidden)]
pub use validate::number_fault;
#[doc(hidden)]
pub use wording::in_depot_words;
