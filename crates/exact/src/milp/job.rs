//! What every back end is given, and what it gives back.

use super::program::Program;
use super::settings::MilpSettings;

pub(super) struct Job<'a> {
    pub program: &'a Program,
    /// The solver's objective values are the true ones, constant included, times this.
    pub cost_scale: f64,
    pub integral: bool,
    pub gap: f64,
    pub settings: MilpSettings,
}

/// What a back end claims, in the program's own units.
pub(super) enum Answer {
    Infeasible,
    Ended {
        values: Option<Vec<f64>>,
        bound: f64,
        /// It was stopped before it held the gap to be proved.
        cut_short: bool,
    },
}
