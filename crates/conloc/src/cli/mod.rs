//! The `conloc` command. It is no part of the library's stable interface.

mod check;
mod ending;
mod export;
mod floor_plan;
mod generate;
mod init;
mod input;
mod open;
mod plant_flags;
mod progress;
mod questions;
mod running;
mod signals;
mod solve;
mod sweep;

use std::ffi::OsString;

use clap::{Parser, Subcommand};

/// Decides where to build doors, docks and lifts, and how large, so that building plus moving costs least.
#[derive(Parser)]
#[command(
    name = "conloc",
    version,
    after_help = "Exit codes: 0 a plan, 2 bad input or usage, 3 proved infeasible, 4 stopped with no plan, 1 anything else."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the cheapest plan
    Solve(Box<solve::Arguments>),
    /// Plan in the browser: move a door, and see the proved plan at once
    Open(Box<open::Arguments>),
    /// Show the cost against the number of sites, the budget or the largest use
    Sweep(Box<sweep::Arguments>),
    /// Verify a plan against its instance
    Check(Box<check::Arguments>),
    /// Write a template of tables to fill in
    Init(init::Arguments),
    /// Write the MILP as an MPS or LP file, for another solver
    Export(Box<export::Arguments>),
    /// Draw a random instance
    Generate(generate::Arguments),
}

/// Runs a command line, whose first word is the program's name, and returns the exit code.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    let command = match Arguments::try_parse_from(words) {
        Ok(arguments) => arguments.command,
        Err(usage) => {
            // There is nowhere left to report a closed output.
            let _ = usage.print();
            return usage.exit_code() as u8;
        }
    };
    signals::tidy_up_on_termination();
    let result = match command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Open(arguments) => open::run(&arguments),
        Command::Sweep(arguments) => sweep::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Init(arguments) => init::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
    };
    result.unwrap_or_else(|failure| {
        ending::tell(&format!("error: {}", failure.message));
        failure.exit
    }) as u8
}
