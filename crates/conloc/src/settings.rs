//! How to solve.

use conloc_exact::Formulation;
use conloc_model::{BuiltSite, StopRule};

use crate::SolveError;

const MAX_THREADS: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Our best method
    #[default]
    Auto,
    /// The published Lagrangian heuristic
    Paper,
    /// The MILP on HiGHS
    Highs,
    /// The MILP on microlp, for small instances
    Microlp,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Settings {
    /// Default [`Method::Auto`].
    pub method: Method,
    /// Default: a gap of 1e-4, or 60 s.
    pub stop: StopRule,
    /// Default 1.
    pub threads: usize,
    /// For the MILP methods. Default [`Formulation::Published`].
    pub formulation: Formulation,
    /// Sizes that [`Method::Auto`] tries first, such as an earlier plan's. They need not be feasible. Default none.
    pub start: Vec<BuiltSite>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            stop: StopRule::default(),
            threads: 1,
            formulation: Formulation::default(),
            start: Vec::new(),
        }
    }
}

impl Settings {
    /// What the command solves with: the number of cores, at most 8.
    pub fn usual_threads() -> usize {
        std::thread::available_parallelism().map_or(1, |cores| cores.get().min(8))
    }

    pub(crate) fn validate(&self) -> Result<(), SolveError> {
        let cause = if !(0.0..=1.0).contains(&self.stop.gap) {
            format!("the gap must be a fraction from 0 to 1, not {}", self.stop.gap)
        } else if !(1..=MAX_THREADS).contains(&self.threads) {
            format!("threads must be from 1 to {MAX_THREADS}, not {}", self.threads)
        } else {
            return Ok(());
        };
        Err(SolveError::BadSettings(cause))
    }
}
