//! `conloc check`.

use std::path::PathBuf;

use conloc_formats::Input;

use crate::formats::{InputFile, Loaded};
use crate::plan_check::PlanCheck;

use super::ending::{Exit, Failure, print};
use super::input::{InputArguments, tell_warnings};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, override_usage = "conloc check [OPTIONS] [INPUT] <PLAN>")]
pub struct Arguments {
    /// The instance, in any form that `solve` reads; then the plan, as JSON. The plan's own settings apply, unless flags say otherwise
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Also verify the plan's lower bound, gap and status, with the file that `solve --proof` wrote
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    instance: InputArguments,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let (input, path) = arguments.instance.input_and_file(&arguments.files)?;
    let given = arguments.instance.read_options();
    let check = PlanCheck::new(Input::at(input), &given, &InputFile::read(path)?)?;
    let Loaded { instance, options, warnings, .. } =
        arguments.instance.load_without_warning(input, check.recorded())?;
    tell_warnings(&warnings);
    let plan = check.plan(&instance, &options.settings, arguments.instance.strict)?;
    arguments.instance.refuse_warnings(&warnings)?;
    print(&format!("{plan}\n"))?;
    if let Some(proof) = &arguments.proof {
        print(&format!("{}\n", check.proof(&instance, &plan, proof)?))?;
    }
    Ok(Exit::Success)
}
