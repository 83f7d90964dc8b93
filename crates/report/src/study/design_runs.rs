//! The runs made on the published design.

use conloc_model::generator::{DesignRow, Size};
use conloc_model::relative_gap;

use super::run::{PROOF_GAP, bound_fault};
use super::{Race, Run};

/// The runs on one row of the design. `None` is a run not made yet.
#[derive(Debug, Clone)]
pub struct RowRuns {
    pub row: DesignRow,
    pub heuristic: Option<Run>,
    /// The heuristic on further instances of the same row.
    pub replicates: Vec<Run>,
    pub race: Race,
    /// Our search, asked for a smaller gap than in the race.
    pub exact: Option<Run>,
    pub exact_gap_asked: Option<f64>,
    /// Our search at the race's gap, writing a proof.
    pub with_proof: Option<Run>,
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
    fn runs(&self) -> impl Iterator<Item = &Run> {
        self.race.runs().chain(&self.heuristic).chain(&self.exact).chain(&self.with_proof)
    }

    fn best_cost(&self) -> Option<f64> {
        self.runs().filter_map(|run| run.cost).reduce(f64::min)
    }

    pub fn best_bound(&self) -> Option<f64> {
        self.runs().filter_map(|run| run.bound).reduce(f64::max)
    }

    /// Between the cheapest plan and the best bound of all runs. `None` if that is too wide to speak of an optimum.
    pub fn gap_proved(&self) -> Option<f64> {
        Some(relative_gap(self.best_cost()?, self.best_bound()?)).filter(|&gap| gap <= PROOF_GAP)
    }

    /// The cheapest plan of any run, if the bounds prove it optimal.
    pub fn optimum(&self) -> Option<f64> {
        self.gap_proved().and(self.best_cost())
    }

    /// (heuristic's cost - optimum) / optimum, in percent.
    pub fn true_gap_pct(&self) -> Option<f64> {
        let optimum = self.optimum()?;
        Some(100.0 * (self.heuristic.as_ref()?.cost? - optimum) / optimum)
    }

    /// The run whose time is given as the exact method's.
    pub(super) fn closest_search(&self) -> Option<&Run> {
        self.exact.as_ref().or(self.race.auto.as_ref())
    }

    /// What shows that a solver or the verifier is wrong on this row.
    pub fn faults(&self) -> Vec<String> {
        let faults = [self.with_proof.as_ref().and_then(Run::proof_fault), bound_fault(self.runs())];
        faults.into_iter().flatten().map(|fault| format!("{}: {fault}", self.row.name())).collect()
    }
}
