//! Run records: one file per run, in a folder per study and settings.
//!
//! `OUT/runs/STUDY/seedS-limitT/CASE.SOLVER.json` is a record, and `OUT/runs/STUDY/current.json`
//! names the settings that the report shows. Shards write different files, so they can share OUT.
//!
//! A record stays until its replacement is saved. Until then an empty `.redo` file beside it tells `--resume` that
//! the run is still to be made, and afterwards the earlier record is kept as `.previous`.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use conloc::formats::write_together;
use conloc_report::study::Run;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Solver};
use crate::provenance::Provenance;
use crate::study::{NAMED_PUBLIC, Study};

const FORMAT: &str = "conloc-run";
const VERSION: u32 = 1;
const REDO: &str = "redo";
const PREVIOUS: &str = "previous";

#[derive(Debug, Serialize, Deserialize)]
pub struct Record {
    format: String,
    version: u32,
    job: String,
    seed: u64,
    time_limit: f64,
    pub gap: f64,
    threads: usize,
    pub provenance: Provenance,
    pub run: Run,
}

pub struct Store {
    root: PathBuf,
}

fn read_bytes(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(format!("cannot read {}: {error}", path.display()).into()),
    }
}

fn read<T: DeserializeOwned>(path: &Path) -> Result<Option<T>> {
    let Some(bytes) = read_bytes(path)? else { return Ok(None) };
    Ok(serde_json::from_slice(&bytes)
        .map_err(|error| format!("{} is damaged ({error}); delete it and use --resume", path.display()))?)
}

fn json_line(value: &impl Serialize) -> Result<Vec<u8>> {
    Ok((serde_json::to_string(value)? + "\n").into())
}

impl Store {
    pub fn new(out: &Path) -> Self {
        Self { root: out.join("runs") }
    }

    fn folder(&self, study: Study, conditions: &Conditions) -> PathBuf {
        self.root.join(study.name()).join(format!("seed{}-limit{}", conditions.seed, conditions.time_limit))
    }

    fn path(&self, study: Study, conditions: &Conditions, job: &Job) -> PathBuf {
        self.folder(study, conditions).join(job.name() + ".json")
    }

    pub fn save(
        &self,
        study: Study,
        conditions: &Conditions,
        job: &Job,
        provenance: &Provenance,
        run: Run,
    ) -> Result<()> {
        let record = Record {
            format: FORMAT.into(),
            version: VERSION,
            job: job.name(),
            seed: conditions.seed,
            time_limit: conditions.time_limit,
            gap: job.gap,
            threads: job.threads,
            provenance: provenance.clone(),
            run,
        };
        let path = self.path(study, conditions, job);
        let mut files = Vec::from_iter(read_bytes(&path)?.map(|earlier| (path.with_extension(PREVIOUS), earlier)));
        files.push((path.clone(), json_line(&record)?));
        write_together(&files)?;
        let mark = path.with_extension(REDO);
        match fs::remove_file(&mark) {
            Err(error) if error.kind() != ErrorKind::NotFound => {
                Err(format!("cannot remove {}: {error}", mark.display()).into())
            }
            _ => Ok(()),
        }
    }

    pub fn load(&self, study: Study, conditions: &Conditions, job: &Job) -> Result<Option<Record>> {
        let path = self.path(study, conditions, job);
        let Some(record) = read::<Record>(&path)? else { return Ok(None) };
        if (record.format.as_str(), record.version) != (FORMAT, VERSION) {
            return Err(format!("{} is not a {FORMAT} record of version {VERSION}", path.display()).into());
        }
        let stored = (&record.job, record.seed, record.time_limit, record.threads);
        // The tables state the gap that `exact` proved, so its record serves whatever was asked of it.
        let has_its_gap = record.gap == job.gap || job.solver == Solver::Exact;
        if stored != (&job.name(), conditions.seed, conditions.time_limit, job.threads) || !has_its_gap {
            return Err(format!("{} was made with other settings; move it away", path.display()).into());
        }
        Ok(Some(record))
    }

    pub fn has(&self, study: Study, conditions: &Conditions, job: &Job) -> bool {
        self.path(study, conditions, job).exists()
    }

    /// Makes the run due even if it has a record.
    pub fn mark_to_redo(&self, study: Study, conditions: &Conditions, job: &Job) -> Result<()> {
        if self.has(study, conditions, job) {
            let mark = self.path(study, conditions, job).with_extension(REDO);
            fs::write(&mark, "").map_err(|error| format!("cannot write {}: {error}", mark.display()))?;
        }
        Ok(())
    }

    /// Whether the run has no record, or one that is marked to be redone or was asked for a wider gap.
    pub fn is_due(&self, study: Study, conditions: &Conditions, job: &Job) -> Result<bool> {
        let marked = self.path(study, conditions, job).with_extension(REDO).exists();
        Ok(marked || self.load(study, conditions, job)?.is_none_or(|record| record.gap > job.gap))
    }

    /// Fails now, not after the first long run, if the folder cannot be written.
    pub fn prepare(&self, study: Study, conditions: &Conditions) -> Result<()> {
        let folder = self.folder(study, conditions);
        Ok(fs::create_dir_all(&folder).map_err(|error| format!("cannot create {}: {error}", folder.display()))?)
    }

    /// Fails unless the study was started under these conditions.
    pub fn require(&self, study: Study, conditions: &Conditions) -> Result<()> {
        let folder = self.folder(study, conditions);
        if !folder.is_dir() {
            return Err(format!(
                "no runs are stored in {}; give the --seed and --time-limit they were made with",
                folder.display()
            )
            .into());
        }
        Ok(())
    }

    /// The public studies that were stored under a name of their own, in alphabetical order.
    pub fn named_public_studies(&self) -> Result<Vec<Study>> {
        let unreadable = |error| format!("cannot read {}: {error}", self.root.display());
        let mut names = Vec::new();
        for entry in fs::read_dir(&self.root).map_err(unreadable)? {
            let path = entry.map_err(unreadable)?.path();
            let name = path.file_name().and_then(|name| name.to_str()?.strip_prefix(NAMED_PUBLIC));
            names.extend(name.filter(|_| path.is_dir()).map(str::to_owned));
        }
        names.sort();
        Ok(names.iter().map(|name| Study::named_public(name)).collect())
    }

    fn current_path(&self, study: Study) -> PathBuf {
        self.root.join(study.name()).join("current.json")
    }

    pub fn current(&self, study: Study) -> Result<Option<Conditions>> {
        read(&self.current_path(study))
    }

    /// The path and contents that make `conditions` current, to be written together with the report that shows them.
    pub fn current_file(&self, study: Study, conditions: &Conditions) -> Result<(PathBuf, Vec<u8>)> {
        Ok((self.current_path(study), json_line(conditions)?))
    }
}
