//! `conloc check`.

use std::path::PathBuf;

use crate::explain_violation;
use crate::formats::{InputError, PlanFile};

use super::ending::{Exit, Failure, print};
use super::input::{InputArguments, Loaded};

const MAX_LISTED: usize = 20;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, override_usage = "conloc check [OPTIONS] [INPUT] <PLAN>")]
pub struct Arguments {
    /// The instance, in any form that `solve` reads; then the plan, as JSON. The plan's own settings apply, unless flags say otherwise
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    instance: InputArguments,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let (input, path) = arguments.instance.input_and_file(&arguments.files)?;
    let file = PlanFile::read(path)?;
    let recorded = file.settings().map_err(|cause| InputError::new(path, "settings", cause))?;
    let Loaded { instance, options, .. } = arguments.instance.load(input, &recorded)?;
    let settings = if options.settings.is_empty() {
        String::new()
    } else {
        format!("Checked with {}", options.settings).replace(char::is_control, " ") + "\n"
    };
    let invalid = |causes: String| {
        Failure::other(format!("{} is not a valid plan:\n  {causes}\n{settings}", path.display()).trim_end())
    };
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
    print(&format!("The plan is valid and costs {}.\n{settings}", plan.cost))?;
    Ok(Exit::Success)
}
