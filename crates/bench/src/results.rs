//! A study's stored runs, looked up by case and solver.

use std::collections::BTreeMap;

use conloc_report::study::{Race, Run};

use crate::conditions::Conditions;
use crate::job::{Job, Solver};
use crate::store::Record;
use crate::study::Study;

/// The stored runs of a study under one set of conditions.
pub struct Results {
    pub study: Study,
    pub conditions: Conditions,
    /// By [`Job::name`].
    pub records: BTreeMap<String, Record>,
}

impl Results {
    pub fn record(&self, case: &str, solver: Solver) -> Option<&Record> {
        self.records.get(&format!("{case}.{}", solver.name()))
    }

    pub fn run(&self, case: &str, solver: Solver) -> Option<&Run> {
        self.record(case, solver).map(|record| &record.run)
    }

    pub fn run_of(&self, job: &Job) -> Option<Run> {
        self.run(&job.case, job.solver).cloned()
    }

    pub fn race(&self, case: &str) -> Race {
        let run = |solver| self.run(case, solver).cloned();
        Race {
            highs: run(Solver::Highs),
            highs_linked: run(Solver::HighsLinked),
            highs_switched: run(Solver::HighsSwitched),
            highs_switched_linked: run(Solver::HighsSwitchedLinked),
            auto: run(Solver::Auto),
        }
    }
}
