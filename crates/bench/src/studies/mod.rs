//! The experiments: each is a list of jobs and a way to show their runs.

mod design;
mod extensions;
mod hard;
mod public;
mod real_plant;
mod shapes;
mod stress;
mod table1;

use std::collections::BTreeMap;

use conloc::generator::Size;
use conloc_report::study::Section;
use conloc_report::study::design::{RowRuns, SizeRuns};

use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Origin, Solver, Stage};
use crate::results::Results;
use crate::store::Store;
use crate::study::Study;
pub use shapes::{cases as shape_cases, check_picks};

pub fn jobs(study: Study, conditions: &Conditions) -> Vec<Job> {
    match study {
        Study::Design(size) => design::jobs(size, conditions),
        Study::Table1 => table1::jobs(conditions),
        Study::Public(_) => public::jobs(conditions),
        Study::Stress => stress::gap_jobs(conditions),
        Study::Hard => hard::jobs(conditions),
        Study::Threads => stress::thread_jobs(conditions),
        Study::Scenarios => extensions::scenario_jobs(conditions),
        Study::Anywhere => extensions::anywhere_jobs(conditions),
        Study::RealPlant => real_plant::jobs(conditions),
        Study::Shapes => shapes::jobs(conditions),
    }
}

/// HiGHS's runs are long, so it gets only the formulations that are likely to be its fastest in the study.
pub fn runs_by_default(study: Study, job: &Job) -> bool {
    let formulations: &[Solver] = match (study, &job.origin) {
        (Study::Design(Size::Small), _) => &[Solver::Highs, Solver::HighsSwitched, Solver::HighsSwitchedLinked],
        // Here HiGHS only runs into its limit, and one formulation shows that.
        (Study::Design(_) | Study::Scenarios, _) => &[Solver::HighsSwitched],
        (Study::Shapes, _) => &[Solver::HighsSwitchedLinked],
        // HiGHS would get a variable and a row for each of millions of pairs.
        (_, Origin::File(case)) if case.is_median_of_points() => &[],
        _ => return true,
    };
    job.solver.stage() != Stage::Highs || formulations.contains(&job.solver)
}

/// The conditions under which to show a study that was run as `asked`.
pub fn conditions_to_show(study: Study, asked: &Conditions, store: &Store) -> Conditions {
    let mut shown = asked.clone();
    shown.public.retain(|_| matches!(study, Study::Public(_)));
    shown.shapes.retain(|_| study == Study::Shapes);
    shown.replicates = match study {
        Study::Design(size) => asked.replicates.max(design::stored_replicates(size, asked, store)),
        // The other studies have no replicates, so the flag is no reason to change what is stored for them.
        _ => store.current(study).ok().flatten().map_or(1, |current| current.replicates),
    };
    shown
}

/// `None` if no run is stored under these conditions.
pub fn load(study: Study, conditions: Conditions, store: &Store) -> Result<Option<Results>> {
    let mut records = BTreeMap::new();
    for job in jobs(study, &conditions) {
        records.extend(store.load(study, &conditions, &job)?.map(|record| (job.name(), record)));
    }
    Ok((!records.is_empty()).then_some(Results { study, conditions, records }))
}

pub fn size_runs(results: &Results) -> Option<SizeRuns> {
    match results.study {
        Study::Design(size) => Some(design::size_runs(size, results)),
        _ => None,
    }
}

/// What shows a solver or the verifier to be wrong.
pub fn faults(results: &Results) -> Vec<String> {
    match results.study {
        Study::Design(size) => design::size_runs(size, results).rows.iter().flat_map(RowRuns::faults).collect(),
        Study::Shapes => shapes::faults(results),
        _ => Vec::new(),
    }
}

/// `None` for the design's sizes, which are reported together.
pub fn section(results: &Results) -> Result<Option<Section>> {
    Ok(Some(match results.study {
        Study::Design(_) => return Ok(None),
        Study::Table1 => table1::section(results)?,
        Study::Public(_) => public::section(results)?,
        Study::Stress => stress::gap_section(results)?,
        Study::Hard => hard::section(results)?,
        Study::Threads => stress::threads_section(results)?,
        Study::Scenarios => extensions::scenarios_section(results)?,
        Study::Anywhere => extensions::anywhere_section(results)?,
        Study::RealPlant => real_plant::section(results)?,
        Study::Shapes => shapes::section(results)?,
    }))
}
