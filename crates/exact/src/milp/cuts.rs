//! Rows that take from a back end a choice of sizes which only its tolerances made look good.
//! A choice is the list of the binary columns at 1, in order.

use conloc_engine::{Level, Prepared, Routing};
use conloc_model::Problem;

use super::program::{Column, Program, Sense};
use super::whole_flows::{Fault, Passage};

/// The choice does not carry the flow. Any plan enlarges a site that the stuck flows reach.
pub(super) fn require_more_capacity(program: &mut Program, routing: &Routing, levels: &[Level]) {
    let enlarges = |column: &Column| match *column {
        Column::Build { site, size, .. } => {
            size.most_load > routing.prepared.menus[site].capacity[levels[site] as usize]
                && routing.helps_stuck_flows(site)
        }
        _ => false,
    };
    let terms = terms_of(program, enlarges, -1.0);
    program.add_row("more_capacity".into(), terms, Sense::AtMost, -1.0);
}

/// The flow does not reach the least loads of the open sites, whatever their sizes. Any plan closes one of them.
pub(super) fn require_fewer_least_loads(program: &mut Program, prepared: &Prepared, levels: &[Level]) {
    let competes = |site: usize| levels[site] > 0 && prepared.menus[site].least_load() > 0.0;
    let terms = terms_of(program, |column| matches!(*column, Column::Build { site, .. } if competes(site)), 1.0);
    let count = (0..levels.len()).filter(|&site| competes(site)).count();
    program.add_row("fewer_least_loads".into(), terms, Sense::AtMost, count as f64 - 1.0);
}

/// Whole flows break a limit on a site's load.
pub(super) fn forbid(program: &mut Program, problem: &Problem, fault: &Fault) {
    match fault {
        // They do not all pass through this size or a smaller one.
        Fault::Overloaded(Passage { site: here, build, shares, .. }) => {
            let most_load = program.size(*build).map_or(0.0, |size| size.most_load);
            let is_too_small = |column: &Column| matches!(column, Column::Build { site, size, .. } if site == here && size.most_load <= most_load);
            let mut terms = terms_of(program, is_too_small, 1.0);
            terms.extend(shares.iter().map(|&share| (share, 1.0)));
            program.add_row("fewer_flows".into(), terms, Sense::AtMost, shares.len() as f64);
        }
        // If the site is open, some other flow passes.
        Fault::Starved(Passage { site: here, scenario, shares, .. }) => {
            let flows = &problem.scenarios()[*scenario].flows;
            let passes = |column: &Column| matches!(column, Column::Share { flow, site } if site == here && flows.contains(flow));
            let mut terms = terms_of(program, passes, -1.0);
            terms.retain(|(share, _)| !shares.contains(share));
            terms.extend(terms_of(program, |column| matches!(column, Column::Build { site, .. } if site == here), 1.0));
            program.add_row("another_flow".into(), terms, Sense::AtMost, 0.0);
        }
    }
}

fn terms_of(program: &Program, is_wanted: impl Fn(&Column) -> bool, coefficient: f64) -> Vec<(usize, f64)> {
    let wanted = program.columns.iter().enumerate().filter(|(_, column)| is_wanted(column));
    wanted.map(|(index, _)| (index, coefficient)).collect()
}

/// The choice breaks the budget, and so does any that adds to it.
pub(super) fn exclude_with_additions(program: &mut Program, choice: &[usize]) {
    let terms: Vec<_> = choice.iter().filter(|&&column| program.is_build(column)).map(|&build| (build, 1.0)).collect();
    let limit = terms.len() as f64 - 1.0;
    program.add_row("within_budget".into(), terms, Sense::AtMost, limit);
}

/// The choice is valid, but dearer than the back end takes it to be.
pub(super) fn exclude(program: &mut Program, choice: &[usize]) {
    let binaries = (0..program.columns.len()).filter(|&column| program.is_binary(column));
    let terms =
        binaries.map(|column| (column, if choice.binary_search(&column).is_ok() { 1.0 } else { -1.0 })).collect();
    program.add_row("another_choice".into(), terms, Sense::AtMost, choice.len() as f64 - 1.0);
}
