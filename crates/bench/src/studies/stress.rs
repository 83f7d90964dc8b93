//! `auto` alone: on harder and larger instances than the design's, and on two threads.

use conloc::generator::{Family, Recipe};
use conloc_report::study::{Section, stress};

use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Solver};
use crate::results::Results;

/// A named plant for each number of options and size of capacity in the design.
pub fn four_cases(family: Family, departments: usize, sites: usize, conditions: &Conditions) -> Vec<(String, Recipe)> {
    let mut cases = Vec::new();
    for ratio in [Recipe::LARGE_CAPACITY, Recipe::SMALL_CAPACITY] {
        for options in [3, 6] {
            let mut recipe = Recipe::new(departments, sites);
            (recipe.family, recipe.options, recipe.capacity_ratio) = (family, options, ratio);
            recipe.seed = conditions.seed.wrapping_mul(1000).wrapping_add(cases.len() as u64);
            cases.push((format!("{}-d{departments}-s{sites}-o{options}-r{ratio}", family.as_str()), recipe));
        }
    }
    cases
}

fn job((name, recipe): (String, Recipe)) -> Job {
    Job::generated(name, &recipe, Solver::Auto)
}

pub fn gap_jobs(conditions: &Conditions) -> Vec<Job> {
    let shapes = [(Family::Euclidean, 80), (Family::Wall, 80), (Family::Study, 252)];
    shapes
        .into_iter()
        .flat_map(|(family, departments)| four_cases(family, departments, 200, conditions))
        .map(job)
        .collect()
}

pub fn gap_section(results: &Results) -> Result<Section> {
    let row = |job: Job| Some((job.case.clone(), results.run_of(&job)?));
    Ok(stress::gap_section(&Vec::from_iter(gap_jobs(&results.conditions).into_iter().filter_map(row)))?)
}

/// Large capacity only: with small capacity even these sizes are mostly proved at the root.
fn thread_pairs(conditions: &Conditions) -> impl Iterator<Item = [Job; 2]> {
    let shapes = [
        (Family::Study, 100),
        (Family::Study, 140),
        (Family::Study, 170),
        (Family::Euclidean, 110),
        (Family::Euclidean, 140),
    ];
    let cases = shapes
        .into_iter()
        .flat_map(|(family, departments)| four_cases(family, departments, 200, conditions).into_iter().take(2));
    cases.map(job).map(|job| [job.clone(), Job { threads: 2, case: format!("{}-threads2", job.case), ..job }])
}

pub fn thread_jobs(conditions: &Conditions) -> Vec<Job> {
    thread_pairs(conditions).flatten().collect()
}

pub fn threads_section(results: &Results) -> Result<Section> {
    let pair = |[one, two]: [Job; 2]| Some((one.case.clone(), [results.run_of(&one)?, results.run_of(&two)?]));
    Ok(stress::threads_section(&Vec::from_iter(thread_pairs(&results.conditions).filter_map(pair)))?)
}
