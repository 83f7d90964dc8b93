//! Decides where to build connections in a plant, and how large, so that building plus moving
//! material costs least.
//!
//! ```
//! use conloc::{Department, Flow, Instance, Layout, Settings, Site, Status};
//!
//! let mut plant = Layout::new("plant");
//! plant.departments = vec![Department::new("Press").at(0.0, 0.0), Department::new("Paint").at(40.0, 10.0)];
//! plant.sites = vec![Site::new("Door 1").at(20.0, 5.0).option(100.0, 800.0).option(250.0, 1250.0)];
//! plant.flows = vec![Flow::new("Press", "Paint", 120.0)];
//!
//! let outcome = conloc::solve(&Instance::new(plant)?, &Settings::default())?;
//! assert_eq!(outcome.status, Status::Optimal);
//! assert_eq!(outcome.cost(), Some(7250.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`read`] takes spreadsheets and the other file forms, and [`Report`] prints and draws the plan.
//! Rules and other changes go on the [`Layout`] before it is validated:
//!
//! ```
//! use conloc::formats::Source;
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))?;
//!
//! let mut source = Source::read("examples/factory".as_ref(), &Default::default())?;
//! source.layout.rules.max_sites = Some(3);
//! source.layout.set_status("Middle door", conloc::SiteStatus::Closed)?;
//! let today = source.today.clone().ok_or("the folder has a table of today's layout")?;
//! let plant = source.validate()?;
//!
//! let settings = conloc::Settings::default();
//! let best = conloc::solve(&plant, &settings)?;
//! let now = conloc::price(&plant, &today.priced(&plant, &mut Vec::new())?, &settings.stop)?;
//! assert!(best.cost() < now.outcome.cost());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[doc(hidden)]
pub mod cli;
mod diagnosis;
mod error;
mod export;
mod own_search;
mod plan_check;
mod proof;
mod refusals;
mod report;
mod saving;
mod settings;
mod solve;
mod sweep;
mod verification;
mod what_if;

pub use conloc_exact::{Formulation, ModelFormat};
pub use conloc_formats as formats;
pub use conloc_model::{
    Aisle, Anywhere, Barrier, BuiltSite, Candidate, Capacity, CostSplit, Department, Diagnosis, DirectFlow, Distances,
    Findings, Flow, FlowGroup, Infeasibility, Instance, Interrupt, InvalidInstance, Item, Junction, Layout, MAX_NUMBER,
    MAX_OPTIONS, MAX_PAIRS, MAX_SCENARIOS, MAX_SITES, MeanFlowPlan, Metric, MovingCosts, Observer, Operation, Outcome,
    Plan, Point, Priced, Problem, Progress, Region, Restriction, Route, Rules, Scenario, Silent, Site, SiteAction,
    SiteStatus, SizeOption, Status, StopReason, StopRule, Sweep, SweepOver, SweepPoint, Trip, Uncertainty, Unserved,
    Violation, check, generator, relative_gap,
};
#[doc(hidden)]
pub use conloc_model::{did_you_mean, number_fault, unknown_name};
pub use conloc_proof::ProofError;
pub use conloc_report::plan::{describe_instance, explain_infeasibility, explain_violation};
pub use error::SolveError;
pub use export::export;
pub use proof::verify_proof;
pub use report::Report;
pub use settings::{Method, Settings};
pub use solve::{solve, solve_observed, solve_with_proof};
pub use sweep::sweep;
pub use what_if::price;

/// What the command shares with the Python package. It is no stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::plan_check::{Certified, CheckError, PlanCheck, ValidPlan};
    pub use crate::proof::begin_proof;
    pub use crate::saving::{save_plan_files, save_sweep};
}

/// Reads and validates a JSON instance, a workbook, a folder of CSV files or a benchmark file.
/// [`formats::Source`] also tells what was skipped or assumed, and what is in doubt.
pub fn read(path: impl AsRef<std::path::Path>) -> Result<Instance, formats::InputError> {
    Ok(formats::Input::Path(path.as_ref()).load(&formats::ReadOptions::default())?.instance)
}
