//! Which runs are to be made, and in what order.

use crate::arguments::Arguments;
use crate::conditions::Conditions;
use crate::error::Result;
use crate::job::{Job, Solver};
use crate::store::Store;
use crate::studies;
use crate::study::Study;

pub struct Pending {
    pub study: Study,
    pub job: Job,
    /// The time of the record that it will replace.
    pub earlier_seconds: Option<f64>,
}

/// Stage by stage. Without `--resume` their records are marked to be redone.
pub fn pending(
    studies: &[Study],
    conditions: &Conditions,
    store: &Store,
    arguments: &Arguments,
) -> Result<Vec<Pending>> {
    let mut jobs = Vec::new();
    for &study in studies {
        store.prepare(study, conditions)?;
        let wanted = |job: &Job| {
            arguments
                .solvers
                .as_ref()
                .map_or(studies::runs_by_default(study, job), |solvers| solvers.contains(&job.solver))
        };
        jobs.extend(studies::jobs(study, conditions).into_iter().filter(wanted).map(|job| (study, job)));
    }
    if jobs.iter().any(|(_, job)| !job.solver.is_built()) {
        eprintln!("warning: this build has no HiGHS, so its runs are left out");
        jobs.retain(|(_, job)| job.solver.is_built());
    }
    if let Some(shard) = arguments.shard {
        // Dealt out solver by solver, so that each shard gets its share of the slow runs.
        jobs.sort_by_key(|(_, job)| job.solver);
        jobs = jobs.into_iter().skip(shard.index - 1).step_by(shard.count).collect();
    }
    // The proofs take seconds, and the last digits may take minutes.
    jobs.sort_by_key(|(_, job)| (job.solver.stage(), job.solver == Solver::Exact));
    let mut pending = Vec::new();
    for (study, job) in jobs {
        if !arguments.resume {
            store.mark_to_redo(study, conditions, &job)?;
        }
        if store.is_due(study, conditions, &job)? {
            let earlier = store.load(study, conditions, &job).ok().flatten();
            pending.push(Pending { study, job, earlier_seconds: earlier.map(|record| record.run.seconds) });
        }
    }
    Ok(pending)
}
