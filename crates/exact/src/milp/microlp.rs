//! The pure-Rust back end. good_lp builds the model; microlp's own interface gives the bound.

use std::time::Duration;

use conloc_heuristic::internal::Monitor;
use microlp::{Error, ResumeOptions, SolveOptions, TerminationReason};

use super::{Answer, Job, MilpError, scaled};

/// microlp cannot be interrupted, so it runs in slices of this length.
const SLICE: Duration = Duration::from_millis(200);

pub(super) fn run(job: &Job, monitor: &mut Monitor) -> Result<Answer, MilpError> {
    let scaled::ScaledModel { model, scale } =
        scaled::build(job.program, job.magnitude, job.integral, good_lp::microlp);
    let mut options = SolveOptions::default();
    options.mip_gap = job.gap;
    options.time_limit = Some(monitor.clock.remaining().min(SLICE));
    let mut result = model.as_inner().solve_with(options);
    loop {
        let outcome = match result {
            Ok(outcome) => outcome,
            Err(Error::Infeasible) => return Ok(Answer::Infeasible),
            Err(error) => return Err(MilpError::Solver(format!("microlp reported: {error}"))),
        };
        let bound = match outcome.solution() {
            Some(solution) if outcome.is_optimal() => solution.objective(),
            _ => outcome.stats().best_bound.unwrap_or(0.0),
        } / scale;
        if outcome.termination_reason() != TerminationReason::TimeLimit || monitor.clock.expired() {
            let values = outcome.solution().map(|solution| solution.iter().map(|(_, value)| value).collect());
            return Ok(Answer::Ended { values, bound });
        }
        monitor.offer_bound(bound);
        if let Some(solution) = outcome.solution() {
            monitor.offer_cost(solution.objective() / scale);
        }
        let mut options = ResumeOptions::default();
        options.mip_gap = Some(job.gap);
        options.time_limit = Some(monitor.clock.remaining().min(SLICE));
        result = outcome.resume_with(options);
    }
}
