//! A folder of public benchmark files, listed in its `optima.csv`.

use conloc_report::study::Section;
use conloc_report::study::public::{self, PublicRow};

use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Origin, Solver, USUAL_GAP};
use crate::public_case::{Kind, Proved, PublicCase};
use crate::results::Results;

/// A graph's costs are whole numbers, and the usual gap can be more than one of them. Sets of points are too large for that.
fn gap(case: &PublicCase) -> f64 {
    if case.problem == Kind::PMedian && !case.is_median_of_points() { 0.0 } else { USUAL_GAP }
}

/// Each site has one size, so the switched formulations would repeat the other two.
fn case_jobs(case: &PublicCase) -> impl Iterator<Item = Job> {
    let solvers: &[_] = if case.problem.has_capacities() {
        &[Solver::Highs, Solver::HighsLinked, Solver::Auto]
    } else {
        &[Solver::HighsLinked, Solver::Auto]
    };
    solvers
        .iter()
        .map(move |&solver| Job { gap: gap(case), ..Job::new(case.name(), Origin::File(case.clone()), solver) })
}

pub fn jobs(conditions: &Conditions) -> Vec<Job> {
    conditions.public.iter().flat_map(case_jobs).collect()
}

pub fn section(results: &Results) -> Result<Section> {
    let row = |case: &PublicCase| PublicRow {
        file: case.file.clone(),
        problem: case.problem(),
        optimum: case.optimum,
        imprecision: case.imprecision(),
        gap: gap(case),
        proved: case.proved != Some(Proved::No),
        race: results.race(&case.name()),
        max_sites: case.max_sites,
        published_seconds: case.published_seconds,
    };
    let rows: Vec<_> = results.conditions.public.iter().map(row).collect();
    Ok(public::section(results.study.name(), &rows, results.conditions.time_limit)?)
}
