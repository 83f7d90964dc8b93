//! The experiments: runs the solvers on the published design and writes tables and charts.

mod arguments;
mod conditions;
mod ctrl_c;
mod depots;
mod error;
mod job;
mod manifest;
mod memory;
mod provenance;
mod public_case;
mod report;
mod results;
mod runner;
mod store;
mod studies;
mod study;

use std::process::ExitCode;

use arguments::Arguments;
use clap::Parser;
use ctrl_c::CtrlC;
use error::Result;
use store::Store;

fn main() -> ExitCode {
    run(&Arguments::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

fn run(arguments: &Arguments) -> Result<ExitCode> {
    let ctrl_c = CtrlC::catch()?;
    if let Some(folder) = &arguments.write_instances {
        ctrl_c.held_off(|| manifest::write(folder))?;
        return Ok(ExitCode::SUCCESS);
    }
    let store = Store::new(&arguments.out);
    let (studies, conditions) = (arguments.studies(), arguments.conditions()?);
    if !arguments.report_only && !runner::run(&studies, &conditions, &store, arguments, &ctrl_c)? {
        eprintln!("Interrupted. Finished runs are stored and the report is unchanged; add --resume to go on.");
        return Ok(ExitCode::from(ctrl_c::EXIT_CODE));
    }
    if arguments.shard.is_some() {
        eprintln!("Shard finished. When all are, run the same command with --report-only in place of --shard.");
        return Ok(ExitCode::SUCCESS);
    }
    report::write(&store, &arguments.out, &studies, &conditions, &ctrl_c)?;
    Ok(ExitCode::SUCCESS)
}
