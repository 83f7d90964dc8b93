//! Unserved flow as one more site: always open, free, large enough, and at the same price from everywhere.
//! So every method handles it, and its bounds stay valid.

use std::borrow::Cow;

use conloc_model::{Candidate, InvalidInstance, Plan, Problem, SiteStatus, SizeOption, Unserved};

/// The problem that solvers are given. The extra site, if any, comes last.
pub(crate) fn with_overflow_site(problem: &Problem) -> Result<Cow<'_, Problem>, InvalidInstance> {
    let Some(price) = problem.unserved_cost() else { return Ok(Cow::Borrowed(problem)) };
    let mut overflow = Candidate::new(vec![SizeOption::new(problem.peak_flow(), 0.0)], 0.0);
    overflow.status = SiteStatus::Open;
    let costs = (0..problem.amounts().len()).flat_map(|flow| problem.unit_costs(flow).iter().copied().chain([price]));
    let mut rules = problem.rules();
    rules.max_sites = rules.max_sites.map(|limit| limit.saturating_add(1));
    let wider = problem.with_sites([problem.sites(), &[overflow]].concat(), costs.collect())?;
    Ok(Cow::Owned(wider.with_rules(rules)?.with_unserved_cost(None)?))
}

/// Turns a plan for the wider problem into one for `problem`.
pub(crate) fn take_out_overflow(problem: &Problem, plan: &mut Plan) {
    let overflow = problem.sites().len();
    plan.sites.retain(|built| built.site != overflow);
    let spilled = plan.routes.extract_if(.., |route| route.site == overflow);
    plan.unserved.extend(spilled.map(|route| Unserved::new(route.flow, route.amount)));
}
