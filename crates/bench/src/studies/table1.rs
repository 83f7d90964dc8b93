//! Table 1: two plants, each with 3, 5 and 9 nested options and with continuous capacity.

use conloc::Capacity;
use conloc::generator::{Family, Recipe};
use conloc_report::study::{Section, nested};

use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Origin, Solver};
use crate::results::Results;

/// Departments and sites.
const DATA_SETS: [(usize, usize); 2] = [(15, 20), (20, 30)];

fn data_set_jobs((departments, sites): (usize, usize), conditions: &Conditions) -> [Job; 4] {
    [("o3", 3), ("o5", 5), ("o9", 9), ("continuous", 1)].map(|(label, options)| {
        let mut recipe = Recipe::new(departments, sites);
        recipe.family = Family::Nested;
        recipe.options = options;
        recipe.seed = conditions.seed;
        let capacity = if options == 1 { Capacity::Continuous } else { Capacity::Discrete };
        // Neighbouring optima can differ by less than the usual gap.
        Job {
            gap: 0.0,
            ..Job::new(format!("d{departments}-{label}"), Origin::Generated(recipe, capacity), Solver::Auto)
        }
    })
}

pub fn jobs(conditions: &Conditions) -> Vec<Job> {
    DATA_SETS.into_iter().flat_map(|shape| data_set_jobs(shape, conditions)).collect()
}

pub fn section(results: &Results) -> Result<Section> {
    let runs = |shape| data_set_jobs(shape, &results.conditions).map(|job| results.run_of(&job));
    Ok(nested::section(&DATA_SETS.map(runs))?)
}
