//! What the reports need to know about one solve.

use conloc_model::{Outcome, relative_gap};
use serde::{Deserialize, Serialize};

/// The relative gap at which a cost is called an optimum.
pub(super) const PROOF_GAP: f64 = 1e-4;
/// The history's costs have seven digits.
const HISTORY_ROUNDING: f64 = 1e-6;
/// HiGHS keeps constraints only to a tolerance, so its bound may pass a plan's cost by about this share, or a cost of 0 by this much.
const BOUND_TOLERANCE: f64 = 1e-6;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub status: String,
    pub cost: Option<f64>,
    pub bound: Option<f64>,
    pub seconds: f64,
    pub hit_time_limit: bool,
    /// (seconds, cost, bound).
    pub history: Vec<(f64, Option<f64>, f64)>,
    pub peak_megabytes: Option<f64>,
    /// Why a MILP back end ended without a proof.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stop_reason: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof: Option<ProofCheck>,
}

/// What the verifier made of the proof that a run wrote.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ProofCheck {
    pub bytes: u64,
    pub verify_seconds: f64,
    pub certified_bound: Option<f64>,
    /// Why the verifier refused it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub refusal: Option<String>,
    /// Whether the certified bound is at least the run's.
    pub supports_bound: bool,
}

impl ProofCheck {
    pub fn new(bytes: u64, verify_seconds: f64, certified: Result<f64, String>, claimed_bound: f64) -> Self {
        Self {
            bytes,
            verify_seconds,
            certified_bound: certified.clone().ok().filter(|bound| bound.is_finite()),
            supports_bound: certified.as_ref().is_ok_and(|&bound| bound >= claimed_bound),
            refusal: certified.err(),
        }
    }
}

impl Run {
    pub fn new(outcome: &Outcome, time_limit: f64) -> Self {
        let status = outcome.status.as_str();
        // Seven digits are more than a chart shows, and halve the size of a record.
        let short = |value: f64| format!("{value:.6e}").parse().unwrap_or(value);
        Self {
            status: status.into(),
            peak_megabytes: None,
            proof: None,
            stop_reason: outcome.stop_reason.as_ref().map(|reason| reason.as_str().into()),
            cost: outcome.cost(),
            bound: Some(outcome.bound).filter(|bound| bound.is_finite()),
            seconds: outcome.seconds,
            // HiGHS may stop a moment before its limit.
            hit_time_limit: matches!(status, "feasible" | "unknown") && outcome.seconds >= 0.98 * time_limit,
            history: outcome
                .history
                .iter()
                .map(|point| (short(point.seconds), point.cost.map(short), short(point.bound)))
                .collect(),
        }
    }

    /// The status, or "time_limit" for a run that its limit cut short.
    pub fn label(&self) -> &str {
        if self.hit_time_limit { "time_limit" } else { &self.status }
    }

    /// (cost - bound) / cost.
    pub fn gap(&self) -> Option<f64> {
        Some(relative_gap(self.cost?, self.bound?))
    }

    pub fn gap_pct(&self) -> Option<f64> {
        self.gap().map(|gap| 100.0 * gap)
    }

    pub fn reached_its_gap(&self) -> bool {
        self.status == "optimal"
    }

    /// The cost, if it is proved optimal.
    pub fn optimum(&self) -> Option<f64> {
        self.cost.filter(|_| self.reached_its_gap() && self.gap().is_some_and(|gap| gap <= PROOF_GAP))
    }

    pub fn seconds_to_prove(&self) -> Option<f64> {
        self.optimum().map(|_| self.seconds)
    }

    /// Empty if it wrote no proof. A partial one supports the bound of a run that was cut short.
    pub fn proof_verdict(&self) -> &'static str {
        match &self.proof {
            None => "",
            Some(proof) if !proof.supports_bound => "FAILED",
            Some(_) if self.optimum().is_some() => "verified",
            Some(_) => "partial",
        }
    }

    /// Why its proof does not support its bound.
    pub fn proof_fault(&self) -> Option<String> {
        let proof = self.proof.as_ref().filter(|proof| !proof.supports_bound)?;
        Some(match (&proof.refusal, proof.certified_bound.zip(self.bound)) {
            (Some(refusal), _) => format!("the verifier refused the proof: {refusal}"),
            (None, Some((certified, claimed))) => {
                format!("the proof certifies only {certified} of a bound of {claimed}")
            }
            (None, None) => "the proof does not support the bound".into(),
        })
    }

    pub fn seconds_to_first_plan(&self) -> Option<f64> {
        let first = self.history.iter().find(|(_, cost, _)| cost.is_some());
        self.cost.map(|_| first.map_or(self.seconds, |&(seconds, ..)| seconds))
    }

    /// When it first had a plan as cheap as its last.
    pub fn seconds_to_best_plan(&self) -> Option<f64> {
        let best = self.cost? * (1.0 + HISTORY_ROUNDING);
        let first = self.history.iter().find(|(_, cost, _)| cost.is_some_and(|cost| cost <= best));
        Some(first.map_or(self.seconds, |&(seconds, ..)| seconds.min(self.seconds)))
    }

    /// `None` unless its limit cut it short.
    pub fn gap_pct_at_limit(&self) -> Option<f64> {
        self.gap_pct().filter(|_| self.hit_time_limit)
    }

    /// The certified gap in percent after this many seconds.
    pub fn gap_pct_at(&self, seconds: f64) -> Option<f64> {
        if self.seconds <= seconds {
            return self.gap_pct();
        }
        let (cost, bound) = self.recorded_at(seconds)?;
        Some(100.0 * relative_gap(cost, bound))
    }

    pub(super) fn cost_at(&self, seconds: f64) -> Option<f64> {
        if self.seconds <= seconds { self.cost } else { self.recorded_at(seconds).map(|(cost, _)| cost) }
    }

    /// The cost and the bound in the history. `None` before the first plan.
    fn recorded_at(&self, seconds: f64) -> Option<(f64, f64)> {
        let &(_, cost, bound) = self.history.iter().take_while(|point| point.0 <= seconds).last()?;
        Some((cost?, bound))
    }
}

/// Says so if, of these runs on one instance, one has a bound that another's plan disproves.
pub(super) fn bound_fault<'a>(runs: impl Iterator<Item = &'a Run>) -> Option<String> {
    let runs = Vec::from_iter(runs);
    let cost = runs.iter().filter_map(|run| run.cost).reduce(f64::min)?;
    let bound = runs.iter().filter_map(|run| run.bound).reduce(f64::max)?;
    (bound > cost + BOUND_TOLERANCE * cost.max(1.0))
        .then(|| format!("one run's bound of {bound} is above another's plan of {cost}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_plan_is_found_in_the_rounded_history() {
        let mut run = Run {
            status: "feasible".into(),
            cost: Some(100.000_06),
            bound: Some(50.000_03),
            seconds: 9.0,
            hit_time_limit: true,
            history: vec![
                (0.5, None, 1.0),
                (1.0, Some(100.01), 2.0),
                (2.0, Some(100.0001), 3.0),
                (9.0, Some(100.0001), 50.0),
            ],
            ..Run::default()
        };
        assert_eq!((run.seconds_to_best_plan(), run.seconds_to_prove()), (Some(2.0), None));
        assert_eq!(run.gap_pct_at_limit(), Some(50.0));
        assert_eq!([0.7, 1.5, 9.0].map(|seconds| run.cost_at(seconds)), [None, Some(100.01), run.cost]);
        run.cost = None;
        assert_eq!(run.seconds_to_best_plan(), None);
    }
}
