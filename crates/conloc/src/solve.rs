//! The one entry point of every method. No plan leaves it unchecked.

use conloc_exact::{Backend, MilpSettings, SearchSettings, solve_milp, solve_search};
use conloc_heuristic::solve_paper;
use conloc_model::{Capacity, Instance, Observer, Outcome, Problem, Silent, Status};
use conloc_placement::{Task, place};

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
    settings.validate()?;
    refuse_continuous_under_uncertainty(instance.problem())?;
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

/// The two-step method rests on buying exactly the total flow in capacity. That fails once a site must
/// cover its own busiest scenario, or flow may go unserved, unless capacity is free.
pub(crate) fn refuse_continuous_under_uncertainty(problem: &Problem) -> Result<(), SolveError> {
    let what = match problem.unserved_cost() {
        _ if problem.unit_capacity_cost() == 0.0 => return Ok(()),
        _ if problem.scenarios().len() > 1 => "scenarios",
        Some(_) => "unserved flow",
        None => return Ok(()),
    };
    Err(SolveError::Unsupported(format!(
        "continuous capacity with {what} is not supported, because the two-step method is not exact there; use discrete sizes, in fine steps if need be"
    )))
}

fn refusal_by_paper(what: &str) -> SolveError {
    SolveError::Unsupported(format!("the method `paper` cannot honour {what}; use `auto`"))
}

fn solve_task(task: Task, settings: &Settings, observer: &mut dyn Observer) -> Result<Outcome, SolveError> {
    let Task { problem, stop, .. } = &task;
    let backend = match settings.method {
        Method::Paper if problem.capacity() == Capacity::Discrete => {
            return solve_paper(problem, stop, observer).map_err(|refusal| refusal_by_paper(refusal.rule));
        }
        // The published method for continuous capacity is the exact two-step one.
        Method::Auto | Method::Paper => {
            let mut search = SearchSettings::default();
            search.threads = settings.threads;
            search.start = task.start;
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
