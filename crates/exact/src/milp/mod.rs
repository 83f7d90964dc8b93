//! P2, and step 1 of P1, on a general MILP solver.

mod attempts;
mod audit;
mod backend;
mod cuts;
pub(crate) mod export;
#[cfg(feature = "highs")]
mod highs;
mod job;
mod microlp;
mod narrowed;
pub(crate) mod program;
mod scaled;
pub(crate) mod settings;
mod tangents;
mod whole_flows;

use audit::{Audit, Evidence};
use conloc_engine::{Monitor, Prepared, Routing, Solution, obvious_infeasibility};
use conloc_model::{Observer, Outcome, Problem, Silent, StopRule};
use job::{Answer, Job};
use program::Program;
use settings::{Backend, MilpError, MilpSettings};

/// Solves the problem as a MILP. The plan has not been through the instance's checker.
///
/// A short run of [`solve_search`](crate::solve_search) comes first, outside the time limit and the outcome's
/// `seconds`. What it contradicts reaches neither the observer nor the outcome. The plan is always the back end's own,
/// and an outcome without a proof has a `stop_reason`.
pub fn solve_milp(
    problem: &Problem,
    settings: MilpSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
) -> Result<Outcome, MilpError> {
    if settings.backend == Backend::Highs && !cfg!(feature = "highs") {
        return Err(MilpError::HighsNotBuilt);
    }
    let evidence = Evidence::gather(problem, stop);
    let mut monitor = Monitor::start(stop, observer);
    let prepared = Prepared::new(problem);
    if let Some(cause) = obvious_infeasibility(&prepared, &monitor.clock) {
        return Ok(monitor.finish_infeasible(cause));
    }
    let lowest = prepared.lowest_levels();
    let unavoidable = prepared.base_cost + prepared.building_cost(&lowest);
    if prepared.amounts.is_empty() {
        monitor.offer_bound(unavoidable);
        return Ok(monitor.finish(Some(Solution::capture(&Routing::new(&prepared), &lowest).into_plan(&prepared))));
    }
    let mut audit = Audit::new(monitor, stop, evidence, unavoidable);
    audit.costs_are_understated = problem.operation().has_queues();
    Ok(attempts::solve(&prepared, settings, stop.effective_gap(), audit))
}

/// The optimum of the LP relaxation as the back end states it, or `None` if it is infeasible.
pub fn solve_relaxation(problem: &Problem, settings: MilpSettings) -> Result<Option<f64>, MilpError> {
    let stop = StopRule::default().with_time_limit(std::time::Duration::MAX);
    let program = Program::new(problem, settings.formulation);
    let cost_scale = scaled::plain_cost_scale(&program, attempts::least_cost(&Prepared::new(problem)));
    let job = Job { program: &program, cost_scale, integral: false, gap: 0.0, settings };
    let mut observer = Silent;
    let mut audit = Audit::new(Monitor::start(&stop, &mut observer), &stop, Evidence::NONE, 0.0);
    Ok(match backend::run(&job, &mut audit)? {
        Answer::Infeasible => None,
        Answer::Ended { bound, .. } => Some(bound),
    })
}
