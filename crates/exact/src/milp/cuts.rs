//! Rows that take from a back end a choice of sizes which only its tolerances made look good.
//! A choice is the list of the y columns at 1, in order.

use conloc_engine::{Level, Routing};

use super::program::{Column, Program, Sense};

/// The choice does not carry the flow. Any plan enlarges a site that the stuck flows reach.
pub(super) fn require_more_capacity(program: &mut Program, routing: &Routing, levels: &[Level]) {
    let enlarges = |column: &Column| match *column {
        Column::Build { site, capacity, .. } => {
            capacity > routing.prepared.menus[site].capacity[levels[site] as usize] && routing.helps_stuck_flows(site)
        }
        Column::Share { .. } => false,
    };
    let terms =
        program.columns.iter().enumerate().filter(|(_, column)| enlarges(column)).map(|(index, _)| (index, -1.0));
    program.add_row("more_capacity".into(), terms.collect(), Sense::AtMost, -1.0);
}

/// The choice breaks the budget, and so does any that adds to it.
pub(super) fn exclude_with_additions(program: &mut Program, choice: &[usize]) {
    let terms = choice.iter().map(|&column| (column, 1.0)).collect();
    program.add_row("within_budget".into(), terms, Sense::AtMost, choice.len() as f64 - 1.0);
}

/// The choice is valid, but dearer than the back end takes it to be.
pub(super) fn exclude(program: &mut Program, choice: &[usize]) {
    let builds = (0..program.columns.len()).filter(|&column| program.is_build(column));
    let terms = builds.map(|column| (column, if choice.contains(&column) { 1.0 } else { -1.0 })).collect();
    program.add_row("another_choice".into(), terms, Sense::AtMost, choice.len() as f64 - 1.0);
}
