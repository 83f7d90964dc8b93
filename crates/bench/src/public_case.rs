//! A public benchmark file, as its folder's `optima.csv` lists it.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Capacitated,
    Uncapacitated,
}

/// A line of `optima.csv`. It is stored with the runs, so that the report does not need the folder.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PublicCase {
    pub file: String,
    pub problem: Kind,
    pub site_capacity: Option<f64>,
    pub optimum: f64,
    /// The start of the file's SHA-256, which keeps runs on another file of the same name apart.
    #[serde(default)]
    checksum: String,
    #[serde(skip)]
    pub path: PathBuf,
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

    pub fn problem(&self) -> String {
        match (self.problem, self.site_capacity) {
            (Kind::Uncapacitated, _) => "uncapacitated".into(),
            (_, None) => "capacitated".into(),
            (_, Some(capacity)) => format!("capacity {capacity}"),
        }
    }

    pub fn name(&self) -> String {
        format!("{} {} {}", self.file, self.problem(), self.checksum).replace(|c: char| !c.is_ascii_alphanumeric(), "-")
    }
}
