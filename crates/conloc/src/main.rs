//! The `conloc` command.

mod cli;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Decides where to build doors, docks and lifts, and how large, so that building plus moving costs least.
#[derive(Parser)]
#[command(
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
    Solve(Box<cli::solve::Arguments>),
    /// Verify a plan against its instance
    Check(Box<cli::check::Arguments>),
    /// Write a template of tables to fill in
    Init(cli::init::Arguments),
    /// Write the MILP as an MPS or LP file, for another solver
    Export(Box<cli::export::Arguments>),
    /// Draw a random instance
    Generate(cli::generate::Arguments),
}

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Solve(arguments) => cli::solve::run(&arguments),
        Command::Check(arguments) => cli::check::run(&arguments),
        Command::Init(arguments) => cli::init::run(&arguments),
        Command::Export(arguments) => cli::export::run(&arguments),
        Command::Generate(arguments) => cli::generate::run(&arguments),
    };
    ExitCode::from(result.unwrap_or_else(|failure| {
        cli::tell(&format!("error: {}", failure.message));
        failure.exit
    }) as u8)
}
