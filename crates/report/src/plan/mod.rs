//! One instance's plan, for the person who asked for it.

mod convergence;
mod explain;
mod labels;
mod map;
mod page;
mod positions;
mod sentences;
mod tables;

use conloc_model::{Findings, Instance, Outcome};
pub use explain::{explain_infeasibility, explain_violation};
pub use page::{Page, page};
pub use sentences::describe_instance;

use crate::grid::printable;

/// Scenario tables in the terminal have a column per site up to this many.
const MAX_SITE_COLUMNS: usize = 6;

/// Everything there is to show.
pub struct View<'a> {
    /// Already [`placed`](Instance::placed).
    pub instance: &'a Instance,
    pub outcome: &'a Outcome,
    pub findings: &'a Findings,
    pub notes: &'a [String],
    /// Parallel to the plan's sites, or empty.
    pub capacity_values: &'a [f64],
}

/// The plan as it appears in the terminal.
pub fn summary(view: &View) -> String {
    let lines = |lines: Vec<String>| lines.iter().map(|line| printable(line) + "\n").collect::<String>();
    let Some(plan) = &view.outcome.plan else {
        return lines(sentences::conclusions(view));
    };
    let mut text = lines(
        [
            vec![sentences::cost_split(view, plan)],
            sentences::conclusions(view),
            vec![sentences::what_to_build(view, plan) + ":"],
        ]
        .concat(),
    );
    text += &format!("\n{}", tables::sites(view, plan).to_text());
    if let Some(scenarios) = tables::scenarios(view, plan, MAX_SITE_COLUMNS) {
        text += &format!("\n{}\n{}", scenarios.to_text(), lines(sentences::uncertainty(view)));
    }
    text
}
