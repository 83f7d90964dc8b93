//! The Lagrangian heuristic of Huang, Batta and Nagi (2003), equations (10)-(16).

mod relaxation;
mod upper_bound;

use conloc_engine::{Monitor, Prepared, obvious_infeasibility};
use conloc_model::{Observer, Outcome, Problem, StopRule};

use relaxation::Relaxation;
use upper_bound::UpperBound;

/// The first value of beta in (16), which must lie between 0 and 2.
const FIRST_BETA: f64 = 1.0;
const LAST_BETA: f64 = 1e-4;
/// Beta is halved after this many iterations without a better bound.
const PATIENCE: usize = 30;
/// A plan is sought whenever the bound improves, and besides at an interval that grows by one
/// iteration for this many flows, since routing outgrows the cost of an iteration.
const FLOWS_PER_PLAN_INTERVAL: usize = 250;
const MAX_ITERATIONS: usize = 3000;

/// The problem has a rule that the published heuristic has no way to honour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnsupportedRule {
    pub rule: &'static str,
}

/// Runs the published heuristic. The plan has not been through the checker.
pub fn solve_paper(
    problem: &Problem,
    stop: &StopRule,
    observer: &mut dyn Observer,
) -> Result<Outcome, UnsupportedRule> {
    refuse_unsupported(problem)?;
    let mut monitor = Monitor::start(stop, observer);
    let prepared = Prepared::new(problem);
    if let Some(cause) = obvious_infeasibility(&prepared, &monitor.clock) {
        return Ok(monitor.finish_infeasible(cause));
    }
    let mut relaxation = Relaxation::new(&prepared);
    let mut upper = UpperBound::new(&prepared, MAX_ITERATIONS);
    let (mut beta, mut stalled, mut best_bound) = (FIRST_BETA, 0, f64::NEG_INFINITY);
    let plan_interval = 1 + prepared.amounts.len() / FLOWS_PER_PLAN_INTERVAL;
    for iteration in 0..MAX_ITERATIONS {
        let bound = relaxation.solve();
        monitor.offer_bound(prepared.base_cost + bound);
        if bound > best_bound || iteration.is_multiple_of(plan_interval) {
            upper.improve(&relaxation, &monitor.clock);
        }
        let Some(cost) = upper.best.as_ref().map(|best| best.cost) else { break };
        monitor.offer_cost(prepared.base_cost + cost);

        stalled = if bound > best_bound { 0 } else { stalled + 1 };
        best_bound = best_bound.max(bound);
        if stalled == PATIENCE {
            (beta, stalled) = (beta / 2.0, 0);
        }
        if monitor.gap_closed()
            || beta < LAST_BETA
            || monitor.clock.expired()
            || !relaxation.step(beta * (cost - bound))
        {
            break;
        }
    }
    Ok(monitor.finish(upper.best.map(|best| best.into_plan(&prepared))))
}

fn refuse_unsupported(problem: &Problem) -> Result<(), UnsupportedRule> {
    let rule = if problem.rules().max_sites.is_some() {
        "a limit on the number of sites"
    } else if problem.rules().budget.is_some() {
        "a budget"
    } else if problem.scenarios().len() > 1 {
        "scenarios"
    } else if problem.operation().has_queues() {
        "a waiting cost"
    } else if problem.operation().no_split {
        "unsplit flows"
    } else if problem.sites().iter().any(|site| site.min_load > 0.0) {
        "a least load (min_load)"
    } else {
        return Ok(());
    };
    Err(UnsupportedRule { rule })
}
