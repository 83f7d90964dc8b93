//! A folder of public benchmark files, listed in its `optima.csv`.

use std::path::{Path, PathBuf};

use conloc::Capacity;
use conloc_report::study::Section;
use conloc_report::study::public::{self, PublicRow};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::Results;
use crate::Result;
use crate::job::{Conditions, Job, Origin, Solver};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Capacitated,
    Uncapacitated,
}

/// A line of `optima.csv`. It is stored with the runs, so that the report does not need the folder.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PublicCase {
    file: String,
    problem: Kind,
    site_capacity: Option<f64>,
    optimum: f64,
    /// The start of the file's SHA-256, which keeps runs on another file of the same name apart.
    #[serde(default)]
    checksum: String,
    #[serde(skip)]
    path: PathBuf,
}

impl PublicCase {
    pub fn list(folder: &Path) -> Result<Vec<Self>> {
        let list = folder.join("optima.csv");
        let in_list = |error| format!("{}: {error}", list.display());
        let mut cases = Vec::new();
        for case in csv::Reader::from_path(&list).map_err(in_list)?.deserialize() {
            let mut case: Self = case.map_err(in_list)?;
            case.path = folder.join(&case.file);
            let bytes = std::fs::read(&case.path).map_err(|error| format!("{}: {error}", case.path.display()))?;
            case.checksum = format!("{:.8x}", Sha256::digest(bytes));
            cases.push(case);
        }
        Ok(cases)
    }

    fn problem(&self) -> String {
        match (self.problem, self.site_capacity) {
            (Kind::Uncapacitated, _) => "uncapacitated".into(),
            (_, None) => "capacitated".into(),
            (_, Some(capacity)) => format!("capacity {capacity}"),
        }
    }

    fn name(&self) -> String {
        format!("{} {} {}", self.file, self.problem(), self.checksum).replace(|c: char| !c.is_ascii_alphanumeric(), "-")
    }

    fn jobs(&self) -> impl Iterator<Item = Job> {
        let (capacity, solvers): (_, &[_]) = match self.problem {
            Kind::Capacitated => (Capacity::Discrete, &Solver::EXACT),
            Kind::Uncapacitated => (Capacity::Continuous, &[Solver::HighsLinked, Solver::Auto]),
        };
        let origin = Origin::File { path: self.path.clone(), site_capacity: self.site_capacity, capacity };
        solvers.iter().map(move |&solver| Job::new(self.name(), origin.clone(), solver))
    }
}

pub fn jobs(conditions: &Conditions) -> Vec<Job> {
    conditions.public.iter().flat_map(PublicCase::jobs).collect()
}

pub fn section(results: &Results) -> Result<Section> {
    let row = |case: &PublicCase| PublicRow {
        file: case.file.clone(),
        problem: case.problem(),
        optimum: case.optimum,
        race: results.race(&case.name()),
    };
    let rows: Vec<_> = results.conditions.public.iter().map(row).collect();
    Ok(public::section(&rows, results.conditions.time_limit)?)
}
