//! The experiments: runs the solvers on the published design and writes tables and charts.

mod ablation;
mod arguments;
mod conditions;
mod ctrl_c;
mod depots;
mod error;
mod forecast;
mod job;
mod least_budget;
mod manifest;
mod memory;
mod proof;
mod provenance;
mod public_case;
mod queue;
mod report;
mod results;
mod runner;
mod shapes;
mod store;
mod studies;
mod study;

use std::process::ExitCode;

use arguments::Arguments;
use clap::Parser;
use ctrl_c::CtrlC;
use error::Result;
use job::Stage;
use report::Report;
use runner::Runner;
use store::Store;

fn main() -> ExitCode {
    run(&Arguments::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

fn run(arguments: &Arguments) -> Result<ExitCode> {
    if arguments.without_each_device {
        ablation::print_table(&arguments.conditions()?)?;
        return Ok(ExitCode::SUCCESS);
    }
    let ctrl_c = CtrlC::catch()?;
    if let Some(folder) = &arguments.write_instances {
        ctrl_c.held_off(|| manifest::write(folder))?;
        return Ok(ExitCode::SUCCESS);
    }
    let store = Store::new(&arguments.out);
    let (studies, conditions) = (arguments.studies(), arguments.conditions()?);
    let report = || Report::new(&store, &arguments.out, &studies, &conditions);
    let queue = if arguments.report_only {
        Vec::new()
    } else {
        ctrl_c.held_off(|| queue::pending(&studies, &conditions, &store, arguments))?
    };
    let mut runner = Runner::new(queue, &conditions, &store, &ctrl_c);

    if arguments.shard.is_some() {
        while runner.next_stage().is_some() {
            if !runner.run_stage()? {
                eprintln!("Interrupted. Finished runs are stored; add --resume to go on.");
                return Ok(exit_code(&runner.faults, false));
            }
        }
        eprintln!("Shard finished. When all are, run the same command with --report-only in place of --shard.");
        return Ok(exit_code(&runner.faults, true));
    }

    let mut is_complete = runner.next_stage() != Some(Stage::Quick) || runner.run_stage()?;
    // A few runs with new settings should not replace a whole report.
    let is_worth_writing = is_complete;
    while is_complete && let Some(stage) = runner.next_stage() {
        let so_far = report()?;
        so_far.write(&ctrl_c)?;
        so_far.print_answer();
        announce(stage, &runner);
        is_complete = runner.run_stage()?;
    }
    let report = report()?;
    if is_worth_writing {
        report.write(&ctrl_c)?;
    }
    if !is_complete {
        let files = if is_worth_writing { "in the report" } else { "the report's files are unchanged" };
        eprintln!("Interrupted. Finished runs are stored and {files}; add --resume to go on.");
    }
    report.print_all();
    Ok(exit_code(&report.faults, is_complete))
}

fn announce(stage: Stage, runner: &Runner) {
    let next = if stage == Stage::Highs {
        "HiGHS now fills in its columns"
    } else {
        "Next are the proofs and the last digits"
    };
    eprintln!("\n{next}; about {} left in all.", runner.time_left());
    eprintln!("Until a run is made, the tables show its earlier record, if there is one.");
    eprintln!("Ctrl-C is safe: the tables are written, and finished runs are kept.");
}

fn exit_code(faults: &[String], is_complete: bool) -> ExitCode {
    faults.iter().for_each(|fault| eprintln!("error: {fault}"));
    match (faults.is_empty(), is_complete) {
        (false, _) => ExitCode::FAILURE,
        (true, false) => ExitCode::from(ctrl_c::EXIT_CODE),
        (true, true) => ExitCode::SUCCESS,
    }
}
