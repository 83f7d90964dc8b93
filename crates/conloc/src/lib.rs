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

mod error;
mod settings;
mod solve;

pub use conloc_exact::Formulation;
pub use conloc_formats as formats;
pub use conloc_model::*;
pub use conloc_report::plan as report;
pub use error::SolveError;
pub use settings::{Method, Settings};
pub use solve::{solve, solve_observed};
