//! `auto` alone: on budgets with next to no room, and on 500 departments against 252.

use conloc::StopRule;
use conloc::generator::{Family, Recipe};
use conloc_report::study::Section;
use conloc_report::study::hard::{self, BudgetRow, GrowthRow};

use super::stress::four_cases;
use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Origin, Solver};
use crate::results::Results;

const SITES: usize = 200;
/// A tight budget's share above the least one.
const ROOM: f64 = 0.002;
const BUDGET_GAP: f64 = 0.0025;
const BUDGET_SECONDS: f64 = 10.0;
const GROWTH_GAP: f64 = 0.002;

/// Of the four cases, the two that differ in both factors.
fn two_cases(family: Family, departments: usize, conditions: &Conditions) -> impl Iterator<Item = (String, Recipe)> {
    four_cases(family, departments, SITES, conditions).into_iter().step_by(3)
}

/// Each plant's name, and its jobs with the least budget and with a tight one.
fn budget_pairs(conditions: &Conditions) -> Vec<(String, [Job; 2])> {
    let pair = |(name, recipe): (String, Recipe)| {
        let job = |label: &str, room, gap| {
            let origin = Origin::Budgeted { recipe: recipe.clone(), room };
            Job { gap, most_seconds: BUDGET_SECONDS, ..Job::new(format!("{label}-{name}"), origin, Solver::Auto) }
        };
        let jobs = [job("least", 0.0, StopRule::ANY_PLAN), job("tight", ROOM, BUDGET_GAP)];
        (name, jobs)
    };
    let families = [Family::Study, Family::Euclidean, Family::Wall];
    families.into_iter().flat_map(|family| two_cases(family, 80, conditions)).map(pair).collect()
}

/// Each case's name, and its jobs with 252 departments and with 500.
fn growth_pairs(conditions: &Conditions) -> Vec<(String, [Job; 2])> {
    let job = |(name, recipe): (String, Recipe)| Job { gap: GROWTH_GAP, ..Job::generated(name, &recipe, Solver::Auto) };
    let pair = |(smaller, larger): ((String, Recipe), _)| {
        (format!("study-o{}-r{}", smaller.1.options, smaller.1.capacity_ratio), [job(smaller), job(larger)])
    };
    two_cases(Family::Study, 252, conditions).zip(two_cases(Family::Study, 500, conditions)).map(pair).collect()
}

pub fn jobs(conditions: &Conditions) -> Vec<Job> {
    budget_pairs(conditions).into_iter().chain(growth_pairs(conditions)).flat_map(|(_, jobs)| jobs).collect()
}

pub fn section(results: &Results) -> Result<Section> {
    let budgets = budget_pairs(&results.conditions).into_iter().map(|(instance, [least, tight])| BudgetRow {
        instance,
        least: results.run_of(&least),
        tight: results.run_of(&tight),
    });
    let growth = growth_pairs(&results.conditions).into_iter().map(|(instance, [smaller, larger])| GrowthRow {
        instance,
        smaller: results.run_of(&smaller),
        larger: results.run_of(&larger),
    });
    Ok(hard::section(&Vec::from_iter(budgets), &Vec::from_iter(growth))?)
}
