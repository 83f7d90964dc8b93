//! Makes the runs one after another, storing each as it ends.

use std::time::Duration;

use conloc::Progress;
use conloc_report::study::Run;
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::arguments::Arguments;
use crate::conditions::Conditions;
use crate::ctrl_c::CtrlC;
use crate::error::Result;
use crate::job::Job;
use crate::memory;
use crate::provenance::Provenance;
use crate::store::Store;
use crate::studies;
use crate::study::Study;

/// False if Ctrl-C ended it early.
pub fn run(
    studies: &[Study],
    conditions: &Conditions,
    store: &Store,
    arguments: &Arguments,
    ctrl_c: &CtrlC,
) -> Result<bool> {
    let jobs = ctrl_c.held_off(|| pending_jobs(studies, conditions, store, arguments))?;
    let provenance = Provenance::current();
    let style = ProgressStyle::with_template("{bar:24} {pos}/{len} runs, {prefix} left  {wide_msg}")?;
    let bar = ProgressBar::new(jobs.len() as u64).with_style(style);
    bar.enable_steady_tick(Duration::from_millis(500));
    let mut seconds = Vec::new();
    for (index, (study, job)) in jobs.iter().enumerate() {
        let left = format!("about {}", HumanDuration(time_left(&jobs, &seconds, conditions)));
        bar.set_prefix(left.clone());
        bar.set_message(job.name());
        let mut settings = job.settings(conditions);
        settings.stop.interrupt = ctrl_c.interrupt.clone();
        let mut show_gap = |now: Progress| {
            if let Some(gap) = now.gap().filter(|_| !bar.is_hidden()) {
                bar.set_message(format!("{}  gap {:.3}%", job.name(), 100.0 * gap));
            }
        };
        memory::reset_peak();
        let outcome = conloc::solve_observed(&job.instance()?, &settings, &mut show_gap)
            .map_err(|error| format!("{}: {error}", job.name()))?;
        if ctrl_c.interrupt.is_raised() {
            bar.finish_and_clear();
            return Ok(false);
        }
        let run = Run { peak_megabytes: memory::peak_megabytes(), ..Run::new(&outcome, job.time_limit(conditions)) };
        if bar.is_hidden() {
            eprintln!(
                "[{}/{}, {left} left] {}: {} in {:.3} s",
                index + 1,
                jobs.len(),
                job.name(),
                run.label(),
                run.seconds
            );
        }
        seconds.push(run.seconds);
        ctrl_c.held_off(|| store.save(*study, conditions, job, &provenance, run))?;
        bar.inc(1);
    }
    bar.finish_and_clear();
    Ok(true)
}

fn pending_jobs(
    studies: &[Study],
    conditions: &Conditions,
    store: &Store,
    arguments: &Arguments,
) -> Result<Vec<(Study, Job)>> {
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
        jobs.sort_by_key(|(_, job)| job.solver as u8);
        jobs = jobs.into_iter().skip(shard.index - 1).step_by(shard.count).collect();
    }
    let mut pending = Vec::new();
    for (study, job) in jobs {
        if !arguments.resume {
            store.mark_to_redo(study, conditions, &job)?;
        }
        if store.is_due(study, conditions, &job)? {
            pending.push((study, job));
        }
    }
    Ok(pending)
}

/// Expects each run to take as long as its solver's finished ones in the same study did, or else the whole limit.
fn time_left(jobs: &[(Study, Job)], seconds: &[f64], conditions: &Conditions) -> Duration {
    let expected = |(study, job): &(Study, Job)| {
        let alike = jobs
            .iter()
            .zip(seconds)
            .filter(|((other_study, other), _)| other_study == study && other.solver == job.solver);
        let (sum, count) = alike.fold((0.0, 0.0), |(sum, count), (_, seconds)| (sum + seconds, count + 1.0));
        if count > 0.0 { sum / count } else { job.time_limit(conditions) }
    };
    Duration::from_secs_f64(jobs[seconds.len()..].iter().map(expected).sum())
}
