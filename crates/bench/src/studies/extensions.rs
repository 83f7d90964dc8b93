//! Uncertain flows, and connections placed anywhere.

use conloc::generator::{Family, Recipe};
use conloc_report::study::Section;
use conloc_report::study::extensions::{self, PlacementRow};

use super::stress::four_cases;
use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Origin, Solver};
use crate::results::Results;

const RACE_SCENARIOS: usize = 20;
const SCENARIO_COUNTS: [usize; 6] = [5, 10, 20, 40, 80, 160];
const SCENARIO_GAP: f64 = 0.005;

fn varied((name, recipe): &(String, Recipe), scenarios: usize, solver: Solver) -> Job {
    Job {
        gap: SCENARIO_GAP,
        ..Job::new(format!("{name}-x{scenarios}"), Origin::Varied(recipe.clone(), scenarios), solver)
    }
}

fn plants(conditions: &Conditions) -> Vec<(String, Recipe)> {
    four_cases(Family::Study, 30, 45, conditions)
}

fn scaling_jobs(conditions: &Conditions) -> [Job; 6] {
    let plant = ("scaling".to_owned(), plants(conditions).swap_remove(0).1);
    SCENARIO_COUNTS.map(|count| varied(&plant, count, Solver::Auto))
}

/// The scaling runs come first, so that memory left over from HiGHS is not counted as theirs.
pub fn scenario_jobs(conditions: &Conditions) -> Vec<Job> {
    let races = plants(conditions)
        .into_iter()
        .flat_map(|plant| Solver::RACING.map(|solver| varied(&plant, RACE_SCENARIOS, solver)));
    scaling_jobs(conditions).into_iter().chain(races).collect()
}

pub fn scenarios_section(results: &Results) -> Result<Section> {
    let race =
        |plant: &(String, Recipe)| (plant.0.clone(), results.race(&varied(plant, RACE_SCENARIOS, Solver::Auto).case));
    let races: Vec<_> = plants(&results.conditions).iter().map(race).collect();
    let scaling = SCENARIO_COUNTS.into_iter().zip(scaling_jobs(&results.conditions));
    let scaling: Vec<_> = scaling.filter_map(|(count, job)| Some((count, results.run_of(&job)?))).collect();
    Ok(extensions::scenarios_section(&races, &scaling)?)
}

/// Metric, departments, and the jobs for free placement and for the grid.
fn placements(conditions: &Conditions) -> Vec<(&'static str, usize, [Job; 2])> {
    let mut cases = Vec::new();
    for (metric, family) in [("rectilinear", Family::Study), ("Euclidean", Family::Euclidean)] {
        for departments in [6, 10, 15, 20, 30] {
            let mut recipe = Recipe::new(departments, departments * 3 / 2);
            (recipe.family, recipe.anywhere, recipe.seed) = (family, true, conditions.seed);
            let case = format!("{}-d{departments}", family.as_str());
            let on_grid = Job::new(format!("{case}-grid"), Origin::OnGrid(recipe.clone()), Solver::Auto);
            cases.push((metric, departments, [Job::generated(case, &recipe, Solver::Auto), on_grid]));
        }
    }
    cases
}

pub fn anywhere_jobs(conditions: &Conditions) -> Vec<Job> {
    placements(conditions).into_iter().flat_map(|case| case.2).collect()
}

pub fn anywhere_section(results: &Results) -> Result<Section> {
    let row = |(metric, departments, [free, on_grid]): (_, _, [Job; 2])| {
        Some(PlacementRow { metric, departments, free: results.run_of(&free)?, on_grid: results.run_of(&on_grid)? })
    };
    Ok(extensions::anywhere_section(&Vec::from_iter(placements(&results.conditions).into_iter().filter_map(row)))?)
}
