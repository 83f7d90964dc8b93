//! `conloc open`.

use std::path::PathBuf;

use conloc_server::{Input, Server, Solved, Solver};

use super::ending::{Exit, Failure, print, tell};
use super::floor_plan::FloorPlanArguments;
use super::input::InputArguments;
use crate::refusals::refuse_unsupported;
use crate::report::{Depth, capacity_values_of};
use crate::{BuiltSite, Instance, Observer, Report, Settings, StopRule, Sweep, SweepOver};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The plant to start with, in any form that `solve` reads. Without it, the page asks for one
    input: Option<PathBuf>,
    /// The port on this computer; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = 0)]
    port: u16,
    /// Only print the address
    #[arg(long)]
    no_browser: bool,
    #[command(flatten)]
    floor_plan: FloorPlanArguments,
    #[command(flatten)]
    instance: InputArguments,
}

/// The method `auto`, as `conloc solve` runs it.
struct Auto;

/// Below this many flow-site pairs more threads gain nothing, and the browser needs a core to draw.
const PAIRS_FOR_THREADS: usize = 10_000;

fn settings(instance: &Instance, stop: &StopRule, start: &[BuiltSite]) -> Settings {
    let pairs = instance.trips().len() * instance.layout().sites.len();
    let threads = if pairs < PAIRS_FOR_THREADS { 1 } else { Settings::usual_threads() };
    Settings { stop: stop.clone(), start: start.to_vec(), threads, ..Settings::default() }
}

fn in_the_pages_words(refusal: &str) -> String {
    let controls =
        [("--max-use", "headroom"), ("--waiting-cost", "a waiting cost"), ("--max-distance", "a longest trip")];
    controls.iter().fold(refusal.into(), |text, (flag, words)| text.replace(flag, words))
}

impl Solver for Auto {
    fn solve(
        &self,
        instance: &Instance,
        start: &[BuiltSite],
        today: Option<&[BuiltSite]>,
        stop: &StopRule,
        observer: &mut dyn Observer,
    ) -> Result<Solved, String> {
        let report =
            Report::to_depth(instance, &settings(instance, stop, start), today, observer, Depth::PlanAlone, None);
        let Report { instance, outcome, findings, .. } = report.map_err(|error| error.to_string())?;
        Ok(Solved { instance, outcome, findings })
    }

    fn sweep(&self, instance: &Instance, over: SweepOver, stop: &StopRule) -> Result<Sweep, String> {
        crate::sweep(instance, over, &settings(instance, stop, &[]))
            .map_err(|error| in_the_pages_words(&error.to_string()))
    }

    fn refusal(&self, instance: &Instance) -> Option<String> {
        let reason = refuse_unsupported(instance).err()?.to_string();
        Some(in_the_pages_words(&reason))
    }

    fn capacity_values(&self, solved: &Solved) -> Vec<f64> {
        capacity_values_of(&solved.instance, &solved.outcome)
    }
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let options = arguments.instance.read_options();
    for path in arguments.input.iter().chain(options.tables.values()) {
        path.metadata().map_err(|error| Failure::bad_input(format!("{}: cannot be read: {error}", path.display())))?;
    }
    let has_input = arguments.input.is_some() || !options.tables.is_empty();
    if !has_input && !options.settings.is_empty() {
        return Err(Failure::bad_input(format!("{} needs an INPUT to apply to", options.settings)));
    }
    let input = has_input.then(|| Input::on_disk(arguments.input.clone(), options));
    let server =
        Server::bind(arguments.port, Box::new(Auto), input, arguments.floor_plan.read()?).map_err(|error| {
            Failure::other(format!("cannot listen on port {}: {error}; --port 0 picks a free one", arguments.port))
        })?;
    let address = server.address()?;
    print(&format!("{address}\n"))?;
    tell("The page stays up until Ctrl-C. Download your changes before that: your own files are never written.");
    if !arguments.no_browser
        && let Err(error) = open::that_detached(&address)
    {
        tell(&format!("No browser could be started ({error}). Open the address above."));
    }
    server.run()?;
    Ok(Exit::Success)
}
