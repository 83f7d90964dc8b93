//! The MILP as a file for other solvers.

use std::fmt::{self, Write};

use conloc_model::Problem;

use super::program::{Column, Program, Sense};
use super::settings::Formulation;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// Free-format MPS.
    Mps,
    /// CPLEX LP format.
    Lp,
}

/// Fixed at 1. It carries the objective's constant, which solvers read with different signs,
/// and stands in for the terms of a row that has none.
const ONE: &str = "one";

fn name(column: &Column) -> String {
    match column {
        Column::Share { flow, site } => format!("x_{flow}_{site}"),
        Column::Build { site, option, .. } => format!("y_{site}_{option}"),
        Column::Open { site } => format!("z_{site}"),
        Column::Load { scenario, site } => format!("u_{scenario}_{site}"),
        Column::Queue { scenario, site } => format!("q_{scenario}_{site}"),
    }
}

/// The shortest text that reads back as the same number.
fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e15).contains(&value.abs()) { (value + 0.0).to_string() } else { format!("{value:e}") }
}

/// Each line of `legend` becomes a comment, in plain ASCII.
pub fn write_model(problem: &Problem, formulation: Formulation, format: ModelFormat, legend: &[String]) -> String {
    let mut text = String::new();
    for line in legend {
        text.push_str(if format == ModelFormat::Mps { "* " } else { "\\ " });
        text.extend(
            line.chars().take(200).map(|c| if c.is_ascii_graphic() || c == ' ' { c } else { '?' }).chain(['\n']),
        );
    }
    let write = if format == ModelFormat::Mps { write_mps } else { write_lp };
    // Writing to a string cannot fail.
    let _ = write(&mut text, &Program::new(problem, formulation));
    text
}

fn binaries(program: &Program) -> impl Iterator<Item = String> {
    (0..program.columns.len()).filter(|&column| program.is_binary(column)).map(|column| name(&program.columns[column]))
}

fn write_mps(out: &mut String, program: &Program) -> fmt::Result {
    writeln!(out, "NAME conloc\nROWS\n N cost")?;
    let mut by_column: Vec<_> = program.objective.iter().map(|&cost| vec![("cost", cost)]).collect();
    for row in &program.rows {
        writeln!(out, " {} {}", if row.sense == Sense::Equal { 'E' } else { 'L' }, row.name)?;
        row.terms.iter().for_each(|&(column, coefficient)| by_column[column].push((&row.name, coefficient)));
    }
    writeln!(out, "COLUMNS")?;
    for (column, entries) in program.columns.iter().map(name).zip(by_column) {
        entries.into_iter().try_for_each(|(row, value)| writeln!(out, "    {column} {row} {}", number(value)))?;
    }
    writeln!(out, "    {ONE} cost {}\nRHS", number(program.constant))?;
    for row in program.rows.iter().filter(|row| row.limit != 0.0) {
        writeln!(out, "    limits {} {}", row.name, number(row.limit))?;
    }
    writeln!(out, "BOUNDS\n FX bounds {ONE} 1")?;
    binaries(program).try_for_each(|column| writeln!(out, " BV bounds {column}"))?;
    writeln!(out, "ENDATA")
}

fn write_lp(out: &mut String, program: &Program) -> fmt::Result {
    // A few terms to a line: some readers limit its length.
    let write_terms = |out: &mut String, terms: &[(usize, f64)]| {
        terms.iter().enumerate().try_for_each(|(index, &(column, value))| {
            let (gap, sign) = (if index % 4 == 3 { "\n   " } else { " " }, if value < 0.0 { '-' } else { '+' });
            write!(out, "{gap}{sign} {} {}", number(value.abs()), name(&program.columns[column]))
        })
    };
    write!(out, "Minimize\n cost: {} {ONE}", number(program.constant))?;
    write_terms(out, &Vec::from_iter(program.objective.iter().copied().enumerate()))?;
    writeln!(out, "\nSubject To")?;
    for row in &program.rows {
        write!(out, " {}:", row.name)?;
        if row.terms.is_empty() { write!(out, " 0 {ONE}") } else { write_terms(out, &row.terms) }?;
        writeln!(out, " {} {}", if row.sense == Sense::Equal { "=" } else { "<=" }, number(row.limit))?;
    }
    writeln!(out, "Bounds\n {ONE} = 1\nBinaries")?;
    binaries(program).try_for_each(|column| writeln!(out, " {column}"))?;
    writeln!(out, "End")
}
