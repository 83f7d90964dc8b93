//! The experiments: each is a list of jobs and a way to show their runs.

mod design;
mod extensions;
mod public;
mod stress;
mod table1;

use std::collections::BTreeMap;

use conloc::generator::Size;
use conloc_report::study::design::SizeRuns;
use conloc_report::study::{Race, Run, Section};
pub use public::PublicCase;

use crate::Result;
use crate::job::{Conditions, Job, Solver};
use crate::store::{Record, Store};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Study {
    Design(Size),
    Table1,
    Public,
    Stress,
    Threads,
    Scenarios,
    Anywhere,
}

impl Study {
    /// In the order of the report.
    pub const ALL: [Self; 9] = [
        Self::Design(Size::Small),
        Self::Design(Size::Medium),
        Self::Design(Size::Large),
        Self::Table1,
        Self::Public,
        Self::Stress,
        Self::Threads,
        Self::Scenarios,
        Self::Anywhere,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Design(size) => size.as_str(),
            Self::Table1 => "table1",
            Self::Public => "public",
            Self::Stress => "stress",
            Self::Threads => "threads",
            Self::Scenarios => "scenarios",
            Self::Anywhere => "anywhere",
        }
    }

    pub fn jobs(self, conditions: &Conditions) -> Vec<Job> {
        match self {
            Self::Design(size) => design::jobs(size, conditions),
            Self::Table1 => table1::jobs(conditions),
            Self::Public => public::jobs(conditions),
            Self::Stress => stress::gap_jobs(conditions),
            Self::Threads => stress::thread_jobs(conditions),
            Self::Scenarios => extensions::scenario_jobs(conditions),
            Self::Anywhere => extensions::anywhere_jobs(conditions),
        }
    }

    /// Past the small size HiGHS only runs into its limit, and one formulation shows that.
    pub fn runs_by_default(self, job: &Job) -> bool {
        job.solver != Solver::HighsLinked || !matches!(self, Self::Design(Size::Medium | Size::Large))
    }
}

/// The stored runs of a study under its current settings.
pub struct Results {
    pub study: Study,
    pub conditions: Conditions,
    /// By [`Job::name`].
    pub records: BTreeMap<String, Record>,
}

impl Results {
    pub fn load(study: Study, store: &Store) -> Result<Option<Self>> {
        let Some(conditions) = store.current(study)? else { return Ok(None) };
        let mut records = BTreeMap::new();
        for job in study.jobs(&conditions) {
            records.extend(store.load(study, &conditions, &job)?.map(|record| (job.name(), record)));
        }
        Ok((!records.is_empty()).then_some(Self { study, conditions, records }))
    }

    fn run(&self, case: &str, solver: Solver) -> Option<&Run> {
        self.records.get(&format!("{case}.{}", solver.name())).map(|record| &record.run)
    }

    fn run_of(&self, job: &Job) -> Option<Run> {
        self.run(&job.case, job.solver).cloned()
    }

    fn race(&self, case: &str) -> Race {
        let [highs, highs_linked, auto] = Solver::EXACT.map(|solver| self.run(case, solver).cloned());
        Race { highs, highs_linked, auto }
    }

    pub fn size_runs(&self) -> Option<SizeRuns> {
        match self.study {
            Study::Design(size) => Some(design::size_runs(size, self)),
            _ => None,
        }
    }

    /// `None` for the design's sizes, which are reported together.
    pub fn section(&self) -> Result<Option<Section>> {
        Ok(Some(match self.study {
            Study::Design(_) => return Ok(None),
            Study::Table1 => table1::section(self)?,
            Study::Public => public::section(self)?,
            Study::Stress => stress::gap_section(self)?,
            Study::Threads => stress::threads_section(self)?,
            Study::Scenarios => extensions::scenarios_section(self)?,
            Study::Anywhere => extensions::anywhere_section(self)?,
        }))
    }
}
