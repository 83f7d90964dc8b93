//! The plan as text.

use super::view::View;
use super::{sentences, tables};
use crate::grid::printable;

/// Scenario tables in the terminal have a column per site up to this many.
const MAX_SITE_COLUMNS: usize = 6;

pub fn warning_lines<'a>(warnings: impl Iterator<Item = &'a str>) -> String {
    warnings.map(|warning| format!("Warning: {}\n", printable(warning))).collect()
}

/// The plan as it appears in the terminal.
pub fn summary(view: &View) -> String {
    let lines = |lines: Vec<String>| lines.iter().map(|line| printable(line) + "\n").collect::<String>();
    let warnings = warning_lines(view.warnings.iter().copied());
    let Some(plan) = &view.outcome.plan else {
        return lines(sentences::conclusions(view)) + &warnings;
    };
    let mut text = lines(vec![sentences::cost_split(view, plan)]) + &warnings;
    text += &lines([sentences::conclusions(view), vec![sentences::what_to_build(view, plan) + ":"]].concat());
    text += &format!("\n{}", tables::sites(view, plan).to_text());
    if let Some(advice) = sentences::headroom(view, plan) {
        text += &format!("\n{advice}\n");
    }
    if let Some(scenarios) = tables::scenarios(view, plan, MAX_SITE_COLUMNS) {
        text += &format!("\n{}\n{}", scenarios.to_text(), lines(sentences::uncertainty(view)));
    }
    text
}
