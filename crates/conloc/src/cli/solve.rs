//! `conloc solve`.

use std::io::{IsTerminal, stderr, stdout};
use std::path::PathBuf;

use super::ending::{Exit, Failure, print, tell};
use super::floor_plan::FloorPlanArguments;
use super::input::{InputArguments, TABLE_FLAGS, tell_warnings};
use super::progress::LiveLine;
use super::running::{RunArguments, make_out_folder};
use super::signals::catch_ctrl_c;
use crate::formats::Loaded;
use crate::formats::{SiteList, without_folders};
use crate::proof::begin_proof;
use crate::report::Depth;
use crate::{Method, Report, Status};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// A folder of CSV files, a workbook, a JSON instance or a public benchmark file
    #[arg(required_unless_present_any = TABLE_FLAGS)]
    input: Option<PathBuf>,
    #[command(flatten)]
    run: RunArguments,
    /// Print the plan as JSON, and nothing else
    #[arg(long)]
    json: bool,
    /// Write the plan to this folder, as JSON, CSV tables, a workbook and an HTML page
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Price the layout in use, show the saving, and start from it: a table of `site, capacity`, or a plan's JSON
    #[arg(long, value_name = "FILE", alias = "baseline")]
    today: Option<PathBuf>,
    /// Start the search from an earlier plan's JSON, or from a table of `site, capacity`
    #[arg(long, value_name = "FILE", alias = "warm-start")]
    start: Option<PathBuf>,
    /// Write the evidence for the lower bound to this file, for `conloc check --proof`
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    floor_plan: FloorPlanArguments,
    #[command(flatten)]
    instance: InputArguments,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let loaded = arguments.instance.load_without_warning(arguments.input.as_deref(), &Default::default())?;
    let Loaded { instance, mut notes, warnings, today, csv_style, options, .. } = loaded;
    // A terminal would show them twice, since the summary has them too.
    if arguments.json || arguments.instance.strict || !stdout().is_terminal() || !stderr().is_terminal() {
        tell_warnings(&warnings);
    }
    arguments.instance.refuse_warnings(&warnings)?;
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
    let mut settings = arguments.run.settings();
    if let Some(path) = &arguments.start {
        settings.start = read_list(path)?.sizes(&instance)?;
        if settings.method != Method::Auto {
            tell("warning: only the method `auto` uses --start");
        }
    }
    let floor_plan = arguments.floor_plan.read()?;
    arguments.out.as_deref().map_or(Ok(()), make_out_folder)?;
    let mut proof = arguments.proof.as_deref().map(begin_proof).transpose().map_err(Failure::bad_input)?;
    catch_ctrl_c(settings.stop.interrupt.clone());
    let (depth, sink) = (Depth::WithValueOfInformation, proof.as_mut().map(|file| file as _));
    let mut report = Report::to_depth(&instance, &settings, today.as_deref(), &mut LiveLine::start(), depth, sink)?;
    let paths: Vec<_> =
        arguments.input.iter().chain(&arguments.today).chain(options.tables.values()).map(PathBuf::as_path).collect();
    report.notes = notes.iter().map(|note| without_folders(note, &paths)).collect();
    report.warnings = warnings;
    report.floor_plan = floor_plan;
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
        if !report.save(folder, csv_style)?.contains(&folder.join("plan.xlsx")) {
            tell("note: plan.xlsx is not written, since a workbook of your own has that name");
        }
        tell(&format!("Wrote {}, with the plan's JSON, map and tables beside it", folder.join("plan.html").display()));
    }
    match proof.zip(arguments.proof.as_ref()) {
        Some((file, path)) if report.outcome.plan.is_some() => {
            file.finish()?;
            tell(&format!("Wrote the proof to {}", path.display()));
        }
        Some(_) => tell("note: no proof is written, since there is no plan to check it against"),
        None => {}
    }
    Ok(match report.outcome.status {
        Status::Optimal | Status::Feasible => Exit::Success,
        Status::Infeasible => Exit::Infeasible,
        _ => Exit::NoPlan,
    })
}
