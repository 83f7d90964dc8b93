//! The tables with one line for each row of the design.

use super::design_runs::{RowRuns, SizeRuns, own_gap_pct};
use super::figures::{fixed, gap_at_most, seconds_needed};
use super::race::{with_race, with_short_race, with_switched};
use super::{Columns, ReportError, Run, Table, published};

/// The paper's number for this size's table.
pub(super) fn number(runs: &SizeRuns) -> usize {
    3 + runs.size as usize
}

/// The columns that say which row of the design a line is about.
fn by_row(runs: &SizeRuns) -> Columns<'_, RowRuns> {
    Columns::over(&runs.rows)
        .text("capacity", "cap.", |runs| runs.row.capacity())
        .count("departments", "depts", |runs| runs.row.departments)
        .count("options", "opts", |runs| runs.row.options)
}

/// Table 3, 4 or 5. Scripts read its CSV file, so new columns go at the end.
pub(super) fn size_table(runs: &SizeRuns) -> Result<Table, ReportError> {
    let printed = published::rows_of(runs.size)?;
    let printed = |column: &str| printed.column(column).cloned();
    let columns = by_row(runs)
        .count("sites", "", |runs| runs.row.sites)
        .number("heuristic_cost", "", |row| row.heuristic.as_ref()?.cost)
        .number("heuristic_bound", "", |row| row.heuristic.as_ref()?.bound)
        .number("heuristic_gap_pct", "", |row| own_gap_pct(row.heuristic.as_ref()?))
        .column("published_gap_pct", "", printed("heuristic_gap_pct")?)
        .number("optimum", "", RowRuns::optimum)
        .number("true_gap_pct", "", RowRuns::true_gap_pct)
        .number("heuristic_seconds", "", |row| Some(row.heuristic.as_ref()?.seconds))
        .text("heuristic_status", "", |row| row.heuristic.as_ref().map_or("", Run::label))
        .column("published_heuristic_seconds", "", printed("heuristic_seconds")?)
        .column("published_cplex_seconds", "", printed("cplex_seconds")?);
    let columns = with_race(columns, |row| &row.race)
        .number("auto_gap_pct_after_5s", "", |row| row.race.auto.as_ref()?.gap_pct_at(5.0));
    with_switched(columns, |row| &row.race)
        .number("best_bound", "", RowRuns::best_bound)
        .number("gap_proved", "", RowRuns::gap_proved)
        .number("exact_gap_asked", "", |row| row.exact_gap_asked)
        .number("exact_cost", "", |row| row.exact.as_ref()?.cost)
        .number("exact_bound", "", |row| row.exact.as_ref()?.bound)
        .number("exact_seconds", "", |row| Some(row.exact.as_ref()?.seconds))
        .text("exact_status", "", |row| row.exact.as_ref().map_or("", Run::label))
        .text("proof", "", proof_verdict)
        .finish(&format!("table{}", number(runs)))
        .and_then(|table| table.shown_as(like_the_paper(runs)?))
}

fn like_the_paper(runs: &SizeRuns) -> Result<Columns<'_, RowRuns>, ReportError> {
    let frame = published::rows_of(runs.size)?;
    let printed = |column: &str, runs_of_row: &RowRuns| {
        let index = runs.rows.iter().position(|other| other.row == runs_of_row.row);
        fixed(index.and_then(|index| published::number(&frame, column, index)), 2)
    };
    Ok(by_row(runs)
        .text("gap", "gap %", |row| fixed(row.heuristic.as_ref().and_then(own_gap_pct), 2))
        .text("published_gap", "publ.", |row| printed("heuristic_gap_pct", row))
        .text("seconds", "heur. s", |row| fixed(row.heuristic.as_ref().map(|run| run.seconds), 3))
        .text("published_seconds", "publ.", |row| printed("heuristic_seconds", row))
        .text("true_gap", "true gap %", |row| fixed(row.true_gap_pct(), 3))
        .text("exact_seconds", "exact s", |row| seconds_needed(row.closest_search()))
        .text("gap_proved", "proved to", |row| row.gap_proved().map(gap_at_most).unwrap_or_default())
        .text("proof", "proof", proof_verdict))
}

fn proof_verdict(row: &RowRuns) -> &'static str {
    row.with_proof.as_ref().map_or("", Run::proof_verdict)
}

pub(super) fn race_table(runs: &SizeRuns) -> Result<Table, ReportError> {
    let cplex = published::rows_of(runs.size)?.column("cplex_seconds")?.clone();
    with_short_race(by_row(runs), |row| &row.race)
        .column("published_cplex_seconds", "publ. CPLEX s", cplex)
        .finish(&format!("race{}", number(runs)))
}
