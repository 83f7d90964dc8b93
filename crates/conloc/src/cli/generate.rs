//! `conloc generate`.

use std::path::PathBuf;

use crate::formats::{instance_to_json, write_atomically};
use crate::generator::{Family, Recipe};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::ending::{Exit, Failure, print};

#[derive(clap::Args)]
pub struct Arguments {
    /// The kind of plant
    #[arg(long, default_value = "study", value_parser = family())]
    family: Family,
    /// Each pair of departments gets one flow
    #[arg(long, value_name = "N", default_value_t = 10)]
    departments: usize,
    /// Candidate sites [default: 1.5 per department]
    #[arg(long, value_name = "N")]
    sites: Option<usize>,
    /// Sizes per site
    #[arg(long, value_name = "N", default_value_t = 3)]
    options: usize,
    /// A site's largest size, in multiples of total flow / sites: 8 is the study's "large", 4 its "small"
    #[arg(long, value_name = "R", default_value_t = Recipe::LARGE_CAPACITY)]
    capacity_ratio: f64,
    /// Offer the first site's sizes anywhere, in place of the sites
    #[arg(long)]
    anywhere: bool,
    /// The same seed gives the same instance on every platform
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Write the instance here instead of to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

fn family() -> impl TypedValueParser<Value = Family> {
    let named = |name: String| Family::ALL.into_iter().find(|family| family.as_str() == name).unwrap_or_default();
    PossibleValuesParser::new(Family::ALL.map(Family::as_str)).map(named)
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let mut recipe =
        Recipe::new(arguments.departments, arguments.sites.unwrap_or(arguments.departments.saturating_mul(3) / 2));
    recipe.family = arguments.family;
    recipe.options = arguments.options;
    recipe.capacity_ratio = arguments.capacity_ratio;
    recipe.seed = arguments.seed;
    recipe.anywhere = arguments.anywhere;
    let json = instance_to_json(&recipe.generate().map_err(|error| Failure::bad_input(error.cause))?);
    match &arguments.out {
        Some(path) => write_atomically(path, json)?,
        None => print(&json)?,
    }
    Ok(Exit::Success)
}
