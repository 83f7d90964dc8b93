//! Tables 3 to 6: the published design, with our figures beside the published ones.

use conloc_model::generator::Size;

pub use super::design_runs::{RowRuns, SizeRuns};
use super::factor_means::{FACTORS, FactorMeans};
use super::headlines::headlines;
use super::{Columns, ReportError, Section, Table, design_charts, design_findings, design_tables, proofs};

#[derive(Default)]
pub struct DesignReport {
    /// At most five, of one line each.
    pub findings: Vec<String>,
    /// Tables 3 to 5.
    pub tables: Vec<(Size, Section)>,
    /// `auto` against HiGHS.
    pub races: Vec<(Size, Section)>,
    /// What covers every size.
    pub overall: Vec<Section>,
}

pub fn report(sizes: &[SizeRuns]) -> Result<DesignReport, ReportError> {
    let mut report = DesignReport::default();
    if sizes.is_empty() {
        return Ok(report);
    }
    report.findings = headlines(sizes)?;
    let mut means = Vec::new();
    for runs in sizes {
        let table = design_tables::size_table(runs)?;
        means.push(FactorMeans::new(runs, &table.frame)?);
        let mut section =
            Section::new(format!("Table {}: {} instances", design_tables::number(runs), runs.size.as_str()));
        section.text = design_findings::about_size(runs);
        section.tables.push(table);
        report.tables.push((runs.size, section));

        let mut race = Section::new(format!("The race with HiGHS: {} instances", runs.size.as_str()));
        race.text = design_findings::about_race(runs);
        race.tables.push(design_tables::race_table(runs)?);
        report.races.push((runs.size, race));
    }
    report.overall.extend(proofs::section(sizes)?);
    report.overall.push(by_factor(&means)?);
    report.overall.push(design_findings::anova_section(sizes)?);
    report.overall.push(design_charts::speed_section(sizes)?);
    Ok(report)
}

fn by_factor(means: &[FactorMeans]) -> Result<Section, ReportError> {
    let mut section = Section::new("Table 6: the heuristic's mean gap by factor, in percent");
    section.text.push(
        "By large and small capacity and by number of options, against the heuristic's own bound; `true` is against the \
         optimum. The published medium row is shown as printed; its 1.77 and 1.30 do not follow from the published \
         Table 4, which gives 1.72 and 1.26."
            .into(),
    );
    section.tables.push(table6(means)?);
    section.charts.push(design_charts::gap_by_factor(means));
    Ok(section)
}

fn table6(means: &[FactorMeans]) -> Result<Table, ReportError> {
    let mut columns = Columns::over(means).text("size", "size", |means| means.runs.size.as_str());
    for (index, (name, heading)) in FACTORS.into_iter().enumerate() {
        columns = columns
            .number(name, heading, |means| means.own_gap[index])
            .number(&format!("published_{name}"), "publ.", |means| means.published[index])
            .number(&format!("true_{name}"), if name == "average" { "true" } else { "" }, |means| {
                means.true_gap[index]
            });
    }
    columns
        .text("seed", "", |means| means.runs.seed)
        .number("time_limit", "", |means| Some(means.runs.time_limit))
        .finish("table6")
}

#[cfg(test)]
mod tests;
