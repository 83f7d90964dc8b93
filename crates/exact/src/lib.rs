//! Exact solvers.

mod milp;
mod search;

pub use search::{SearchSettings, solve_search, solve_search_with_proof};

pub use milp::export::{ModelFormat, write_model};
pub use milp::settings::{Backend, Formulation, MilpError, MilpSettings};
pub use milp::solve_milp;

/// Shared with the command, tests and benchmarks, with no promise of stability.
#[doc(hidden)]
pub mod internal {
    pub use crate::milp::program::{Column, Program, Row, Sense};
    pub use crate::milp::solve_relaxation;
    pub use crate::search::{Device, Devices, PROOF_START, Searched, search};
}
