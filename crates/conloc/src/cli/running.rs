//! The flags that say how to solve and when to stop.

use std::path::Path;
use std::time::Duration;

use super::ending::Failure;
use crate::{Formulation, Method, Settings};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum FormulationArgument {
    /// Equations (5)-(9)
    Published,
    /// With x <= y added
    Linked,
    /// With a binary z for each site, open or not
    Switched,
    /// With those z, and x <= z
    SwitchedLinked,
}

impl From<FormulationArgument> for Formulation {
    fn from(argument: FormulationArgument) -> Self {
        match argument {
            FormulationArgument::Published => Self::Published,
            FormulationArgument::Linked => Self::Linked,
            FormulationArgument::Switched => Self::Switched,
            FormulationArgument::SwitchedLinked => Self::SwitchedLinked,
        }
    }
}

#[derive(clap::Args)]
pub struct RunArguments {
    /// How to solve
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    /// Stop when (cost - bound) / cost is at most this fraction
    #[arg(long, default_value = "1e-4")]
    gap: f64,
    /// Stop after this long, with the best plan so far
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    time_limit: Duration,
    /// Threads to solve with [default: the number of cores, at most 8]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// The MILP that `highs` and `microlp` solve
    #[arg(long, value_enum, default_value = "published")]
    formulation: FormulationArgument,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("expected a number of seconds, 0 or more"),
    }
}

impl RunArguments {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings { method: self.method, ..Settings::default() };
        settings.stop = settings.stop.with_gap(self.gap).with_time_limit(self.time_limit);
        settings.threads = self.threads.unwrap_or_else(Settings::usual_threads);
        settings.formulation = self.formulation.into();
        settings
    }
}

/// Better to fail now than after a long solve.
pub fn make_out_folder(folder: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(folder)
        .map_err(|error| Failure::bad_input(format!("cannot use --out {}: {error}", folder.display())))
}
