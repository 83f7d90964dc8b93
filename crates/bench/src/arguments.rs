//! The command line.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use conloc::generator::Size;

use crate::conditions::Conditions;
use crate::job::{Solver, USUAL_GAP};
use crate::public_case::PublicCase;
use crate::studies::check_picks;
use crate::study::{PUBLIC, Study};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum SizeArgument {
    Small,
    Medium,
    Large,
    All,
}

#[derive(Clone, Copy, ValueEnum)]
enum StudyArgument {
    /// Harder families, and ten times the flows
    Stress,
    /// Budgets with next to no room, and 500 departments against 252
    Hard,
    /// Two threads against one
    Threads,
    /// Uncertain flows, against the extensive form on HiGHS
    Scenarios,
    /// Connections placed anywhere, against a grid
    Anywhere,
    /// Queues, unsplit flows, and 5,000 customers by latitude and longitude
    RealPlant,
    /// Every shape of problem, on plants and maps of 10 to 5,000 flows
    Shapes,
}

/// Part `index` of `count`, counted from 1.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

/// Regenerates the tables of Huang, Batta and Nagi (2003) on generated instances.
#[derive(Parser)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The part of the published design to run
    #[arg(long, value_enum, required_unless_present_any = ["write_instances", "study", "public"])]
    size: Option<SizeArgument>,
    /// Studies beyond the published design
    #[arg(long, value_enum, value_delimiter = ',', value_name = "LIST")]
    study: Vec<StudyArgument>,
    /// Run the benchmark files that DIR/optima.csv lists
    #[arg(long, value_name = "DIR")]
    public: Option<PathBuf>,
    /// Of those, only the files with these names or in these folders, such as holmberg or yang/60_300_1.
    /// Or with --study shapes, only these classes, grounds, sizes or instances, such as cover, map, f600 or map-cover-f600
    #[arg(long, value_delimiter = ',', value_name = "LIST")]
    only: Vec<PathBuf>,
    /// Store and show that folder as the study public-NAME, beside the results of other folders
    #[arg(long, value_name = "NAME", requires = "public", value_parser = study_name)]
    name: Option<String>,
    /// Where tables, charts and run records go
    #[arg(long, value_name = "DIR", default_value = "results")]
    pub out: PathBuf,
    /// The limit for each run; the published study allowed 3600
    #[arg(long, value_name = "SECONDS", default_value_t = 60.0, value_parser = time_limit)]
    time_limit: f64,
    /// The gap asked of the solver `exact` [default: 0 on small rows, 1e-6 on the others]
    #[arg(long, value_name = "FRACTION", value_parser = exact_gap, requires = "size")]
    exact_gap: Option<f64>,
    /// Draws another set of instances
    #[arg(long, value_name = "N", default_value_t = crate::manifest::DEFAULT_SEED)]
    seed: u64,
    /// Instances per row. Those after the first are solved by the heuristic alone, for the ANOVA. Stored ones stay in it
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1000))]
    replicates: u32,
    /// Run only these solvers
    #[arg(long, value_enum, value_delimiter = ',', value_name = "LIST")]
    pub solvers: Option<Vec<Solver>>,
    /// Keep stored runs with the same settings, and make only those that are missing or were interrupted
    #[arg(long)]
    pub resume: bool,
    /// Make only every Nth run, starting with the Ith, and write no report
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<Shard>,
    /// Solve nothing; write the report from stored runs
    #[arg(long, conflicts_with = "shard")]
    pub report_only: bool,
    /// With --study shapes: switch each device of the search off in turn, print what that costs, and store nothing
    #[arg(long, conflicts_with_all = ["size", "public", "shard", "report_only", "resume", "solvers"])]
    pub without_each_device: bool,
    /// Write the design's manifest and small instances to this folder, and stop
    #[arg(long, value_name = "DIR", exclusive = true)]
    pub write_instances: Option<PathBuf>,
}

fn time_limit(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds| (1e-3..=1e9).contains(seconds)).ok_or("expected seconds from 0.001 to 1e9")
}

fn exact_gap(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|gap| (0.0..=USUAL_GAP).contains(gap)).ok_or("expected a fraction from 0 to 1e-4")
}

/// It becomes part of file names, which not every system tells apart by case.
fn study_name(text: &str) -> Result<String, &'static str> {
    let is_plain = |letter: char| letter.is_ascii_lowercase() || letter.is_ascii_digit() || letter == '-';
    if (1..=40).contains(&text.len()) && text.chars().all(is_plain) {
        Ok(text.into())
    } else {
        Err("expected 1 to 40 small letters, digits or hyphens")
    }
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let parsed = text
        .split_once('/')
        .and_then(|(index, count)| Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? }));
    parsed
        .filter(|shard| (1..=shard.count).contains(&shard.index))
        .ok_or("expected I/N with I from 1 to N, such as 2/8")
}

impl Arguments {
    pub fn studies(&self) -> Vec<Study> {
        let sizes: &[Size] = match self.size {
            None => &[],
            Some(SizeArgument::All) => &Size::ALL,
            Some(one) => &Size::ALL[one as usize..][..1],
        };
        let table1 = self.size.map(|_| Study::Table1);
        let public =
            self.public.as_ref().map(|_| self.name.as_deref().map_or(Study::Public(PUBLIC), Study::named_public));
        let named = |study| self.study.iter().any(|argument| argument.study() == study);
        let further = Study::FURTHER.into_iter().filter(|&study| named(study));
        sizes.iter().map(|&size| Study::Design(size)).chain(table1).chain(public).chain(further).collect()
    }

    pub fn conditions(&self) -> crate::error::Result<Conditions> {
        let shapes = self.picked_shapes()?;
        let public = self.public.as_deref().map_or(Ok(Vec::new()), |folder| PublicCase::list(folder, &self.only))?;
        Ok(Conditions {
            seed: self.seed,
            time_limit: self.time_limit,
            replicates: self.replicates,
            exact_gap: self.exact_gap,
            public,
            shapes,
        })
    }

    fn picked_shapes(&self) -> crate::error::Result<Vec<String>> {
        let has_shapes = self.studies().contains(&Study::Shapes);
        if self.without_each_device && self.studies() != [Study::Shapes] {
            return Err("--without-each-device needs --study shapes, and no other study".into());
        }
        if !self.only.is_empty() && has_shapes == self.public.is_some() {
            return Err("--only needs either --public or --study shapes, and not both".into());
        }
        let picks = Vec::from_iter(self.only.iter().filter(|_| has_shapes).map(|pick| pick.display().to_string()));
        check_picks(&picks)?;
        Ok(picks)
    }
}

impl StudyArgument {
    fn study(self) -> Study {
        match self {
            Self::Stress => Study::Stress,
            Self::Hard => Study::Hard,
            Self::Threads => Study::Threads,
            Self::Scenarios => Study::Scenarios,
            Self::Anywhere => Study::Anywhere,
            Self::RealPlant => Study::RealPlant,
            Self::Shapes => Study::Shapes,
        }
    }
}
