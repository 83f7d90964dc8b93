//! `conloc export`.

use std::path::PathBuf;

use crate::ModelFormat;
use crate::formats::write_atomically;

use super::ending::{Exit, Failure, tell};
use super::input::InputArguments;
use super::running::FormulationArgument;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, override_usage = "conloc export [OPTIONS] [INPUT] <MODEL>")]
pub struct Arguments {
    /// The instance, in any form that `solve` reads; then the file to write, ending in .mps or .lp
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The MILP to write
    #[arg(long, value_enum, default_value = "published")]
    formulation: FormulationArgument,
    #[command(flatten)]
    instance: InputArguments,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let (input, path) = arguments.instance.input_and_file(&arguments.files)?;
    let format = match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
        Some("mps") => ModelFormat::Mps,
        Some("lp") => ModelFormat::Lp,
        _ => return Err(Failure::bad_input(format!("{} must end in .mps or .lp", path.display()))),
    };
    let instance = arguments.instance.load(input)?.instance;
    write_atomically(path, crate::export(&instance, arguments.formulation.into(), format)?)?;
    tell(&format!("Wrote {}", path.display()));
    Ok(Exit::Success)
}
