//! Hands a job to the chosen solver.

use super::audit::Audit;
use super::job::{Answer, Job};
use super::program::Row;
use super::settings::{Backend, MilpError};

pub(super) fn run(job: &Job, audit: &mut Audit) -> Result<Answer, MilpError> {
    // The solvers are not given rows without terms.
    if job.program.rows.iter().any(Row::is_impossible) {
        return Ok(Answer::Infeasible);
    }
    match job.settings.backend {
        #[cfg(feature = "highs")]
        Backend::Highs => super::highs::run(job, audit),
        #[cfg(not(feature = "highs"))]
        Backend::Highs => Err(MilpError::HighsNotBuilt),
        Backend::Microlp => super::microlp::run(job, audit),
    }
}
