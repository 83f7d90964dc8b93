//! `conloc check`.

use std::path::PathBuf;

use conloc::explain_violation;
use conloc::formats::PlanFile;

use super::input::InputArguments;
use super::{Exit, Failure, print};

const MAX_LISTED: usize = 20;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, override_usage = "conloc check [OPTIONS] [INPUT] <PLAN>")]
pub struct Arguments {
    /// The instance, in any form that `solve` reads and with the same flags; then the plan, as JSON
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    instance: InputArguments,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let (input, path) = arguments.instance.input_and_file(&arguments.files)?;
    let file = PlanFile::read(path)?;
    let instance = arguments.instance.load(input, file.capacity())?.instance;
    let invalid = |causes: String| Failure::other(format!("{} is not a valid plan:\n  {causes}", path.display()));
    let plan = file.resolve(&instance).map_err(invalid)?;
    if let Err(violations) = instance.check(&plan) {
        let instance = instance.placed(&plan.sites).unwrap_or(std::borrow::Cow::Borrowed(&instance));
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
