//! Run records: one file per run, in a folder per study and settings.
//!
//! `OUT/runs/STUDY/seedS-limitT/CASE.SOLVER.json` is a record, and `OUT/runs/STUDY/current.json`
//! names the settings that the report shows. Shards write different files, so they can share OUT.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use conloc::formats::write_atomically;
use conloc_report::study::Run;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::Job;
use crate::provenance::Provenance;
use crate::study::Study;

const FORMAT: &str = "conloc-run";
const VERSION: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
pub struct Record {
    format: String,
    version: u32,
    job: String,
    seed: u64,
    time_limit: f64,
    gap: f64,
    threads: usize,
    pub provenance: Provenance,
    pub run: Run,
}

pub struct Store {
    root: PathBuf,
}

fn read<T: DeserializeOwned>(path: &Path) -> Result<Option<T>> {
    match fs::read(path) {
        Ok(bytes) => Ok(serde_json::from_slice(&bytes)
            .map_err(|error| format!("{} is damaged ({error}); delete it and use --resume", path.display()))?),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(format!("cannot read {}: {error}", path.display()).into()),
    }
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
        Ok(write_atomically(&self.path(study, conditions, job), serde_json::to_string(&record)? + "\n")?)
    }

    pub fn load(&self, study: Study, conditions: &Conditions, job: &Job) -> Result<Option<Record>> {
        let path = self.path(study, conditions, job);
        let Some(record) = read::<Record>(&path)? else { return Ok(None) };
        if (record.format.as_str(), record.version) != (FORMAT, VERSION) {
            return Err(format!("{} is not a {FORMAT} record of version {VERSION}", path.display()).into());
        }
        let stored = (&record.job, record.seed, record.time_limit, record.gap, record.threads);
        if stored != (&job.name(), conditions.seed, conditions.time_limit, job.gap, job.threads) {
            return Err(format!("{} was made with other settings; move it away", path.display()).into());
        }
        Ok(Some(record))
    }

    /// Keeps an earlier record as `.previous`, where `--resume` does not take it for this run's.
    pub fn set_aside(&self, study: Study, conditions: &Conditions, job: &Job) -> Result<()> {
        let path = self.path(study, conditions, job);
        match fs::rename(&path, path.with_extension("previous")) {
            Err(error) if error.kind() != ErrorKind::NotFound => {
                Err(format!("cannot move {}: {error}", path.display()).into())
            }
            _ => Ok(()),
        }
    }

    /// Fails now, not after the first long run, if the folder cannot be written.
    pub fn prepare(&self, study: Study, conditions: &Conditions) -> Result<()> {
        let folder = self.folder(study, conditions);
        Ok(fs::create_dir_all(&folder).map_err(|error| format!("cannot create {}: {error}", folder.display()))?)
    }

    pub fn make_current(&self, study: Study, conditions: &Conditions) -> Result<()> {
        let folder = self.folder(study, conditions);
        if !folder.is_dir() {
            return Err(format!(
                "no runs are stored in {}; give the --seed and --time-limit they were made with",
                folder.display()
            )
            .into());
        }
        let mut kept = conditions.clone();
        kept.public.retain(|_| study == Study::Public);
        Ok(write_atomically(&folder.with_file_name("current.json"), serde_json::to_string(&kept)? + "\n")?)
    }

    pub fn current(&self, study: Study) -> Result<Option<Conditions>> {
        read(&self.root.join(study.name()).join("current.json"))
    }
}
