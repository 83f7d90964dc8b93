//! `conloc check`.

use std::path::PathBuf;

use conloc::formats::PlanFile;
use conloc::report::explain_violation;

use super::input::InputArguments;
use super::{Exit, Failure, print};

const MAX_LISTED: usize = 20;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The instance, in any form that `solve` reads
    input: PathBuf,
    /// The plan, as JSON
    plan: PathBuf,
    #[command(flatten)]
    instance: InputArguments,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let file = PlanFile::read(&arguments.plan)?;
    let instance = arguments.instance.load(&arguments.input, file.capacity())?;
    let invalid =
        |causes: String| Failure::other(format!("{} is not a valid plan:\n  {causes}", arguments.plan.display()));
    let plan = file.resolve(&instance).map_err(invalid)?;
    if let Err(violations) = conloc::check(instance.problem(), &plan) {
        let mut lines: Vec<_> =
            violations.iter().take(MAX_LISTED).map(|found| explain_violation(&instance, found)).collect();
        if violations.len() > MAX_LISTED {
            lines.push(format!("and {} more", violations.len() - MAX_LISTED));
        }
        return Err(invalid(lines.join("\n  ")));
    }
    print(&format!("The plan is valid and costs {}.\n", plan.cost))?;
    Ok(Exit::Success)
}
