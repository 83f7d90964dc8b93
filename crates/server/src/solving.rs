//! The solves that the page asks for. At most three run: the plan's own, a site's price, and a curve.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use conloc_model::{Interrupt, Progress, Silent, SiteStatus, Status, StopRule, SweepOver};
use conloc_report::plan::{conclusions, sweep_chart};
use serde_json::{Value, json};

use crate::lane::{Lane, locked};
use crate::session::Session;
use crate::solver::{Solved, Solver};

/// A first look ends once it has a plan and this long has passed, so that a large plant is drawn at once.
const FIRST_LOOK: Duration = Duration::from_millis(120);
const SIDE_QUESTION: Duration = Duration::from_secs(20);
const SUPERSEDED: &str = "The plant has changed since.";

pub(crate) struct Desk {
    session: Mutex<Session>,
    pub solver: Box<dyn Solver>,
    main: Lane,
    price: Lane,
    curve: Lane,
    /// Of the solve that runs in the main lane.
    progress: Mutex<Option<Progress>>,
}

fn stop_after(limit: Duration, interrupt: &Interrupt) -> StopRule {
    let mut stop = StopRule::default().with_time_limit(limit);
    stop.interrupt = interrupt.clone();
    stop
}

fn is_settled(solved: &Solved) -> bool {
    matches!(solved.outcome.status, Status::Optimal | Status::Infeasible)
}

impl Desk {
    pub fn new(session: Session, solver: Box<dyn Solver>) -> Self {
        Self {
            session: Mutex::new(session),
            solver,
            main: Lane::default(),
            price: Lane::default(),
            curve: Lane::default(),
            progress: Mutex::default(),
        }
    }

    pub fn session(&self) -> MutexGuard<'_, Session> {
        locked(&self.session)
    }

    pub fn cancel(&self) {
        self.main.cancel();
        self.price.cancel();
        self.curve.cancel();
    }

    /// Stops improving the plan, and keeps it.
    pub fn stop(&self) {
        self.main.cancel();
        self.session().plant.iter_mut().for_each(|plant| plant.is_final = true);
    }

    pub fn progress(&self) -> Value {
        locked(&self.progress)
            .map_or(Value::Null, |now| json!({ "cost": now.cost, "bound": now.bound, "seconds": now.seconds }))
    }

    /// Takes a first look at the plant as it stands, or if that was not enough, solves it with the usual time limit.
    pub fn solve(&self) -> Result<(), String> {
        self.main.run(|interrupt| self.solve_further(interrupt)).unwrap_or(Ok(()))
    }

    fn solve_further(&self, interrupt: &Interrupt) -> Result<(), String> {
        let mut session = self.session();
        let plant = session.plant()?;
        if plant.is_final && plant.solved.is_some() {
            return Ok(());
        }
        let (instance, start, today) = (plant.instance.clone(), plant.start.clone(), plant.today());
        let is_first_look = plant.solved.is_none();
        drop(session);

        *locked(&self.progress) = None;
        let limit = StopRule::default().time_limit;
        let mut report = |now: Progress| {
            *locked(&self.progress) = Some(now);
            if is_first_look && now.cost.is_some() && now.seconds >= FIRST_LOOK.as_secs_f64() {
                interrupt.raise();
            }
        };
        let solved =
            self.solver.solve(&instance, &start, today.as_deref(), &stop_after(limit, interrupt), &mut report)?;

        let mut session = self.session();
        let plant = session.plant()?;
        if Arc::ptr_eq(&plant.instance, &instance) {
            plant.is_final |= is_settled(&solved) || !interrupt.is_raised();
            plant.start = solved.outcome.plan.as_ref().map_or(start, |plan| plan.sites.clone());
            if solved.outcome.plan.is_some()
                || plant.solved.as_ref().is_none_or(|earlier| earlier.outcome.plan.is_none())
            {
                plant.solved = Some(Arc::new(solved));
            }
        }
        Ok(())
    }

    /// The cost of the best plan that has this site open, or why there is none.
    pub fn cost_with_site(&self, site: usize) -> Result<Value, String> {
        let mut session = self.session();
        let plant = session.plant()?;
        let mut edits = plant.edits().clone();
        edits.statuses.insert(site, SiteStatus::Open);
        let (instance, start) = (plant.instance_with(&edits)?, plant.start.clone());
        drop(session);
        let job = |interrupt: &Interrupt| {
            self.solver.solve(&instance, &start, None, &stop_after(SIDE_QUESTION, interrupt), &mut Silent)
        };
        let Some(solved) = self.price.run(job).transpose()? else { return Ok(Value::Null) };
        Ok(
            json!({ "cost": solved.outcome.cost(), "is_proved": is_settled(&solved), "conclusions": conclusions(&solved.view()) }),
        )
    }

    pub fn curve(&self, over: SweepOver) -> Result<Value, String> {
        let mut session = self.session();
        let plant = session.plant()?;
        let (instance, edits) = (plant.instance.clone(), plant.edits().clone());
        drop(session);
        let job = |interrupt: &Interrupt| {
            (self.solver.sweep(&instance, over, &stop_after(SIDE_QUESTION, interrupt)), interrupt.is_raised())
        };
        let Some((sweep, false)) = self.curve.run(job) else { return Ok(Value::Null) };
        let sweep = sweep?;
        let chart = sweep_chart(&sweep, true).map_err(|error| error.to_string())?;
        let mut session = self.session();
        let plant = session.plant()?;
        if !Arc::ptr_eq(&plant.instance, &instance) {
            return Err(SUPERSEDED.into());
        }
        plant.curve = Some((sweep, edits));
        Ok(json!({ "chart": chart }))
    }
}
