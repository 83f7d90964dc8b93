//! A folder of public benchmark files, listed in its `optima.csv`.

use conloc::Capacity;
use conloc_report::study::Section;
use conloc_report::study::public::{self, PublicRow};

use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Origin, Solver};
use crate::public_case::{Kind, PublicCase};
use crate::results::Results;

fn case_jobs(case: &PublicCase) -> impl Iterator<Item = Job> {
    let (capacity, solvers): (_, &[_]) = match case.problem {
        Kind::Capacitated => (Capacity::Discrete, &Solver::EXACT),
        Kind::Uncapacitated => (Capacity::Continuous, &[Solver::HighsLinked, Solver::Auto]),
    };
    let origin = Origin::File { path: case.path.clone(), site_capacity: case.site_capacity, capacity };
    solvers.iter().map(move |&solver| Job::new(case.name(), origin.clone(), solver))
}

pub fn jobs(conditions: &Conditions) -> Vec<Job> {
    conditions.public.iter().flat_map(case_jobs).collect()
}

pub fn section(results: &Results) -> Result<Section> {
    let row = |case: &PublicCase| PublicRow {
        file: case.file.clone(),
        problem: case.problem(),
        optimum: case.optimum,
        race: results.race(&case.name()),
    };
    let rows: Vec<_> = results.conditions.public.iter().map(row).collect();
    Ok(public::section(&rows, results.conditions.time_limit)?)
}
