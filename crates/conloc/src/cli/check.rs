//! `conloc check`.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use crate::formats::{InputError, PlanFile};
use crate::{Instance, ProofError, explain_violation, relative_gap, verify_proof};

use super::ending::{Exit, Failure, print};
use super::input::{InputArguments, Loaded};

const MAX_LISTED: usize = 20;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, override_usage = "conloc check [OPTIONS] [INPUT] <PLAN>")]
pub struct Arguments {
    /// The instance, in any form that `solve` reads; then the plan, as JSON. The plan's own settings apply, unless flags say otherwise
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Also verify the plan's lower bound, with the file that `solve --proof` wrote
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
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
    if let Some(proof) = &arguments.proof {
        check_bound(&instance, proof, plan.cost, file.lower_bound())?;
    }
    Ok(Exit::Success)
}

fn check_bound(instance: &Instance, proof: &Path, cost: f64, claimed: Option<f64>) -> Result<(), Failure> {
    let verified =
        File::open(proof).map_err(ProofError::from).and_then(|file| verify_proof(instance, BufReader::new(file)));
    let bound = verified.map_err(|error| match error {
        ProofError::Invalid { position, cause } => InputError::new(proof, format!("byte {position}"), cause),
        error => InputError::new(proof, "", error.to_string()),
    })?;
    let proved = format!("no plan costs less than {bound}, a gap of {:.2e}", relative_gap(cost, bound));
    match claimed.filter(|&claimed| bound < claimed) {
        Some(claimed) => Err(Failure::other(format!(
            "{} does not prove the plan's lower bound of {claimed}. It shows only that {proved}.",
            proof.display()
        ))),
        None => Ok(print(&format!("The proof is valid: {proved}.\n"))?),
    }
}
