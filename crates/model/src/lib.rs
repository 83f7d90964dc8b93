//! The vocabulary of conloc: what is to be solved, and what a solver answers.
//!
//! A [`Layout`] is a plant as its user describes it. [`Instance::new`] validates it once and
//! derives the [`Problem`], the plain numbers that solvers see. A solver returns an [`Outcome`],
//! whose [`Plan`] must pass [`check`]. This crate reads no files and solves nothing.

mod checker;
mod distance;
mod error;
pub mod generator;
mod instance;
mod layout;
mod names;
mod outcome;
mod plan;
mod problem;
mod progress;
mod stop;
mod validate;

pub use checker::{Violation, check};
pub use error::{InvalidInstance, Item};
pub use instance::{Instance, Trip};
pub use layout::{Department, Distances, Flow, Layout, Metric, Point, Site};
pub use names::{did_you_mean, nearest_name};
pub use outcome::{Infeasibility, Outcome, Status, relative_gap};
pub use plan::{BuiltSite, Plan, Route};
pub use problem::{
    Candidate, Capacity, FlowGroup, MAX_NUMBER, MAX_OPTIONS, MAX_PAIRS, MAX_SITES, Problem, Rules, SiteStatus,
    SizeOption,
};
pub use progress::{Observer, Progress, Silent};
pub use stop::{Interrupt, StopRule};
