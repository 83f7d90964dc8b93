//! P2, and step 1 of P1, on a general MILP solver.

pub(crate) mod export;
#[cfg(feature = "highs")]
mod highs;
mod microlp;
pub(crate) mod program;
mod scaled;

use conloc_heuristic::internal::{Clock, Level, Monitor, Prepared, Routed, Routing, Solution, obvious_infeasibility};
use conloc_model::{Infeasibility, Observer, Outcome, Problem, Silent, StopRule};
use program::{Column, Program, Sense};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Needs the `highs` feature.
    Highs,
    Microlp,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Formulation {
    /// (5)-(9), as published.
    #[default]
    Published,
    /// With x <= y for every flow and site: larger, and much tighter.
    Linked,
}

#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct MilpSettings {
    pub backend: Backend,
    /// Default [`Formulation::Published`].
    pub formulation: Formulation,
    /// Default 1. microlp always uses one.
    pub threads: usize,
}

impl MilpSettings {
    pub fn new(backend: Backend, formulation: Formulation) -> Self {
        Self { backend, formulation, threads: 1 }
    }
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MilpError {
    #[error("this build has no HiGHS; build with the `highs` feature or choose another method")]
    HighsNotBuilt,
    #[error("the MILP solver failed: {0}")]
    Solver(String),
}

/// What a back end is asked to do.
struct Job<'a> {
    program: &'a Program,
    /// A rough size of the optimum, for scaling.
    magnitude: f64,
    integral: bool,
    gap: f64,
    settings: MilpSettings,
}

/// What a back end found, in the program's own units.
enum Answer {
    Infeasible,
    Ended { values: Option<Vec<f64>>, bound: f64 },
}

fn run(job: &Job, monitor: &mut Monitor) -> Result<Answer, MilpError> {
    match job.settings.backend {
        #[cfg(feature = "highs")]
        Backend::Highs => highs::run(job, monitor),
        #[cfg(not(feature = "highs"))]
        Backend::Highs => Err(MilpError::HighsNotBuilt),
        Backend::Microlp => microlp::run(job, monitor),
    }
}

/// Solves the problem as a MILP. The plan has not been through the checker.
pub fn solve_milp(
    problem: &Problem,
    settings: MilpSettings,
    stop: &StopRule,
    observer: &mut dyn Observer,
) -> Result<Outcome, MilpError> {
    if settings.backend == Backend::Highs && !cfg!(feature = "highs") {
        return Err(MilpError::HighsNotBuilt);
    }
    let mut monitor = Monitor::start(stop, observer);
    let prepared = Prepared::new(problem);
    if let Some(cause) = obvious_infeasibility(&prepared, &monitor.clock) {
        return Ok(monitor.finish_infeasible(cause));
    }
    let mut routing = Routing::new(&prepared);
    let unavoidable = prepared.base_cost + prepared.building_cost(&prepared.lowest_levels());
    monitor.offer_bound(unavoidable);
    if prepared.amounts.is_empty() {
        return Ok(monitor.finish(Some(Solution::capture(&routing, &prepared.lowest_levels()).into_plan(&prepared))));
    }
    let mut program = Program::new(problem, settings.formulation);
    // A hair less than asked, so that rounding when routing again cannot lose the proof.
    let gap = monitor.gap_target() - StopRule::ROUNDING_GAP;
    while !monitor.clock.expired() {
        let job = Job { program: &program, magnitude: magnitude(&prepared), integral: true, gap, settings };
        let Answer::Ended { values, bound } = run(&job, &mut monitor)? else {
            return Ok(monitor.finish_infeasible(Infeasibility::Exhausted));
        };
        monitor.offer_bound(bound);
        let Some(values) = values else { break };
        // Tolerances let traces of flow through closed sites, so only y is kept and x is redone.
        let mut levels = rounded_levels(&prepared, &program, &values);
        let routed = routing.solve(&levels, f64::INFINITY, &Clock::unlimited());
        if routed == Routed::Stuck {
            require_more_capacity(&mut program, &routing, &levels);
            continue;
        }
        routing.shrink(&mut levels);
        if prepared.obeys_rules(&levels) {
            return Ok(monitor.finish(Some(Solution::capture(&routing, &levels).into_plan(&prepared))));
        }
        exclude_choice(&mut program, &values);
    }
    Ok(monitor.finish(None))
}

/// The optimum of the LP relaxation, or `None` if it is infeasible.
pub fn solve_relaxation(problem: &Problem, settings: MilpSettings) -> Result<Option<f64>, MilpError> {
    let stop = StopRule::default().with_time_limit(std::time::Duration::MAX);
    let program = Program::new(problem, settings.formulation);
    let job =
        Job { program: &program, magnitude: magnitude(&Prepared::new(problem)), integral: false, gap: 0.0, settings };
    Ok(match run(&job, &mut Monitor::start(&stop, &mut Silent))? {
        Answer::Infeasible => None,
        Answer::Ended { bound, .. } => Some(bound),
    })
}

/// The base cost plus the cheapest site: no optimum is smaller.
fn magnitude(prepared: &Prepared) -> f64 {
    let cheapest_site = prepared.menus.iter().filter_map(|menu| menu.cost.get(1)).copied().min_by(f64::total_cmp);
    prepared.base_cost + cheapest_site.unwrap_or(0.0)
}

fn rounded_levels(prepared: &Prepared, program: &Program, values: &[f64]) -> Vec<Level> {
    let mut levels = prepared.lowest_levels();
    for (column, &value) in program.columns.iter().zip(values) {
        if let (&Column::Build { site, capacity, .. }, true) = (column, value > 0.5) {
            levels[site] = prepared.menus[site].fitting(capacity);
        }
    }
    levels
}

/// The solver's choice fits only within its tolerances. Any plan enlarges a site that the stuck flows reach.
fn require_more_capacity(program: &mut Program, routing: &Routing, levels: &[Level]) {
    let enlarges = |column: &Column| match *column {
        Column::Build { site, capacity, .. } => {
            capacity > routing.prepared.menus[site].capacity[levels[site] as usize] && routing.helps_stuck_flows(site)
        }
        Column::Share { .. } => false,
    };
    let terms =
        program.columns.iter().enumerate().filter(|(_, column)| enlarges(column)).map(|(index, _)| (index, -1.0));
    program.add_row("more_capacity".into(), terms.collect(), Sense::AtMost, -1.0);
}

/// The solver's choice meets the budget only within its tolerances.
fn exclude_choice(program: &mut Program, values: &[f64]) {
    let chosen = |&index: &usize| matches!(program.columns[index], Column::Build { .. }) && values[index] > 0.5;
    let terms: Vec<_> = (0..program.columns.len()).filter(chosen).map(|index| (index, 1.0)).collect();
    let limit = terms.len() as f64 - 1.0;
    program.add_row("within_budget".into(), terms, Sense::AtMost, limit);
}
