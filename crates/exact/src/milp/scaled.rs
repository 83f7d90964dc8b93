//! The program as a good_lp model, scaled into the range that solvers' tolerances assume.

use good_lp::{Expression, ProblemVariables, Solver, SolverModel, variable};

use super::job::Job;
use super::program::{Column, Program, Sense};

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

/// `least_cost` and `known_cost` enclose the optimum. Where sites are free and each flow has one at no cost, as in a
/// p-median, the former is 0, and scaling by it would blow the costs up and slow the solver down.
pub(super) fn rough_optimum(least_cost: f64, known_cost: f64) -> f64 {
    const FAR_BELOW: f64 = 1e-3;
    if known_cost.is_finite() && least_cost < FAR_BELOW * known_cost { known_cost } else { least_cost }
}

/// Leaves costs of an ordinary size as they are. `magnitude` is a rough size of the optimum.
pub(super) fn plain_cost_scale(program: &Program, magnitude: f64) -> f64 {
    scale_into(magnitude.max(1e-9 * program.largest_cost()), 1e3, 1e8)
}

/// Puts the optimum where absolute tolerances are negligible, and rounding errors are still below them.
pub(super) fn centred_cost_scale(program: &Program, magnitude: f64) -> f64 {
    scale_into(magnitude.max(1e-6 * program.largest_cost()), 1e4, 2e4)
}

pub(super) fn build<S: Solver>(job: &Job, solver: S) -> S::Model {
    let &Job { program, cost_scale: scale, integral, .. } = job;
    let mut declared = ProblemVariables::new();
    let mut objective = Expression::with_capacity(program.columns.len() + 1);
    let mut variables = Vec::with_capacity(program.columns.len());
    for (column, cost) in program.objective.iter().enumerate() {
        let added = declared.add(match program.columns[column] {
            _ if integral && program.is_binary(column) => variable().binary(),
            Column::Queue { .. } => variable().min(0),
            _ => variable().min(0).max(1),
        });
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
    model
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinary_costs_stay_unscaled_though_the_least_cost_is_0() {
        let program = Program { objective: vec![0.0, 300.0], ..Program::default() };
        assert_eq!(plain_cost_scale(&program, rough_optimum(0.0, 6000.0)), 1.0);
    }
}
