//! The program restated so that widely spread numbers fit a solver's tolerances.
//!
//! Scaling rows and the objective cannot help a row that holds both 1e-9 and 1e9. So sizes that no optimum can
//! afford are removed, and each share is measured against the most that an optimum can give it.

use super::program::{Column, Program, Role, Row, Sense};

/// Numbers further apart than this are beyond the solvers' tolerances.
const WIDE_SPREAD: f64 = 1e7;
/// A coefficient below this share of its row's largest is noise to a solver.
const NEGLIGIBLE: f64 = 1e-8;
/// A load below this share of a capacity could slip through the closed site, so it gets a row of its own.
const SMALL_LOAD: f64 = 1e-3;
/// Costs are cut off at this multiple of a known plan's, which keeps that plan well inside.
const HEADROOM: f64 = 2.0;

/// `least_cost` and `known_cost` enclose the optimum. The latter is infinite if no plan is known.
pub(super) fn is_widely_spread(program: &Program, least_cost: f64, known_cost: f64) -> bool {
    let is_wide = |row: &Row| {
        let sizes = || row.terms.iter().map(|term| term.1.abs());
        sizes().fold(0.0, f64::max) > WIDE_SPREAD * sizes().fold(f64::INFINITY, f64::min)
    };
    let optimum = if known_cost.is_finite() { known_cost } else { least_cost };
    program.largest_cost() > WIDE_SPREAD * optimum
        || program.rows.iter().filter(|row| row.role != Role::Tangent).any(is_wide)
}

pub(super) struct Narrowed {
    pub program: Program,
    /// Each column's position in the original.
    pub origins: Vec<usize>,
}

impl Narrowed {
    /// Keeps every plan within `budget` that costs at most `known_cost`, apart from negligible shares.
    pub fn new(original: &Program, known_cost: f64, budget: f64) -> Self {
        let ranges = ranges(original, HEADROOM * known_cost, budget);
        let mut is_kept: Vec<_> = ranges.iter().map(|&range| range >= NEGLIGIBLE).collect();
        // A negligible share of a large flow may be all of a small site's least load.
        for &(column, _) in original.rows.iter().flat_map(|row| &row.terms).filter(|term| term.1 < 0.0) {
            is_kept[column] = ranges[column] > 0.0;
        }
        let origins: Vec<_> = (0..ranges.len()).filter(|&column| is_kept[column]).collect();
        let mut program =
            Program { constant: original.constant, whole_flows: original.whole_flows, ..Program::default() };
        let mut positions = vec![None; ranges.len()];
        for &column in &origins {
            let cost = original.objective[column] * ranges[column];
            positions[column] = Some(program.add_column(original.columns[column], cost));
        }
        for row in &original.rows {
            let restated = |&(column, value): &(usize, f64)| Some((positions[column]?, value * ranges[column]));
            let terms = row.terms.iter().filter_map(restated).collect();
            match row.sense {
                Sense::Equal => program.add_row(row.name.clone(), terms, Sense::Equal, row.limit),
                Sense::AtMost if row.role == Role::Tangent => {
                    program.add_row(row.name.clone(), terms, row.sense, row.limit)
                }
                Sense::AtMost if row.role == Role::LoadLimit => add_load_limit(&mut program, &row.name, terms),
                Sense::AtMost => add_limit(&mut program, &row.name, terms, row.limit),
            }
        }
        Self { program, origins }
    }
}

/// The largest value of each x and y in a plan that costs at most `ceiling`. The other columns keep their unit.
fn ranges(program: &Program, ceiling: f64, budget: f64) -> Vec<f64> {
    let affordable = |(column, &cost): (usize, &f64)| match program.columns[column] {
        Column::Build { .. } if cost > ceiling.min(budget) => 0.0,
        Column::Share { .. } if cost > ceiling => ceiling / cost,
        _ => 1.0,
    };
    let mut ranges: Vec<f64> = program.objective.iter().enumerate().map(affordable).collect();
    for row in program.rows.iter().filter(|row| row.role == Role::LoadLimit) {
        let capacity = row.terms.iter().map(|&(column, value)| -value * ranges[column]).fold(0.0, f64::max);
        for &(share, load) in row.terms.iter().filter(|term| term.1 > 0.0) {
            ranges[share] = ranges[share].min(capacity / load);
        }
    }
    for (_, range) in ranges.iter_mut().enumerate().filter(|&(column, _)| program.is_binary(column)) {
        *range = if *range < 1.0 - NEGLIGIBLE { 0.0 } else { 1.0 };
    }
    ranges
}

fn add_load_limit(program: &mut Program, name: &str, terms: Vec<(usize, f64)>) {
    let (loads, sizes): (Vec<_>, Vec<_>) = terms.into_iter().partition(|term| term.1 > 0.0);
    let total: f64 = loads.iter().map(|term| term.1).sum();
    // Capacity beyond the loads in the row is of no use, and would only drown them.
    let fitting = |loads: &[(usize, f64)], total: f64| {
        Vec::from_iter(sizes.iter().map(|&(build, value)| (build, value.max(-total))).chain(loads.iter().copied()))
    };
    let largest_size = sizes.iter().map(|term| -term.1).fold(0.0, f64::max).min(total);
    for &(share, load) in loads.iter().filter(|term| term.1 < SMALL_LOAD * largest_size) {
        add_limit(program, name, fitting(&[(share, load)], load), 0.0);
    }
    add_limit(program, name, fitting(&loads, total), 0.0);
}

/// Adds `terms <= limit` with a largest coefficient of 1. Negligible ones are rounded so that the row gets looser.
fn add_limit(program: &mut Program, name: &str, mut terms: Vec<(usize, f64)>, limit: f64) {
    if terms.iter().map(|term| term.1.max(0.0)).sum::<f64>() <= limit {
        return;
    }
    let largest = terms.iter().map(|term| term.1.abs()).reduce(f64::max).unwrap_or(1.0);
    for (_, value) in &mut terms {
        *value = match *value / largest {
            scaled if scaled.abs() >= NEGLIGIBLE => scaled,
            scaled if scaled < 0.0 => -NEGLIGIBLE,
            _ => 0.0,
        };
    }
    program.add_row(name.into(), terms, Sense::AtMost, limit / largest);
}
