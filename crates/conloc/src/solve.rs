//! The one entry point of every method. No plan leaves it unchecked.

use conloc_exact::{Backend, MilpSettings, SearchSettings, solve_milp, solve_search};
use conloc_heuristic::solve_paper;
use conloc_model::{Capacity, Instance, Observer, Outcome, Problem, Silent, check};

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
    let outcome = run_method(instance.problem(), settings, observer)?;
    if let Some(plan) = &outcome.plan {
        check(instance.problem(), plan).map_err(SolveError::PlanRejected)?;
    }
    Ok(outcome)
}

fn run_method(problem: &Problem, settings: &Settings, observer: &mut dyn Observer) -> Result<Outcome, SolveError> {
    let (backend, formulation) = match settings.method {
        Method::Paper if problem.capacity() == Capacity::Discrete => {
            return solve_paper(problem, &settings.stop, observer).map_err(|refusal| {
                SolveError::Unsupported(format!("the method `paper` cannot honour {}; use `auto`", refusal.rule))
            });
        }
        // The published method for continuous capacity is the exact two-step one.
        Method::Auto | Method::Paper => {
            let mut search = SearchSettings::default();
            search.threads = settings.threads;
            return Ok(solve_search(problem, search, &settings.stop, observer));
        }
        Method::Highs => (Backend::Highs, settings.formulation),
        Method::Microlp => (Backend::Microlp, settings.formulation),
    };
    let mut milp = MilpSettings::new(backend, formulation);
    milp.threads = settings.threads;
    Ok(solve_milp(problem, milp, &settings.stop, observer)?)
}
