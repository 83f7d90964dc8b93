//! Runs our own search: as it is, or with what a user gets on top if it is quick, a gap of 0 and a verified bound.

use std::io::Write;
use std::time::Duration;

use conloc_exact::SearchSettings;
use conloc_exact::internal::Searched;
use conloc_model::{Observer, Outcome, Problem, Silent, Status, StopRule};

use crate::error::SolveError;
use crate::verification::verified;

/// A small plant has at most this many flow-site pairs, and gets this much work, about ten milliseconds, to reach a gap of 0.
const SMALL_PAIRS: usize = 5_000;
const QUICK_WORK: u64 = 5_000_000;

pub(crate) type ProofSink<'a> = Option<&'a mut (dyn Write + Send)>;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Finish {
    Plain,
    Verified,
    /// Also tries for a gap of 0 on a small plant, unless the gap asked for is looser than the usual one.
    ExactAndVerified,
}

fn unwritten(error: std::io::Error) -> SolveError {
    SolveError::ProofNotWritten(error.to_string())
}

pub(crate) fn search(
    problem: &Problem,
    settings: SearchSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
    finish: Finish,
    proof: ProofSink,
) -> Result<Outcome, SolveError> {
    let is_small = problem.amounts().len() * problem.sites().len() <= SMALL_PAIRS;
    let has_usual_gap = stop.gap > StopRule::ROUNDING_GAP && stop.gap <= StopRule::default().gap;
    let searched = match finish {
        Finish::ExactAndVerified if is_small && has_usual_gap => {
            exactly_if_quick(problem, settings, stop, observer, proof)
        }
        _ => conloc_exact::internal::search(problem, settings, stop, observer, proof),
    };
    let searched = searched.map_err(unwritten)?;
    Ok(match finish {
        Finish::Plain => searched.outcome,
        Finish::Verified | Finish::ExactAndVerified => verified(problem, searched, stop),
    })
}

fn exactly_if_quick(
    problem: &Problem,
    settings: SearchSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
    proof: ProofSink,
) -> std::io::Result<Searched> {
    use conloc_exact::internal::search;

    let mut quick = settings;
    quick.threads = 1;
    quick.work_limit = QUICK_WORK;
    let mut evidence = Vec::new();
    let sink = proof.is_some().then_some(&mut evidence as _);
    let Searched { outcome: attempt, work } = search(problem, quick, &stop.clone().with_gap(0.0), &mut Silent, sink)?;
    let time_left = stop.time_limit.saturating_sub(Duration::from_secs_f64(attempt.seconds));
    let is_settled = matches!(attempt.status, Status::Optimal | Status::Infeasible);
    if !(is_settled || time_left.is_zero() || stop.interrupt.is_raised()) {
        let mut searched = search(problem, settings, &stop.clone().with_time_limit(time_left), observer, proof)?;
        searched.outcome.seconds += attempt.seconds;
        searched.outcome.history.iter_mut().for_each(|point| point.seconds += attempt.seconds);
        return Ok(searched);
    }
    proof.map_or(Ok(()), |out| out.write_all(&evidence).and_then(|()| out.flush()))?;
    attempt.history.iter().for_each(|&point| observer.observe(point));
    // One that was cut short is judged by the gap that was asked for.
    let bound = attempt.bound;
    Ok(Searched { outcome: if is_settled { attempt } else { attempt.with_bound(bound, stop) }, work })
}
