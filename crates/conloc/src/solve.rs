//! The one entry point of every method. No plan leaves it unchecked.

use std::io::Write;

use conloc_exact::{Backend, MilpSettings, SearchSettings, solve_milp, solve_search};
use conloc_heuristic::solve_paper;
use conloc_model::{BuiltSite, Capacity, Instance, Observer, Outcome, Silent, Status};
use conloc_placement::{Task, place};

use crate::own_search::{Finish, ProofSink, search};
use crate::refusals::{refusal_by_paper, refuse_unsupported, refuse_what_no_proof_covers};
use crate::{Method, Settings, SolveError};

/// Solves an instance. Infeasibility and running out of time are outcomes, not errors.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
    solve_observed(instance, settings, &mut Silent)
}

/// Like [`solve`], reporting each improvement of the cost or the bound.
pub fn solve_observed(
    instance: &Instance,
    settings: &Settings,
    observer: &mut dyn Observer,
) -> Result<Outcome, SolveError> {
    solve_fully(instance, settings, observer, Finish::Plain, None)
}

/// Like [`solve_observed`], writing the evidence for the outcome's bound to `proof` as it goes. Only the method `auto` can,
/// and neither for unsplit flows nor for connections placed anywhere.
pub fn solve_with_proof(
    instance: &Instance,
    settings: &Settings,
    observer: &mut dyn Observer,
    proof: &mut (dyn Write + Send),
) -> Result<Outcome, SolveError> {
    solve_fully(instance, settings, observer, Finish::Plain, Some(proof))
}

/// `finish` applies to an ordinary problem and the method `auto`.
pub(crate) fn solve_fully(
    instance: &Instance,
    settings: &Settings,
    observer: &mut dyn Observer,
    finish: Finish,
    proof: ProofSink,
) -> Result<Outcome, SolveError> {
    settings.validate()?;
    refuse_unsupported(instance)?;
    if proof.is_some() {
        refuse_what_no_proof_covers(instance, settings.method)?;
    }
    let Settings { start, stop, .. } = settings;
    let outcome = match &instance.layout().anywhere {
        Some(_) if settings.method == Method::Paper => return Err(refusal_by_paper("connections placed anywhere")),
        Some(anywhere) => {
            let mut last_reason = None;
            let mut outcome = place(instance, anywhere, start, stop, observer, &mut |task, observer| {
                solve_task(task, settings, observer).inspect(|step| last_reason.clone_from(&step.stop_reason))
            })?;
            outcome.stop_reason = last_reason.filter(|_| matches!(outcome.status, Status::Feasible | Status::Unknown));
            outcome
        }
        None if settings.method == Method::Auto => {
            search(instance.problem(), search_settings(settings, start), stop, observer, finish, proof)?
        }
        None => solve_task(
            Task { problem: instance.problem(), start, stop: stop.clone(), work_limit: u64::MAX },
            settings,
            observer,
        )?,
    };
    if let Some(plan) = &outcome.plan {
        instance.check(plan).map_err(SolveError::PlanRejected)?;
    }
    Ok(outcome)
}

fn search_settings<'a>(settings: &Settings, start: &'a [BuiltSite]) -> SearchSettings<'a> {
    let mut search = SearchSettings::default();
    search.threads = settings.threads;
    search.start = start;
    search
}

fn solve_task(task: Task, settings: &Settings, observer: &mut dyn Observer) -> Result<Outcome, SolveError> {
    let Task { problem, stop, .. } = &task;
    let backend = match settings.method {
        Method::Paper if problem.capacity() == Capacity::Discrete => {
            return solve_paper(problem, stop, observer).map_err(|refusal| refusal_by_paper(refusal.rule));
        }
        // The published method for continuous capacity is the exact two-step one.
        Method::Auto | Method::Paper => {
            let mut search = search_settings(settings, task.start);
            search.work_limit = task.work_limit;
            return Ok(solve_search(problem, search, stop, observer));
        }
        Method::Highs => Backend::Highs,
        Method::Microlp => Backend::Microlp,
    };
    let mut milp = MilpSettings::new(backend, settings.formulation);
    milp.threads = settings.threads;
    Ok(solve_milp(problem, milp, stop, observer)?)
}
