//! Tables 3 to 6: the published design, with our figures beside the published ones.

use polars::prelude::*;

use super::design_runs::own_gap_pct;
pub use super::design_runs::{RowRuns, SizeRuns};
use super::factor_means::{FACTORS, FactorMeans};
use super::race::{with_race, with_switched};
use super::{Columns, ReportError, Run, Section, Table, design_charts, design_findings, published};

pub fn sections(sizes: &[SizeRuns]) -> Result<Vec<Section>, ReportError> {
    let mut sections = Vec::new();
    let mut tables = Vec::new();
    for runs in sizes {
        let number = 3 + runs.size as usize;
        let mut section = Section::new(format!("Table {number}: {} instances", runs.size.as_str()));
        section.text = design_findings::about_size(runs);
        tables.push(size_table(runs, &format!("table{number}"))?);
        section.tables.extend(tables.last().cloned());
        sections.push(section);
    }
    let means = sizes
        .iter()
        .zip(&tables)
        .map(|(runs, table)| FactorMeans::new(runs, &table.frame))
        .collect::<PolarsResult<Vec<_>>>()?;
    let mut by_factor = Section::new("Table 6: the heuristic's mean gap by factor, in percent");
    by_factor.text.push(
        "Gaps are against the heuristic's own bound. The published medium row is shown as printed; its 1.77 and 1.30 do not \
         follow from the published Table 4, which gives 1.72 and 1.26."
            .into(),
    );
    by_factor.tables.push(table6(&means)?);
    by_factor.charts.push(design_charts::gap_by_factor(&means));
    sections.push(by_factor);
    sections.push(design_findings::anova_section(sizes)?);
    sections.push(design_charts::speed_section(sizes)?);
    Ok(sections)
}

fn size_table(runs: &SizeRuns, name: &str) -> Result<Table, ReportError> {
    let printed = published::rows_of(runs.size)?;
    let printed = |column: &str| printed.column(column).cloned();
    let columns = Columns::over(&runs.rows)
        .text("capacity", "capacity", |runs| runs.row.capacity())
        .count("departments", "depts", |runs| runs.row.departments)
        .count("options", "options", |runs| runs.row.options)
        .count("sites", "", |runs| runs.row.sites)
        .number("heuristic_cost", "heur. cost", |row| row.heuristic.as_ref()?.cost)
        .number("heuristic_bound", "", |row| row.heuristic.as_ref()?.bound)
        .number("heuristic_gap_pct", "gap %", |row| own_gap_pct(row.heuristic.as_ref()?))
        .column("published_gap_pct", "publ. gap %", printed("heuristic_gap_pct")?)
        .number("optimum", "optimum", RowRuns::optimum)
        .number("true_gap_pct", "true gap %", RowRuns::true_gap_pct)
        .number("heuristic_seconds", "heur. s", |row| Some(row.heuristic.as_ref()?.seconds))
        .text("heuristic_status", "", |row| row.heuristic.as_ref().map_or("", Run::label))
        .column("published_heuristic_seconds", "publ. heur. s", printed("heuristic_seconds")?)
        .column("published_cplex_seconds", "publ. CPLEX s", printed("cplex_seconds")?);
    let columns = with_race(columns, |row| &row.race)
        .number("auto_gap_pct_after_5s", "", |row| row.race.auto.as_ref()?.gap_pct_at(5.0));
    with_switched(columns, |row| &row.race).finish(name)
}

fn table6(means: &[FactorMeans]) -> Result<Table, ReportError> {
    let mut columns = Columns::over(means).text("size", "size", |means| means.runs.size.as_str());
    for (index, (name, heading)) in FACTORS.into_iter().enumerate() {
        columns = columns
            .number(name, heading, |means| means.own_gap[index])
            .number(&format!("published_{name}"), "publ.", |means| means.published[index])
            .number(&format!("true_{name}"), if name == "average" { "true gap" } else { "" }, |means| {
                means.true_gap[index]
            });
    }
    columns
        .text("seed", "", |means| means.runs.seed)
        .number("time_limit", "", |means| Some(means.runs.time_limit))
        .finish("table6")
}
