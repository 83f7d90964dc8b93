//! Runs our own search, and takes a small plant all the way to a gap of 0 if that is quick.

use std::io::Write;

use conloc_exact::{SearchSettings, solve_search, solve_search_with_proof};
use conloc_model::{Observer, Outcome, Problem, Silent, Status, StopRule};

use crate::error::SolveError;

/// A small plant has at most this many flow-site pairs, and gets this much work, about ten milliseconds, to reach a gap of 0.
const SMALL_PAIRS: usize = 5_000;
const QUICK_WORK: u64 = 5_000_000;

pub(crate) type ProofSink<'a> = Option<&'a mut (dyn Write + Send)>;

pub(crate) type OwnSearch =
    fn(&Problem, SearchSettings, &StopRule, &mut dyn Observer, ProofSink) -> Result<Outcome, SolveError>;

fn unwritten(error: std::io::Error) -> SolveError {
    SolveError::ProofNotWritten(error.to_string())
}

pub(crate) fn search(
    problem: &Problem,
    settings: SearchSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
    proof: ProofSink,
) -> Result<Outcome, SolveError> {
    match proof {
        Some(out) => solve_search_with_proof(problem, settings, stop, observer, out).map_err(unwritten),
        None => Ok(solve_search(problem, settings, stop, observer)),
    }
}

/// The same, but first tries for a gap of 0 on a small plant, unless the gap asked for is looser than the usual one.
pub(crate) fn search_exactly_if_quick(
    problem: &Problem,
    settings: SearchSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
    proof: ProofSink,
) -> Result<Outcome, SolveError> {
    let is_small = problem.amounts().len() * problem.sites().len() <= SMALL_PAIRS;
    if !is_small || stop.gap <= StopRule::ROUNDING_GAP || stop.gap > StopRule::default().gap {
        return search(problem, settings, stop, observer, proof);
    }
    let mut quick = settings;
    quick.threads = 1;
    quick.work_limit = QUICK_WORK;
    let mut evidence = Vec::new();
    let sink = proof.is_some().then_some(&mut evidence as _);
    let attempt = search(problem, quick, &stop.clone().with_gap(0.0), &mut Silent, sink)?;
    let time_left = stop.time_limit.saturating_sub(std::time::Duration::from_secs_f64(attempt.seconds));
    let is_settled = matches!(attempt.status, Status::Optimal | Status::Infeasible);
    if !(is_settled || time_left.is_zero() || stop.interrupt.is_raised()) {
        let mut outcome = search(problem, settings, &stop.clone().with_time_limit(time_left), observer, proof)?;
        outcome.seconds += attempt.seconds;
        outcome.history.iter_mut().for_each(|point| point.seconds += attempt.seconds);
        return Ok(outcome);
    }
    proof.map_or(Ok(()), |out| out.write_all(&evidence).and_then(|()| out.flush())).map_err(unwritten)?;
    attempt.history.iter().for_each(|&point| observer.observe(point));
    if is_settled {
        return Ok(attempt);
    }
    // It was cut short, and is judged by the gap that was asked for.
    let mut outcome = Outcome::new(attempt.plan, attempt.bound, stop, attempt.seconds);
    outcome.history = attempt.history;
    Ok(outcome)
}
