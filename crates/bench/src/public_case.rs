//! A public benchmark file, as its folder's `optima.csv` lists it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use conloc::formats::{BenchmarkFormat, ReadOptions, Source};
use conloc::{Capacity, Instance};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Capacitated,
    Uncapacitated,
    /// Capacitated, and each customer uses one site.
    SingleSource,
    PMedian,
}

impl Kind {
    pub fn has_capacities(self) -> bool {
        matches!(self, Self::Capacitated | Self::SingleSource)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Proved {
    Yes,
    /// The value is only the best known.
    No,
}

/// A line of `optima.csv`. It is stored with the runs, so that the report does not need the folder.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PublicCase {
    pub file: String,
    pub problem: Kind,
    pub site_capacity: Option<f64>,
    pub optimum: f64,
    /// As for `--format`. Without it, the content must tell.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    format: Option<String>,
    /// Without it, the value counts as proved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proved: Option<Proved>,
    /// The p of a p-median problem. It overrides a graph's own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_sites: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub published_seconds: Option<f64>,
    /// The start of the file's SHA-256, which keeps runs on another file of the same name apart.
    #[serde(default)]
    checksum: String,
    #[serde(skip)]
    path: PathBuf,
}

impl PublicCase {
    /// The rows that `only` picks, or all if it is empty. Those in a format that cannot be read are left out, with a note.
    pub fn list(folder: &Path, only: &[PathBuf]) -> Result<Vec<Self>> {
        let list = folder.join("optima.csv");
        let in_list = |error| format!("{}: {error}", list.display());
        let mut reader = csv::Reader::from_path(&list).map_err(in_list)?;
        let mut rows = reader.deserialize().collect::<csv::Result<Vec<Self>>>().map_err(in_list)?;
        if let Some(unknown) = only.iter().find(|pick| !rows.iter().any(|row| row.is_picked_by(pick))) {
            return Err(format!("--only: {} lists no file or folder {unknown:?}", list.display()).into());
        }
        rows.retain(|row| only.is_empty() || only.iter().any(|pick| row.is_picked_by(pick)));

        let mut unreadable = BTreeMap::<String, usize>::new();
        let mut cases = Vec::new();
        for mut case in rows {
            if case.format().is_err() {
                *unreadable.entry(case.format.unwrap_or_default()).or_default() += 1;
                continue;
            }
            case.path = folder.join(&case.file);
            let bytes = std::fs::read(&case.path).map_err(|error| format!("{}: {error}", case.path.display()))?;
            case.checksum = format!("{:.8x}", Sha256::digest(bytes));
            cases.push(case);
        }
        for (format, count) in unreadable {
            eprintln!("note: the format {format:?} cannot be read, so its rows are skipped ({count})");
        }
        Ok(cases)
    }

    fn is_picked_by(&self, pick: &Path) -> bool {
        let file = Path::new(&self.file);
        !pick.as_os_str().is_empty()
            && (file.starts_with(pick) || file.ends_with(pick) || file.with_extension("").ends_with(pick))
    }

    fn format(&self) -> Result<Option<BenchmarkFormat>> {
        Ok(self.format.as_deref().map(str::parse).transpose()?)
    }

    /// As in TSPLIB, and unlike OR-Library's graphs.
    pub fn is_median_of_points(&self) -> bool {
        self.problem == Kind::PMedian && !matches!(self.format(), Ok(Some(BenchmarkFormat::Pmed)))
    }

    /// The share of itself by which the published value may be off, apart from its rounding.
    pub fn imprecision(&self) -> f64 {
        if matches!(self.format(), Ok(Some(BenchmarkFormat::AvellaBoccia))) { 3e-6 } else { 1e-8 }
    }

    pub fn instance(&self) -> Result<Instance> {
        let mut options = ReadOptions::default();
        options.site_capacity = self.site_capacity;
        options.format = self.format()?;
        let mut source = Source::read(&self.path, &options)?;
        source.layout.rules.max_sites = self.max_sites.or(source.layout.rules.max_sites);
        if (self.problem == Kind::PMedian) != source.layout.rules.max_sites.is_some() {
            let cause =
                "the problem p-median and a p, from the column max_sites or the format pmed, go only with each other";
            return Err(format!("{}: {cause}", self.file).into());
        }
        source.layout.capacity = if self.problem.has_capacities() { Capacity::Discrete } else { Capacity::Continuous };
        source.layout.operation.no_split = self.problem == Kind::SingleSource;
        Ok(source.validate()?)
    }

    pub fn problem(&self) -> String {
        match (self.problem, self.site_capacity) {
            (Kind::Uncapacitated, _) => "uncapacitated".into(),
            (Kind::PMedian, _) => self.max_sites.map_or("p-median".into(), |p| format!("{p}-median")),
            (Kind::Capacitated, None) => "capacitated".into(),
            (Kind::Capacitated, Some(capacity)) => format!("capacity {capacity}"),
            (Kind::SingleSource, None) => "single-source".into(),
            (Kind::SingleSource, Some(capacity)) => format!("single-source, capacity {capacity}"),
        }
    }

    pub fn name(&self) -> String {
        format!("{} {} {}", self.file, self.problem(), self.checksum).replace(|c: char| !c.is_ascii_alphanumeric(), "-")
    }
}
