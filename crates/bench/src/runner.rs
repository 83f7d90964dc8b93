//! Makes the runs one after another, storing each as it ends.

use std::time::Duration;

use conloc::Progress;
use conloc_report::study::Run;
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::conditions::Conditions;
use crate::ctrl_c::CtrlC;
use crate::error::Result;
use crate::forecast::Forecast;
use crate::job::{Job, Solver, Stage};
use crate::provenance::Provenance;
use crate::queue::Pending;
use crate::store::Store;
use crate::{memory, proof};

pub struct Runner<'a> {
    queue: Vec<Pending>,
    finished: usize,
    conditions: &'a Conditions,
    store: &'a Store,
    ctrl_c: &'a CtrlC,
    provenance: Provenance,
    forecast: Forecast,
    /// The proofs that did not support their run's bound.
    pub faults: Vec<String>,
}

impl<'a> Runner<'a> {
    pub fn new(queue: Vec<Pending>, conditions: &'a Conditions, store: &'a Store, ctrl_c: &'a CtrlC) -> Self {
        let provenance = Provenance::current();
        Self {
            queue,
            finished: 0,
            conditions,
            store,
            ctrl_c,
            provenance,
            forecast: Forecast::default(),
            faults: Vec::new(),
        }
    }

    /// `None` once every run is made.
    pub fn next_stage(&self) -> Option<Stage> {
        self.queue.get(self.finished).map(|pending| pending.job.solver.stage())
    }

    pub fn time_left(&self) -> HumanDuration {
        let expected = |Pending { study, job, earlier_seconds }: &Pending| {
            self.forecast.seconds(*study, job, job.time_limit(self.conditions), *earlier_seconds)
        };
        HumanDuration(Duration::from_secs_f64(self.queue[self.finished..].iter().map(expected).sum()))
    }

    /// Makes the runs of the next stage. False if Ctrl-C ended it early.
    pub fn run_stage(&mut self) -> Result<bool> {
        let style = ProgressStyle::with_template("{bar:24} {pos}/{len} runs, {prefix} left  {wide_msg}")?;
        let bar = ProgressBar::new(self.queue.len() as u64).with_style(style).with_position(self.finished as u64);
        bar.enable_steady_tick(Duration::from_millis(500));
        let stage = self.next_stage();
        let mut goes_on = true;
        while goes_on && stage.is_some() && self.next_stage() == stage {
            goes_on = self.run_next(&bar)?;
        }
        bar.finish_and_clear();
        Ok(goes_on)
    }

    fn run_next(&mut self, bar: &ProgressBar) -> Result<bool> {
        let Pending { study, job, .. } = &self.queue[self.finished];
        let left = format!("about {}", self.time_left());
        bar.set_prefix(left.clone());
        bar.set_message(job.name());
        let run = self.solve(job, bar).map_err(|error| format!("{}: {error}", job.name()))?;
        if self.ctrl_c.interrupt.is_raised() {
            return Ok(false);
        }
        self.finished += 1;
        if bar.is_hidden() {
            let count = format!("{}/{}", self.finished, self.queue.len());
            eprintln!("[{count}, {left} left] {}: {} in {:.3} s", job.name(), run.label(), run.seconds);
        }
        self.faults.extend(run.proof_fault().map(|fault| format!("{}: {fault}", job.case)));
        self.forecast.learn(*study, job, &run);
        self.ctrl_c.held_off(|| self.store.save(*study, self.conditions, job, &self.provenance, run))?;
        bar.inc(1);
        Ok(true)
    }

    fn solve(&self, job: &Job, bar: &ProgressBar) -> Result<Run> {
        let mut settings = job.settings(self.conditions);
        settings.stop.interrupt = self.ctrl_c.interrupt.clone();
        let mut show_gap = |now: Progress| {
            if let Some(gap) = now.gap().filter(|_| !bar.is_hidden()) {
                bar.set_message(format!("{}  gap {:.5}%", job.name(), 100.0 * gap));
            }
        };
        memory::reset_peak();
        let instance = job.instance()?;
        let (outcome, proof) = if job.solver == Solver::Proof {
            proof::solve_and_verify(&instance, &settings, &mut show_gap)?
        } else {
            (conloc::solve_observed(&instance, &settings, &mut show_gap)?, None)
        };
        Ok(Run {
            peak_megabytes: memory::peak_megabytes(),
            proof,
            ..Run::new(&outcome, job.time_limit(self.conditions))
        })
    }
}
