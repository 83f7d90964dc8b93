//! `conloc sweep`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use conloc_report::plan::{sweep_table, warning_lines};

use super::ending::{Exit, Failure, print, tell};
use super::input::{InputArguments, TABLE_FLAGS};
use super::running::{RunArguments, make_out_folder};
use super::signals::catch_ctrl_c;
use crate::formats::Loaded;
use crate::formats::sweep_to_json_with_warnings;
use crate::saving::save_sweep;
use crate::{Status, SweepOver};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The instance, in any form that `solve` reads
    #[arg(required_unless_present_any = TABLE_FLAGS)]
    input: Option<PathBuf>,
    /// The limit to vary. All its values share the time limit
    #[arg(long, value_name = "LIMIT", value_parser = limit())]
    over: SweepOver,
    #[command(flatten)]
    run: RunArguments,
    /// Print the points as JSON, and nothing else
    #[arg(long)]
    json: bool,
    /// Write the points to this folder, as CSV, JSON and a chart
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    instance: InputArguments,
}

fn limit() -> impl TypedValueParser<Value = SweepOver> {
    PossibleValuesParser::new(SweepOver::ALL.iter().map(|over| over.as_str()))
        .try_map(|name| SweepOver::named(&name).ok_or("unknown limit"))
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let Loaded { instance, warnings, csv_style, .. } = arguments.instance.load(arguments.input.as_deref())?;
    arguments.out.as_deref().map_or(Ok(()), make_out_folder)?;
    let settings = arguments.run.settings();
    catch_ctrl_c(settings.stop.interrupt.clone());
    let sweep = crate::sweep(&instance, arguments.over, &settings)?;
    let table = || sweep_table(&sweep) + &warning_lines(warnings.iter().map(|warning| &*warning.message));
    print(&if arguments.json { sweep_to_json_with_warnings(&sweep, &warnings) } else { table() })?;
    if let Some(folder) = &arguments.out {
        save_sweep(&sweep, &warnings, folder, csv_style)?;
        tell(&format!("Wrote {}, with the table as CSV and JSON beside it", folder.join("sweep.svg").display()));
    }
    let outcomes = || sweep.points.iter().map(|point| &point.outcome);
    Ok(if outcomes().any(|outcome| outcome.plan.is_some()) {
        Exit::Success
    } else if outcomes().next_back().is_some_and(|loosest| loosest.status == Status::Infeasible)
        && !settings.stop.interrupt.is_raised()
    {
        Exit::Infeasible
    } else {
        Exit::NoPlan
    })
}
