//! `auto` alone on a real plant's features: queues, unsplit flows, and depots on the globe.

use conloc::generator::Family;
use conloc_report::study::{Section, real_plant};

use super::stress::four_cases;
use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Origin, Solver};
use crate::results::Results;

const PLANT_SECONDS: f64 = 10.0;
const DEPOT_SECONDS: f64 = 30.0;

/// The depots come first, so that memory left over from other runs is not counted as theirs.
pub fn jobs(conditions: &Conditions) -> Vec<Job> {
    let job = |case, origin, seconds| Job { most_seconds: seconds, ..Job::new(case, origin, Solver::Auto) };
    let (customers, depots) = (5000, 500);
    let network = Origin::Depots { customers, depots, seed: conditions.seed };
    let mut jobs = vec![job(format!("depots-c{customers}-s{depots}"), network, DEPOT_SECONDS)];
    let families = [Family::Study, Family::Euclidean, Family::Wall];
    let plants: Vec<_> = families.into_iter().flat_map(|family| four_cases(family, 80, 200, conditions)).collect();
    for (name, recipe) in &plants {
        jobs.push(job(format!("queues-{name}"), Origin::WithQueues(recipe.clone()), PLANT_SECONDS));
    }
    for (name, recipe) in &plants {
        jobs.push(job(format!("unsplit-{name}"), Origin::Unsplit(recipe.clone()), PLANT_SECONDS));
    }
    jobs
}

pub fn section(results: &Results) -> Result<Section> {
    let row = |job: Job| Some((job.case.clone(), results.run_of(&job)?));
    Ok(real_plant::section(&Vec::from_iter(jobs(&results.conditions).into_iter().filter_map(row)))?)
}
