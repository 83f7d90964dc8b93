//! The MILP of an instance, for CPLEX, Gurobi and others.

use conloc_exact::{Formulation, ModelFormat, write_model};
use conloc_model::Instance;

use crate::SolveError;
use crate::refusals::refuse_unsupported;

const TANGENTS: [&str; 2] = [
    "Queues are stated by tangents, which understate them: this model's optimum is a lower bound on the true cost.",
    "In scenario S at site K, q_S_K is the expected queue, and u_S_K the load as a share of the most that K can take.",
];

/// The model with all rules and scenarios, whose optimum is the plan's cost, or with queues a lower bound on it.
/// Comments at its top give the names.
pub fn export(instance: &Instance, formulation: Formulation, format: ModelFormat) -> Result<String, SolveError> {
    let problem = instance.problem();
    refuse_unsupported(instance)?;
    if instance.layout().anywhere.is_some() {
        return Err(SolveError::Unsupported(
            "connections placed anywhere have no single MILP; export an instance with sites".into(),
        ));
    }
    let mut legend = vec![
        "conloc. y_K_L = 1 builds option L at site K. x_A_K is the share of flow A through site K.".to_owned(),
        "All are counted from 0. The variable `one` is fixed and carries the objective's constant.".to_owned(),
    ];
    if matches!(formulation, Formulation::Switched | Formulation::SwitchedLinked) {
        legend.push("z_K = 1 if site K, which has several options, takes one of them.".to_owned());
    }
    if problem.operation().has_queues() {
        legend.extend(TANGENTS.map(str::to_owned));
    }
    legend.extend((0..problem.sites().len()).map(|site| format!("site {site}: {}", instance.site_name(site))));
    legend.extend(problem.unserved_cost().map(|_| format!("site {}: stands for unserved flow", problem.sites().len())));
    legend.extend((0..problem.amounts().len()).map(|flow| {
        let ((from, to), scenario) = (instance.flow_names(flow), instance.scenario_name(flow));
        format!("flow {flow}: {from} -> {to}{}", scenario.map_or_else(String::new, |name| format!(" in {name}")))
    }));
    Ok(write_model(problem, formulation, format, &legend))
}
