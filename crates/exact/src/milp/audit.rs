//! Holds what a back end claims against a short run of our own search, before anyone hears of it.

use std::time::Duration;

use conloc_engine::{Clock, Monitor};
use conloc_model::{Infeasibility, Outcome, Plan, Problem, Silent, Status, StopReason, StopRule, check, relative_gap};

use crate::search::{SearchSettings, solve_search};

/// The search's work: a fraction of a second.
const EVIDENCE_WORK: u64 = 200_000_000;
/// The work limit does not stop the root node, so the search also gets only a part of the time limit.
const EVIDENCE_TIME_DIVISOR: u32 = 10;
const LEAST_EVIDENCE_TIME: Duration = Duration::from_secs(1);
/// A claim that is wrong by less than this share is corrected, and not held against the back end.
pub(super) const SOLVER_TOLERANCE: f64 = 1e-6;

/// What is certain about the optimum, whatever a back end says.
#[derive(Debug, Clone, Copy)]
pub(super) struct Evidence {
    /// The cost of a plan that passed the checker. Infinite if none is known.
    cost: f64,
    bound: f64,
}

impl Evidence {
    pub const NONE: Self = Self { cost: f64::INFINITY, bound: 0.0 };

    pub fn gather(problem: &Problem, stop: &StopRule) -> Self {
        if stop.time_limit.is_zero() {
            return Self::NONE;
        }
        let time_limit = (stop.time_limit / EVIDENCE_TIME_DIVISOR).max(LEAST_EVIDENCE_TIME);
        let stop = stop.clone().with_gap(0.0).with_time_limit(time_limit);
        let settings = SearchSettings { work_limit: EVIDENCE_WORK, ..SearchSettings::default() };
        let outcome = solve_search(problem, settings, &stop, &mut Silent);
        let plan = outcome.plan.filter(|plan| check(problem, plan).is_ok());
        Self { cost: plan.map_or(f64::INFINITY, |plan| plan.cost), bound: outcome.bound }
    }
}

/// Stands between a back end and the monitor. The plan and the bound that it gives out are never the search's.
pub(super) struct Audit<'a> {
    monitor: Monitor<'a>,
    stop: &'a StopRule,
    evidence: Evidence,
    /// The back end's best plan.
    plan: Option<Plan>,
    /// The best bound still believed. Unlike the monitor's, it can fall.
    bound: f64,
    /// The cheapest plan cut out of the program, for which the back end's bounds no longer speak.
    excluded_cost: f64,
    /// After one false claim, the back end is believed only as far as the evidence confirms.
    distrusted: bool,
    attempt_refuted: bool,
    /// With tangents in place of queues, the back end's objective is no plan's cost.
    pub costs_are_understated: bool,
}

impl<'a> Audit<'a> {
    /// `unavoidable` is a bound that needs no solver.
    pub fn new(mut monitor: Monitor<'a>, stop: &'a StopRule, evidence: Evidence, unavoidable: f64) -> Self {
        monitor.offer_bound(unavoidable);
        Self {
            monitor,
            stop,
            evidence: Evidence { bound: evidence.bound.max(unavoidable), ..evidence },
            plan: None,
            bound: unavoidable,
            excluded_cost: f64::INFINITY,
            distrusted: false,
            attempt_refuted: false,
            costs_are_understated: false,
        }
    }

    pub fn clock(&self) -> &Clock {
        &self.monitor.clock
    }

    /// The cost of the cheapest checked plan, whoever found it. Infinite if there is none.
    pub fn known_cost(&self) -> f64 {
        self.evidence.cost
    }

    /// Between the back end's plan and bound. `None` without a plan.
    pub fn gap(&self) -> Option<f64> {
        self.plan.as_ref().map(|plan| relative_gap(plan.cost, self.bound))
    }

    pub fn begin_attempt(&mut self) {
        self.attempt_refuted = false;
    }

    pub fn attempt_refuted(&self) -> bool {
        self.attempt_refuted
    }

    /// Why a proof that the back end holds to be complete is not.
    pub fn doubt(&self) -> StopReason {
        if self.distrusted {
            StopReason::Contradicted { known_cost: self.evidence.cost }
        } else {
            StopReason::Imprecise
        }
    }

    pub fn wants_stop(&self) -> bool {
        self.attempt_refuted || self.clock().interrupted()
    }

    /// The cost of a solution that the back end has not handed over yet.
    pub fn hear_cost(&mut self, claim: f64) {
        if !self.costs_are_understated && claim >= self.evidence.bound * (1.0 - SOLVER_TOLERANCE) {
            self.monitor.offer_cost(claim.max(self.evidence.bound));
        }
    }

    pub fn hear_bound(&mut self, claim: f64) {
        if !claim.is_finite() || self.attempt_refuted {
            return;
        }
        let claim = claim.min(self.excluded_cost);
        if self.contradicts(claim) {
            return self.refute();
        }
        let most = if self.distrusted { self.evidence.bound.min(self.evidence.cost) } else { self.evidence.cost };
        self.bound = self.bound.max(claim.min(most));
        self.monitor.offer_bound(self.bound);
    }

    /// Whether to believe that the problem has no plan, now that the back end finds no solution to the program.
    pub fn hear_infeasible(&mut self) -> bool {
        if self.excluded_cost.is_finite() {
            self.hear_bound(self.excluded_cost);
        } else if self.evidence.cost.is_finite() {
            self.refute();
        }
        self.evidence.cost.is_infinite() && !self.distrusted
    }

    /// Takes a plan that passed the checker.
    pub fn keep(&mut self, plan: Plan) {
        self.evidence.cost = self.evidence.cost.min(plan.cost);
        // A checked plan outranks the search, too.
        if self.contradicts(self.evidence.bound) {
            self.evidence.bound = 0.0;
        }
        if self.contradicts(self.bound) {
            self.refute();
        }
        if self.costs_are_understated {
            self.monitor.offer_cost(plan.cost);
        }
        if self.plan.as_ref().is_none_or(|best| plan.cost < best.cost) {
            self.plan = Some(plan);
        }
    }

    /// A choice of sizes with this cost has been cut out of the program.
    pub fn note_exclusion(&mut self, cost: f64) {
        self.excluded_cost = self.excluded_cost.min(cost);
    }

    fn contradicts(&self, bound: f64) -> bool {
        bound > self.evidence.cost * (1.0 + SOLVER_TOLERANCE)
    }

    fn refute(&mut self) {
        self.distrusted = true;
        self.attempt_refuted = true;
        self.bound = self.bound.min(self.evidence.bound);
    }

    /// `reason` is given out unless the gap is proved.
    pub fn finish(self, reason: StopReason) -> Outcome {
        let recorded = self.monitor.finish(self.plan);
        let mut outcome = Outcome::new(recorded.plan, self.bound, self.stop, recorded.seconds);
        outcome.history = recorded.history;
        outcome.history.iter_mut().for_each(|point| point.bound = point.bound.min(outcome.bound));
        outcome.stop_reason = (outcome.status != Status::Optimal).then_some(reason);
        outcome
    }

    pub fn finish_infeasible(self) -> Outcome {
        self.monitor.finish_infeasible(Infeasibility::Exhausted)
    }
}

#[cfg(test)]
mod tests {
    use conloc_model::Progress;

    use super::*;

    /// Plays a back end against a known plan of 100 and a proved bound of 80. Also returns what the observer heard.
    fn audited(back_end: impl FnOnce(&mut Audit)) -> (Outcome, Vec<Progress>) {
        let stop = StopRule::default();
        let mut heard = Vec::new();
        let mut observer = |now| heard.push(now);
        let evidence = Evidence { cost: 100.0, bound: 80.0 };
        let mut audit = Audit::new(Monitor::start(&stop, &mut observer), &stop, evidence, 10.0);
        back_end(&mut audit);
        (audit.finish(StopReason::Imprecise), heard)
    }

    fn plan(cost: f64) -> Plan {
        Plan::new(Vec::new(), Vec::new(), cost)
    }

    #[test]
    fn a_false_proof_is_never_heard_and_takes_unconfirmed_bounds_with_it() {
        let (outcome, heard) = audited(|audit| {
            audit.hear_bound(90.0);
            audit.hear_cost(50.0);
            audit.keep(plan(120.0));
            audit.hear_bound(120.0);
            assert!(audit.wants_stop());
            audit.begin_attempt();
            audit.hear_bound(99.0);
        });
        assert_eq!((outcome.status, outcome.cost(), outcome.bound), (Status::Feasible, Some(120.0), 80.0));
        assert!(outcome.history.iter().all(|point| point.bound <= 80.0));
        assert!(heard.iter().all(|point| point.bound <= 90.0 && point.cost.is_none()), "{heard:?}");
    }

    #[test]
    fn a_known_plan_refutes_infeasibility_and_is_not_given_out() {
        let (outcome, _) = audited(|audit| assert!(!audit.hear_infeasible() && audit.attempt_refuted()));
        assert_eq!((outcome.status, outcome.bound), (Status::Unknown, 10.0));
    }

    #[test]
    fn a_proof_that_nothing_contradicts_stands() {
        let (outcome, _) = audited(|audit| {
            audit.keep(plan(95.0));
            audit.hear_bound(95.0);
        });
        assert_eq!((outcome.status, outcome.bound, outcome.stop_reason), (Status::Optimal, 95.0, None));
    }
}
