//! The runs made on the published design.

use conloc_model::generator::{DesignRow, Size};

use super::{Race, Run};

/// The runs on one row of the design. `None` is a run not made yet.
#[derive(Debug, Clone)]
pub struct RowRuns {
    pub row: DesignRow,
    pub heuristic: Option<Run>,
    /// The heuristic on further instances of the same row.
    pub replicates: Vec<Run>,
    pub race: Race,
}

#[derive(Debug, Clone)]
pub struct SizeRuns {
    pub size: Size,
    pub seed: u64,
    pub time_limit: f64,
    pub rows: Vec<RowRuns>,
}

/// (cost - own bound) / own bound, in percent.
pub(super) fn own_gap_pct(run: &Run) -> Option<f64> {
    let bound = run.bound.filter(|&bound| bound > 0.0)?;
    Some(100.0 * (run.cost? - bound) / bound)
}

impl RowRuns {
    /// The least cost that any solver proved optimal.
    pub fn optimum(&self) -> Option<f64> {
        self.race.runs().chain(&self.heuristic).filter_map(Run::optimum).min_by(f64::total_cmp)
    }

    /// (heuristic's cost - optimum) / optimum, in percent.
    pub fn true_gap_pct(&self) -> Option<f64> {
        let optimum = self.optimum()?;
        Some(100.0 * (self.heuristic.as_ref()?.cost? - optimum) / optimum)
    }
}
