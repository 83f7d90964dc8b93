//! What the reports need to know about one solve.

use conloc_model::{Outcome, relative_gap};
use serde::{Deserialize, Serialize};

/// The relative gap at which a cost is called an optimum.
const PROOF_GAP: f64 = 1e-4;
/// The history's costs have seven digits.
const HISTORY_ROUNDING: f64 = 1e-6;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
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
}

impl Run {
    pub fn new(outcome: &Outcome, time_limit: f64) -> Self {
        let status = outcome.status.as_str();
        // Seven digits are more than a chart shows, and halve the size of a record.
        let short = |value: f64| format!("{value:.6e}").parse().unwrap_or(value);
        Self {
            status: status.into(),
            peak_megabytes: None,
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
        let &(_, cost, bound) = self.history.iter().take_while(|point| point.0 <= seconds).last()?;
        Some(100.0 * relative_gap(cost?, bound))
    }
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
            peak_megabytes: None,
            stop_reason: None,
        };
        assert_eq!((run.seconds_to_best_plan(), run.seconds_to_prove()), (Some(2.0), None));
        assert_eq!(run.gap_pct_at_limit(), Some(50.0));
        run.cost = None;
        assert_eq!(run.seconds_to_best_plan(), None);
    }
}
