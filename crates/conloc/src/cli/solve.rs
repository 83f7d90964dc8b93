//! `conloc solve`.

use std::path::PathBuf;
use std::time::Duration;

use conloc::formats::SiteList;
use conloc::{Interrupt, Method, Report, Settings, Status};

use super::input::{InputArguments, Loaded};
use super::progress::LiveLine;
use super::{Exit, Failure, FormulationArgument, print, tell};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// A folder of CSV files, a workbook, a JSON instance or a public benchmark file
    #[arg(required_unless_present_any = ["flows", "demands", "departments", "settings"])]
    input: Option<PathBuf>,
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
    /// Print the plan as JSON, and nothing else
    #[arg(long)]
    json: bool,
    /// Write the plan to this folder, as JSON, CSV tables and an HTML page
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Price the layout in use, show the saving, and start from it: a table of `site, capacity`, or a plan's JSON
    #[arg(long, value_name = "FILE", alias = "baseline")]
    today: Option<PathBuf>,
    /// Start the search from an earlier plan's JSON, or from a table of `site, capacity`
    #[arg(long, value_name = "FILE", alias = "warm-start")]
    start: Option<PathBuf>,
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
        settings.formulation = self.formulation.into();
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
    let loaded = arguments.instance.load(arguments.input.as_deref(), &Default::default())?;
    let Loaded { instance, mut notes, today, csv_style, options } = loaded;
    let read_list = |path: &PathBuf| SiteList::read(path, &options);
    let told = notes.len();
    let today = arguments
        .today
        .as_ref()
        .map(read_list)
        .transpose()?
        .or(today)
        .map(|list| list.priced(&instance, &mut notes))
        .transpose()?;
    notes[told..].iter().for_each(|note| tell(&format!("note: {note}")));
    let mut settings = arguments.settings();
    if let Some(path) = &arguments.start {
        settings.start = read_list(path)?.sizes(&instance)?;
        if settings.method != Method::Auto {
            tell("warning: only the method `auto` uses --start");
        }
    }
    if let Some(folder) = &arguments.out {
        // Better to fail now than after a long solve.
        std::fs::create_dir_all(folder)
            .map_err(|error| Failure::bad_input(format!("cannot use --out {}: {error}", folder.display())))?;
    }
    catch_ctrl_c(settings.stop.interrupt.clone());
    let mut report = Report::observed(&instance, &settings, today.as_deref(), &mut LiveLine::start())?;
    report.notes = notes;
    report.plant_settings = options.settings;

    if report.outcome.plan.is_none() {
        tell(report.summary().trim_end());
    }
    if arguments.json {
        print(&report.to_json())?;
    } else if report.outcome.plan.is_some() {
        print(&report.summary())?;
    }
    if let Some(folder) = &arguments.out {
        report.save(folder, csv_style)?;
        tell(&format!("Wrote {}, with the plan's JSON, map and tables beside it", folder.join("plan.html").display()));
    }
    Ok(match report.outcome.status {
        Status::Optimal | Status::Feasible => Exit::Success,
        Status::Infeasible => Exit::Infeasible,
        _ => Exit::NoPlan,
    })
}
