//! The arguments that say where the instance is and how to read it.

use std::path::{Path, PathBuf};

use conloc::formats::{CsvStyle, DecimalMark, ReadOptions, SiteList, Source, Table};
use conloc::{Capacity, Instance, describe_instance};

use super::overrides::Overrides;
use super::{Failure, tell};

const MAX_NOTES: usize = 40;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum DecimalArgument {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Tables (CSV files or workbooks)")]
pub struct InputArguments {
    /// name, x, y
    #[arg(long, value_name = "FILE")]
    departments: Option<PathBuf>,
    /// name, x, y; optionally capacity, cost, install_cost, status
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// from, to, amount, optionally scenario; or a from-to chart
    #[arg(long, value_name = "FILE")]
    flows: Option<PathBuf>,
    /// capacity, cost; optionally site
    #[arg(long, value_name = "FILE")]
    options: Option<PathBuf>,
    /// department, site, distance; or a matrix
    #[arg(long, value_name = "FILE")]
    distances: Option<PathBuf>,
    /// from, to, length; optionally one_way
    #[arg(long, value_name = "FILE")]
    aisles: Option<PathBuf>,
    /// name, probability
    #[arg(long, value_name = "FILE")]
    scenarios: Option<PathBuf>,
    /// kind, x1, y1, x2, y2: where connections may stand
    #[arg(long, value_name = "FILE")]
    regions: Option<PathBuf>,
    /// The decimal mark, where a number such as 1.234 leaves it open
    #[arg(long, value_enum, value_name = "MARK")]
    decimal: Option<DecimalArgument>,
    /// comma, semicolon, tab or a single character [default: detected]
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// Such as windows-1251 or shift_jis [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The capacity of every site, for OR-Library files that leave it open
    #[arg(long, value_name = "N", help_heading = "Model")]
    site_capacity: Option<f64>,
    /// Place connections at any point instead of at listed sites
    #[arg(long, help_heading = "Model")]
    anywhere: bool,
    #[command(flatten)]
    overrides: Overrides,
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"comma" => Ok(b','),
        b"semicolon" => Ok(b';'),
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        &[single] if single.is_ascii_punctuation() && single != b'"' => Ok(single),
        _ => Err("expected comma, semicolon, tab or one punctuation mark"),
    }
}

pub struct Loaded {
    pub instance: Instance,
    pub notes: Vec<String>,
    pub today: Option<SiteList>,
    pub csv_style: CsvStyle,
}

impl InputArguments {
    pub fn read_options(&self) -> ReadOptions {
        let files = [
            (Table::Departments, &self.departments),
            (Table::Sites, &self.sites),
            (Table::Flows, &self.flows),
            (Table::Options, &self.options),
            (Table::Distances, &self.distances),
            (Table::Aisles, &self.aisles),
            (Table::Scenarios, &self.scenarios),
            (Table::Regions, &self.regions),
        ];
        let mut options = ReadOptions::default();
        options.tables = files.into_iter().filter_map(|(table, path)| Some((table, path.clone()?))).collect();
        options.decimal = self
            .decimal
            .map(|mark| if mark == DecimalArgument::Point { DecimalMark::Point } else { DecimalMark::Comma });
        (options.delimiter, options.encoding) = (self.delimiter, self.encoding.clone());
        (options.site_capacity, options.anywhere) = (self.site_capacity, self.anywhere);
        options
    }

    /// Splits `[INPUT] FILE`. INPUT may be left out when flags name the tables.
    pub fn input_and_file<'a>(&self, files: &'a [PathBuf]) -> Result<(Option<&'a Path>, &'a Path), Failure> {
        match files {
            [input, file] => Ok((Some(input), file)),
            [file] if self.flows.is_some() => Ok((None, file)),
            _ => Err(Failure::bad_input("expected the instance and then one more file; see --help")),
        }
    }

    /// Reads the instance and says back what was read. `usual_capacity` applies unless `--capacity` is given.
    pub fn load(&self, input: Option<&Path>, usual_capacity: Option<Capacity>) -> Result<Loaded, Failure> {
        let options = self.read_options();
        let mut source = input.map_or_else(|| Source::read_tables(&options), |path| Source::read(path, &options))?;
        source.layout.capacity = usual_capacity.unwrap_or_default();
        self.overrides.apply(&mut source.layout)?;
        let (mut notes, today, csv_style) = (std::mem::take(&mut source.notes), source.today.take(), source.csv_style);
        if notes.len() > MAX_NOTES {
            let more = notes.split_off(MAX_NOTES).len();
            notes.push(format!("and {more} more"));
        }
        notes.extend(self.overrides.surprises(&source.layout));
        notes.iter().for_each(|note| tell(&format!("note: {note}")));
        let instance = source.validate()?;
        tell(&format!("Read {}", describe_instance(&instance)));
        Ok(Loaded { instance, notes, today, csv_style })
    }
}
