//! The program as a good_lp model, scaled into the range that solvers' tolerances assume.

use good_lp::{Expression, ProblemVariables, Solver, SolverModel, variable};

use super::program::{Column, Program, Sense};

pub(super) struct ScaledModel<M> {
    pub model: M,
    /// The solver's objective values are the true ones, constant included, times this.
    pub scale: f64,
}

/// The power of two that brings `value` into `[low, high]`. Powers of two scale without rounding.
fn scale_into(value: f64, low: f64, high: f64) -> f64 {
    if value > high {
        (high / value).log2().floor().exp2()
    } else if value > 0.0 && value < low {
        (low / value).log2().ceil().exp2()
    } else {
        1.0
    }
}

/// `magnitude` is a rough size of the optimum.
pub(super) fn build<S: Solver>(program: &Program, magnitude: f64, integral: bool, solver: S) -> ScaledModel<S::Model> {
    let largest_cost = program.objective.iter().copied().fold(0.0, f64::max);
    let scale = scale_into(magnitude.max(1e-9 * largest_cost), 1e3, 1e8);
    let mut declared = ProblemVariables::new();
    let mut objective = Expression::with_capacity(program.columns.len() + 1);
    let mut variables = Vec::with_capacity(program.columns.len());
    for (column, cost) in program.columns.iter().zip(&program.objective) {
        let binary = integral && matches!(column, Column::Build { .. });
        let added = declared.add(if binary { variable().binary() } else { variable().min(0).max(1) });
        objective.add_mul(cost * scale, added);
        variables.push(added);
    }
    // good_lp drops objective constants, but the relative gap must count this one.
    if program.constant > 0.0 {
        objective.add_mul(program.constant * scale, declared.add(variable().min(1).max(1)));
    }
    let mut model = declared.minimise(objective).using(solver);
    for row in program.rows.iter().filter(|row| !row.terms.is_empty()) {
        let largest = row.terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
        let row_scale = scale_into(largest, 1.0, 1e5);
        let mut sum = Expression::with_capacity(row.terms.len());
        for &(column, coefficient) in &row.terms {
            sum.add_mul(coefficient * row_scale, variables[column]);
        }
        model.add_constraint(match row.sense {
            Sense::Equal => sum.eq(row.limit * row_scale),
            Sense::AtMost => sum.leq(row.limit * row_scale),
        });
    }
    ScaledModel { model, scale }
}
