//! The pure-Rust back end. good_lp builds the model; microlp's own interface gives the bound.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use microlp::{Error, ResumeOptions, SolveOptions, TerminationReason};

use super::audit::Audit;
use super::job::{Answer, Job};
use super::scaled;
use super::settings::MilpError;

/// microlp cannot be interrupted, so it runs in slices of this length.
const SLICE: Duration = Duration::from_millis(200);

pub(super) fn run(job: &Job, audit: &mut Audit) -> Result<Answer, MilpError> {
    catch_unwind(AssertUnwindSafe(|| solve(job, audit)))
        .unwrap_or_else(|_| Err(MilpError::Solver("microlp reported a panic".into())))
}

fn solve(job: &Job, audit: &mut Audit) -> Result<Answer, MilpError> {
    let scale = job.cost_scale;
    let model = scaled::build(job, good_lp::microlp);
    let mut options = SolveOptions::default();
    options.mip_gap = job.gap;
    options.time_limit = Some(audit.clock().remaining().min(SLICE));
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
        let cut_short = outcome.termination_reason() == TerminationReason::TimeLimit;
        if !cut_short || audit.clock().expired() || audit.wants_stop() {
            let values = outcome.solution().map(|solution| solution.iter().map(|(_, value)| value).collect());
            return Ok(Answer::Ended { values, bound, cut_short });
        }
        audit.hear_bound(bound);
        if let Some(solution) = outcome.solution() {
            audit.hear_cost(solution.objective() / scale);
        }
        let mut options = ResumeOptions::default();
        options.mip_gap = Some(job.gap);
        options.time_limit = Some(audit.clock().remaining().min(SLICE));
        result = outcome.resume_with(options);
    }
}
