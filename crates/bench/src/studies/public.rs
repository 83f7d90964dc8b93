//! A folder of public benchmark files, listed in its `optima.csv`.

use conloc_report::study::Section;
use conloc_report::study::public::{self, PublicRow};

use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Origin, Solver};
use crate::public_case::{Proved, PublicCase};
use crate::results::Results;

fn case_jobs(case: &PublicCase) -> impl Iterator<Item = Job> {
    let solvers: &[_] =
        if case.problem.has_capacities() { &Solver::EXACT } else { &[Solver::HighsLinked, Solver::Auto] };
    solvers.iter().map(move |&solver| Job::new(case.name(), Origin::File(case.clone()), solver))
}

pub fn jobs(conditions: &Conditions) -> Vec<Job> {
    conditions.public.iter().flat_map(case_jobs).collect()
}

pub fn section(results: &Results) -> Result<Section> {
    let row = |case: &PublicCase| PublicRow {
        file: case.file.clone(),
        problem: case.problem(),
        optimum: case.optimum,
        proved: case.proved != Some(Proved::No),
        race: results.race(&case.name()),
    };
    let rows: Vec<_> = results.conditions.public.iter().map(row).collect();
    Ok(public::section(&rows, results.conditions.time_limit)?)
}
