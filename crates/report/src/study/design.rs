//! Tables 3 to 6: the published design, with our figures beside the published ones.

use conloc_model::generator::{DesignRow, Size};
use polars::prelude::*;

use super::race::with_race;
use super::{Columns, Race, ReportError, Run, Section, Table, design_charts, design_findings, published};

/// The runs on one row of the design. `None` is a run not made yet.
#[derive(Debug, Clone)]
pub struct RowRuns {
    pub row: DesignRow,
    pub heuristic: Option<Run>,
    /// The heuristic on further instances of the same row.
    pub replicates: Vec<Run>,
    pub race: Race,
}

#[derive(Debug, Clone)]
pub struct SizeRuns {
    pub size: Size,
    pub seed: u64,
    pub time_limit: f64,
    pub rows: Vec<RowRuns>,
}

/// (cost - own bound) / own bound, in percent.
pub(super) fn own_gap_pct(run: &Run) -> Option<f64> {
    let bound = run.bound.filter(|&bound| bound > 0.0)?;
    Some(100.0 * (run.cost? - bound) / bound)
}

impl RowRuns {
    /// The least cost that any solver proved optimal.
    pub fn optimum(&self) -> Option<f64> {
        self.race.runs().chain(&self.heuristic).filter_map(Run::optimum).min_by(f64::total_cmp)
    }

    /// (heuristic's cost - optimum) / optimum, in percent.
    pub fn true_gap_pct(&self) -> Option<f64> {
        let optimum = self.optimum()?;
        Some(100.0 * (self.heuristic.as_ref()?.cost? - optimum) / optimum)
    }
}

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
    with_race(columns, |row| &row.race)
        .number("auto_gap_pct_after_5s", "", |row| row.race.auto.as_ref()?.gap_pct_at(5.0))
        .finish(name)
}

/// Table 6's columns, by name and heading.
pub(super) const FACTORS: [(&str, &str); 5] = [
    ("large_capacity", "large cap."),
    ("small_capacity", "small cap."),
    ("three_options", "3 options"),
    ("six_options", "6 options"),
    ("average", "average"),
];

/// One size's mean gaps in the order of [`FACTORS`].
pub(super) struct FactorMeans<'a> {
    pub runs: &'a SizeRuns,
    pub own_gap: [Option<f64>; 5],
    /// Empty unless every row in the mean has a proved optimum.
    pub true_gap: [Option<f64>; 5],
    pub published: [Option<f64>; 5],
}

impl<'a> FactorMeans<'a> {
    fn new(runs: &'a SizeRuns, frame: &DataFrame) -> PolarsResult<Self> {
        let (capacity, options) = (frame.column("capacity")?.str()?, frame.column("options")?.i64()?);
        let groups =
            [capacity.equal("large"), capacity.equal("small"), options.equal(3), options.equal(6), options.gt(0)];
        let means = |column: &str| -> PolarsResult<[Option<f64>; 5]> {
            let gaps = frame.column(column)?.f64()?;
            Ok(groups.each_ref().map(|rows| gaps.filter(rows).ok().filter(|gaps| gaps.null_count() == 0)?.mean()))
        };
        let printed = published::table6()?;
        let published = FACTORS.map(|(name, _)| published::number(&printed, name, runs.size as usize));
        Ok(Self { runs, own_gap: means("heuristic_gap_pct")?, true_gap: means("true_gap_pct")?, published })
    }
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
