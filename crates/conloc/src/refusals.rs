//! What a method or a kind of capacity cannot honour is refused by name, never ignored.

use conloc_model::{Capacity, Instance, Metric, Problem};

use crate::error::SolveError;
use crate::settings::Method;

fn first_in_use(features: &[(bool, &'static str)]) -> Option<&'static str> {
    features.iter().find(|(is_used, _)| *is_used).map(|(_, name)| *name)
}

pub(crate) fn refuse_unsupported(instance: &Instance) -> Result<(), SolveError> {
    let (layout, problem) = (instance.layout(), instance.problem());
    refuse_continuous_under_uncertainty(problem)?;
    let operation = problem.operation();
    let of_fixed_sizes = [(operation.max_use < 1.0, "--max-use"), (operation.has_queues(), "--waiting-cost")];
    let has_existing = layout.sites.iter().any(|site| site.existing_capacity().is_some());
    let of_sizes = first_in_use(&of_fixed_sizes).or(has_existing.then_some("existing capacity"));
    if let Some(what) = of_sizes.filter(|_| problem.capacity() == Capacity::Continuous) {
        return Err(SolveError::Unsupported(format!(
            "continuous capacity cannot honour {what}; use discrete sizes, in fine steps if need be"
        )));
    }
    let Some(anywhere) = &layout.anywhere else { return Ok(()) };
    let of_listed_sites = [
        (operation.no_split, "--no-split"),
        (layout.max_distance.is_some(), "--max-distance"),
        (layout.has_zones(), "zones"),
        (layout.all_flows().any(|flow| flow.is_delivery), "demands"),
        (layout.metric == Metric::GreatCircle, "lat and lon"),
        (anywhere.offer.handling_cost > 0.0, "handling_cost"),
        (anywhere.offer.min_load > 0.0, "min_load"),
    ];
    match first_in_use(&of_fixed_sizes).or(first_in_use(&of_listed_sites)) {
        Some(what) => Err(SolveError::Unsupported(format!(
            "connections placed anywhere cannot honour {what}; list candidate sites instead"
        ))),
        None => Ok(()),
    }
}

/// The two-step method rests on buying exactly the total flow in capacity. That fails once a site must
/// cover its own busiest scenario, or flow may go unserved, unless capacity is free.
fn refuse_continuous_under_uncertainty(problem: &Problem) -> Result<(), SolveError> {
    let what = match problem.unserved_cost() {
        _ if problem.unit_capacity_cost() == 0.0 => return Ok(()),
        _ if problem.scenarios().len() > 1 => "scenarios",
        Some(_) => "unserved flow",
        None => return Ok(()),
    };
    Err(SolveError::Unsupported(format!(
        "continuous capacity with {what} is not supported, because the two-step method is not exact there; use discrete sizes, in fine steps if need be"
    )))
}

pub(crate) fn refuse_what_no_proof_covers(instance: &Instance, method: Method) -> Result<(), SolveError> {
    let uncovered = [
        (instance.problem().operation().no_split, "--no-split"),
        (instance.layout().anywhere.is_some(), "connections placed anywhere"),
        (method != Method::Auto, "any method but `auto`"),
    ];
    first_in_use(&uncovered).map_or(Ok(()), |what| Err(SolveError::Unsupported(format!("--proof cannot cover {what}"))))
}

pub(crate) fn refusal_by_paper(what: &str) -> SolveError {
    SolveError::Unsupported(format!("the method `paper` cannot honour {what}; use `auto`"))
}
