//! `conloc solve`.

use std::path::PathBuf;
use std::time::Duration;

use conloc::formats::{plan_to_json, write_atomically};
use conloc::report::{describe_instance, summary};
use conloc::{Formulation, Interrupt, Method, Settings, Status};

use super::input::InputArguments;
use super::progress::LiveLine;
use super::{Exit, Failure, print, tell};

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormulationArgument {
    /// Equations (5)-(9)
    Published,
    /// With x <= y added
    Linked,
}

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// A JSON instance
    input: PathBuf,
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    /// Stop when (cost - bound) / cost is at most this fraction
    #[arg(long, default_value = "1e-4")]
    gap: f64,
    /// Stop after this long, with the best plan so far
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    time_limit: Duration,
    /// [default: the number of cores, at most 8]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// The MILP that `highs` and `microlp` solve
    #[arg(long, value_enum, default_value = "published")]
    formulation: FormulationArgument,
    /// Print the plan as JSON, and nothing else
    #[arg(long)]
    json: bool,
    /// Write plan.json to this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    instance: InputArguments,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("expected a number of seconds, 0 or more"),
    }
}

impl Arguments {
    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.method = self.method;
        settings.stop = settings.stop.with_gap(self.gap).with_time_limit(self.time_limit);
        settings.threads =
            self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, |cores| cores.get().min(8)));
        settings.formulation = match self.formulation {
            FormulationArgument::Published => Formulation::Published,
            FormulationArgument::Linked => Formulation::Linked,
        };
        settings
    }
}

/// The first Ctrl-C asks for the best plan so far; the second ends the program.
fn catch_ctrl_c(interrupt: Interrupt) {
    let handled = ctrlc::set_handler(move || {
        if interrupt.is_raised() {
            std::process::exit(Exit::NoPlan as i32);
        }
        interrupt.raise();
    });
    if let Err(error) = handled {
        tell(&format!("warning: Ctrl-C will not keep the best plan: {error}"));
    }
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let instance = arguments.instance.load(&arguments.input, None)?;
    tell(&format!("Read {}", describe_instance(&instance)));
    if let Some(folder) = &arguments.out {
        // Better to fail now than after a long solve.
        std::fs::create_dir_all(folder)
            .map_err(|error| Failure::bad_input(format!("cannot use --out {}: {error}", folder.display())))?;
    }
    let settings = arguments.settings();
    catch_ctrl_c(settings.stop.interrupt.clone());
    let outcome = conloc::solve_observed(&instance, &settings, &mut LiveLine::start())?;

    let text = summary(&instance, &outcome);
    if outcome.plan.is_none() {
        tell(text.trim_end());
    }
    if arguments.json {
        print(&plan_to_json(&instance, &outcome))?;
    } else if outcome.plan.is_some() {
        print(&text)?;
    }
    if let Some(folder) = &arguments.out {
        write_atomically(&folder.join("plan.json"), plan_to_json(&instance, &outcome))?;
    }
    Ok(match outcome.status {
        Status::Optimal | Status::Feasible => Exit::Success,
        Status::Infeasible => Exit::Infeasible,
        _ => Exit::NoPlan,
    })
}
