//! `auto` alone: on harder and larger instances than the design's, and on two threads.

use conloc::generator::{Family, Recipe};
use conloc_report::study::{Section, stress};

use super::Results;
use crate::Result;
use crate::job::{Conditions, Job, Solver};

/// One job for each number of options and size of capacity in the design.
fn four_cases(family: Family, departments: usize, sites: usize, conditions: &Conditions) -> Vec<Job> {
    let mut jobs = Vec::new();
    for ratio in [Recipe::LARGE_CAPACITY, Recipe::SMALL_CAPACITY] {
        for options in [3, 6] {
            let mut recipe = Recipe::new(departments, sites);
            (recipe.family, recipe.options, recipe.capacity_ratio) = (family, options, ratio);
            recipe.seed = conditions.seed.wrapping_mul(1000).wrapping_add(jobs.len() as u64);
            let case = format!("{}-d{departments}-s{sites}-o{options}-r{ratio}", family.as_str());
            jobs.push(Job::generated(case, &recipe, Solver::Auto));
        }
    }
    jobs
}

pub fn gap_jobs(conditions: &Conditions) -> Vec<Job> {
    let shapes = [(Family::Euclidean, 80), (Family::Wall, 80), (Family::Study, 252)];
    shapes.into_iter().flat_map(|(family, departments)| four_cases(family, departments, 200, conditions)).collect()
}

pub fn gap_section(results: &Results) -> Result<Section> {
    let row = |job: Job| Some((job.case.clone(), results.run(&job.case, job.solver)?.clone()));
    Ok(stress::gap_section(&Vec::from_iter(gap_jobs(&results.conditions).into_iter().filter_map(row)))?)
}

fn thread_pairs(conditions: &Conditions) -> impl Iterator<Item = [Job; 2]> {
    let cases = [100, 120].into_iter().flat_map(|departments| four_cases(Family::Study, departments, 200, conditions));
    cases.map(|job| [job.clone(), Job { threads: 2, case: format!("{}-threads2", job.case), ..job }])
}

pub fn thread_jobs(conditions: &Conditions) -> Vec<Job> {
    thread_pairs(conditions).flatten().collect()
}

pub fn threads_section(results: &Results) -> Result<Section> {
    let run = |job: &Job| results.run(&job.case, job.solver).cloned();
    let pair = |[one, two]: [Job; 2]| Some((one.case.clone(), [run(&one)?, run(&two)?]));
    Ok(stress::threads_section(&Vec::from_iter(thread_pairs(&results.conditions).filter_map(pair)))?)
}
