//! The arguments that say where the instance is and how to read it.

use std::path::{Path, PathBuf};

use crate::formats::{CsvStyle, PlantSettings, ReadOptions, SiteList, Table};
use crate::input::Input;
use crate::{Instance, describe_instance};

use super::ending::{Failure, tell};
use super::plant_flags::PlantFlags;

/// With one of these, no INPUT is needed.
pub const TABLE_FLAGS: [&str; 4] = ["flows", "demands", "departments", "settings"];
const MAX_NOTES: usize = 40;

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
    #[command(flatten)]
    flags: PlantFlags,
}

pub struct Loaded {
    pub instance: Instance,
    pub notes: Vec<String>,
    pub today: Option<SiteList>,
    pub csv_style: CsvStyle,
    /// With every setting that applied, wherever it was given.
    pub options: ReadOptions,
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

    /// Reads the instance and says back what was read. Flags override `recorded`, and that the settings table.
    pub fn load(&self, input: Option<&Path>, recorded: &PlantSettings) -> Result<Loaded, Failure> {
        let mut options = self.read_options();
        options.settings = options.settings.over(recorded);
        let mut source = Input::at(input).read(&options)?;
        options.settings = source.settings.clone();
        let mut notes = std::mem::take(&mut source.notes);
        if notes.len() > MAX_NOTES {
            // The last notes are about the plant as a whole.
            let more = notes.drain(MAX_NOTES * 3 / 4..notes.len() - MAX_NOTES / 4).len();
            notes.push(format!("and {more} more"));
        }
        notes.iter().for_each(|note| tell(&format!("note: {note}")));
        let (today, csv_style) = (source.today.take(), source.csv_style);
        let instance = source.validate()?;
        tell(&format!("Read {}", describe_instance(&instance)));
        Ok(Loaded { instance, notes, today, csv_style, options })
    }
}
