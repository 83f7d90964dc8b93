//! The broad study: `auto` on every shape of problem, and HiGHS where it can run.

use conloc_report::study::Section;
use conloc_report::study::shapes::{self as report, ShapeRow};

use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Origin, Solver};
use crate::results::Results;
use crate::shapes::{self, Case, Shape};

const SECONDS: f64 = 10.0;
/// The most flows on which HiGHS runs. A covering problem's model is sparse, since most pairs are barred.
const HIGHS_FLOWS: usize = 100;
const HIGHS_COVERING_FLOWS: usize = 600;

/// Refuses a pick that would run nothing.
pub fn check_picks(picks: &[String]) -> Result<()> {
    let Some(unknown) = picks.iter().find(|pick| !shapes::all(0).iter().any(|case| is_picked(case, pick))) else {
        return Ok(());
    };
    let classes = Shape::ALL.map(Shape::name).join(", ");
    Err(format!(
        "--only: the study of shapes has no {unknown:?}. Give a ground (plant, map), a class ({classes}), a size such \
         as f600, or a name such as map-cover or map-cover-f600"
    )
    .into())
}

fn is_picked(case: &Case, pick: &str) -> bool {
    let (ground, class) = (case.ground.name(), case.class());
    [ground, class, &format!("f{}", case.flows()), &format!("{ground}-{class}"), &case.name()].contains(&pick)
}

pub fn cases(conditions: &Conditions) -> impl Iterator<Item = Case> {
    let picks = &conditions.shapes;
    shapes::all(conditions.seed)
        .into_iter()
        .filter(move |case| picks.is_empty() || picks.iter().any(|pick| is_picked(case, pick)))
}

pub fn jobs(conditions: &Conditions) -> Vec<Job> {
    let case_jobs = |case: Case| {
        let most_flows = if case.shape.is_covering() { HIGHS_COVERING_FLOWS } else { HIGHS_FLOWS };
        let solvers =
            Solver::RACING.into_iter().filter(move |&solver| solver == Solver::Auto || case.flows() <= most_flows);
        solvers.map(move |solver| Job { most_seconds: SECONDS, ..Job::new(case.name(), Origin::Shape(case), solver) })
    };
    cases(conditions).flat_map(case_jobs).collect()
}

fn rows(results: &Results) -> Vec<ShapeRow> {
    let row =
        |case: Case| ShapeRow::new(case.name(), case.class(), case.flows(), case.sites(), results.race(&case.name()));
    cases(&results.conditions).map(row).collect()
}

pub fn faults(results: &Results) -> Vec<String> {
    rows(results).iter().filter_map(ShapeRow::fault).collect()
}

pub fn section(results: &Results) -> Result<Section> {
    Ok(report::section(&rows(results), results.conditions.time_limit.min(SECONDS))?)
}

#[cfg(test)]
mod tests {
    use conloc::{Instance, Settings};
    use sha2::{Digest, Sha256};

    use super::*;

    fn small(seed: u64) -> impl Iterator<Item = Case> {
        shapes::all(seed).into_iter().filter(|case| case.flows() <= 100)
    }

    #[test]
    fn every_small_instance_is_valid_and_has_a_plan() {
        let mut settings = Settings::default();
        settings.stop = settings.stop.with_gap(0.5);
        for (seed, case) in (1..=3).flat_map(|seed| small(seed).map(move |case| (seed, case))) {
            let instance = Instance::new(case.layout()).unwrap();
            let size = (instance.problem().amounts().len(), instance.problem().sites().len());
            assert_eq!(size, (case.flows(), case.sites()), "{}, seed {seed}", case.name());
            assert!(conloc::solve(&instance, &settings).unwrap().cost().is_some(), "{}, seed {seed}", case.name());
        }
    }

    /// Stored runs are known by name and seed alone, so other instances would be mixed in with them.
    #[test]
    fn a_seed_always_draws_the_same_instances() {
        let checksum = |seed| {
            let json: String = small(seed).map(|case| conloc::formats::instance_to_json(&case.layout())).collect();
            format!("{:.8x}", Sha256::digest(json))
        };
        assert_eq!(checksum(1), "b82e8fa5");
        assert_ne!(checksum(2), checksum(1));
    }
}
