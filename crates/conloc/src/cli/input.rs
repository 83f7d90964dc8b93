//! The arguments that say where the instance is and how to read it.

use std::path::{Path, PathBuf};

use conloc_formats::Input;

use crate::describe_instance;
use crate::formats::{Loaded, PlantSettings, ReadOptions, Table, Warning};

use super::ending::{Failure, tell};
use super::plant_flags::PlantFlags;
use super::questions::ask;

/// With one of these, no INPUT is needed.
pub const TABLE_FLAGS: [&str; 6] = ["flows", "demands", "departments", "settings", "costs", "distances"];
const MAX_NOTES: usize = 8;

#[derive(clap::Args)]
#[command(next_help_heading = "Tables (CSV files or workbooks)")]
pub struct InputArguments {
    /// name, x, y (or lat, lon); optionally zone, demand
    #[arg(long, value_name = "FILE")]
    departments: Option<PathBuf>,
    /// name, x, y; optionally capacity, cost, install_cost, status, joins, carries, existing, handling_cost, min_load
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// from, to, amount, optionally kind, scenario; or a from-to chart
    #[arg(long, value_name = "FILE")]
    flows: Option<PathBuf>,
    /// name, demand: what is delivered to each department from a site
    #[arg(long, value_name = "FILE")]
    demands: Option<PathBuf>,
    /// capacity, cost; optionally site
    #[arg(long, value_name = "FILE")]
    options: Option<PathBuf>,
    /// department, site, distance; or a matrix
    #[arg(long, value_name = "FILE")]
    distances: Option<PathBuf>,
    /// department, site, cost; or a matrix: the cost of moving one unit, in place of distances
    #[arg(long, value_name = "FILE")]
    costs: Option<PathBuf>,
    /// from, to, length; optionally one_way
    #[arg(long, value_name = "FILE")]
    aisles: Option<PathBuf>,
    /// name, x, y; optionally zone: where the junctions of the aisles lie on the map
    #[arg(long, value_name = "FILE")]
    junctions: Option<PathBuf>,
    /// name, probability
    #[arg(long, value_name = "FILE")]
    scenarios: Option<PathBuf>,
    /// kind, x1, y1, x2, y2: where connections may stand
    #[arg(long, value_name = "FILE")]
    regions: Option<PathBuf>,
    /// name, value: any of the flags below, one to a row
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
    /// Refuse an input that gets a warning. `check` also fails if the plan's own settings change the input
    #[arg(long)]
    pub strict: bool,
    /// Print every note on how the input was read
    #[arg(long)]
    all_notes: bool,
    #[command(flatten)]
    flags: PlantFlags,
}

impl InputArguments {
    pub fn read_options(&self) -> ReadOptions {
        let files = [
            (Table::Departments, &self.departments),
            (Table::Sites, &self.sites),
            (Table::Flows, &self.flows),
            (Table::Demands, &self.demands),
            (Table::Options, &self.options),
            (Table::Distances, &self.distances),
            (Table::Costs, &self.costs),
            (Table::Aisles, &self.aisles),
            (Table::Junctions, &self.junctions),
            (Table::Scenarios, &self.scenarios),
            (Table::Regions, &self.regions),
            (Table::Settings, &self.settings),
        ];
        let mut options = ReadOptions::default();
        options.tables = files.into_iter().filter_map(|(table, path)| Some((table, path.clone()?))).collect();
        options.settings = self.flags.0.clone();
        options
    }

    /// Splits `[INPUT] FILE`. INPUT may be left out when flags name the tables.
    pub fn input_and_file<'a>(&self, files: &'a [PathBuf]) -> Result<(Option<&'a Path>, &'a Path), Failure> {
        match files {
            [input, file] => Ok((Some(input), file)),
            [file] if !self.read_options().tables.is_empty() => Ok((None, file)),
            _ => Err(Failure::bad_input("expected the instance and then one more file; see --help")),
        }
    }

    /// Reads the instance and says back what was read.
    pub fn load(&self, input: Option<&Path>) -> Result<Loaded, Failure> {
        let loaded = self.load_without_warning(input, &PlantSettings::default())?;
        tell_warnings(&loaded.warnings);
        self.refuse_warnings(&loaded.warnings).map(|()| loaded)
    }

    pub fn refuse_warnings(&self, warnings: &[Warning]) -> Result<(), Failure> {
        if self.strict && !warnings.is_empty() { Err(Failure::bad_input("--strict allows no warning")) } else { Ok(()) }
    }

    /// The same, but it is left to the caller to show the warnings and to refuse them. Flags override `recorded`, and
    /// that the settings table.
    pub fn load_without_warning(&self, input: Option<&Path>, recorded: &PlantSettings) -> Result<Loaded, Failure> {
        let mut options = self.read_options();
        options.settings = options.settings.over(recorded);
        let loaded = load_and_ask(Input::at(input), options)?;
        let shown = if self.all_notes || loaded.notes.len() <= MAX_NOTES + 1 { usize::MAX } else { MAX_NOTES };
        loaded.notes.iter().take(shown).for_each(|note| tell(&format!("note: {note}")));
        if let more @ 1.. = loaded.notes.len().saturating_sub(shown) {
            tell(&format!("note: and {more} more, which --all-notes prints"));
        }
        tell(&format!("Read {}", describe_instance(&loaded.instance)));
        Ok(loaded)
    }
}

pub fn tell_warnings(warnings: &[Warning]) {
    warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
}

fn load_and_ask(input: Input, mut options: ReadOptions) -> Result<Loaded, Failure> {
    let mut answers = PlantSettings::default();
    let loaded = loop {
        let question = match input.load(&options) {
            Ok(loaded) => break Ok(loaded),
            Err(question) => question,
        };
        let Some(choice) = input.can_be_read_again(&options).then(|| ask(&question)).flatten() else {
            break Err(question.into());
        };
        answers = PlantSettings::of_flags(&choice.flags).over(&answers);
        options.settings = answers.over(&options.settings);
    };
    if !answers.is_empty() {
        tell(&format!("Next time, add: {answers}"));
    }
    loaded
}
