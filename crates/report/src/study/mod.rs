//! The experiments' results as tables, charts and statistics.

pub mod anova;
mod axis;
mod chart;
pub mod design;
mod design_charts;
mod design_findings;
pub mod extensions;
pub mod nested;
pub mod public;
mod published;
mod race;
mod run;
pub mod stress;
mod table;

pub use chart::{Chart, Series, Stroke};
pub use race::Race;
pub use run::Run;
pub use table::{Columns, Table};

#[derive(Debug, thiserror::Error)]
pub enum ReportError {
    #[error("cannot build a table: {0}")]
    Table(#[from] polars::error::PolarsError),
    #[error("cannot draw a chart: {0}")]
    Chart(String),
}

/// One heading's worth of results.
#[derive(Debug, Default)]
pub struct Section {
    pub title: String,
    /// Markdown paragraphs.
    pub text: Vec<String>,
    pub tables: Vec<Table>,
    pub charts: Vec<Chart>,
}

impl Section {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Links point at the files that `files` returns.
    pub fn to_markdown(&self) -> String {
        let tables = self
            .tables
            .iter()
            .map(|table| format!("{}\nAll columns: [{name}.csv]({name}.csv)", table.to_markdown(), name = table.name));
        let charts = self.charts.iter().map(|chart| format!("![{}]({}.svg)", chart.title, chart.name));
        let blocks = self.text.iter().cloned().chain(tables).chain(charts);
        blocks.fold(format!("## {}\n", self.title), |page, block| format!("{page}\n{block}\n"))
    }

    pub fn to_text(&self) -> String {
        let blocks =
            self.tables.iter().map(Table::to_text).chain(self.text.iter().map(|paragraph| format!("{paragraph}\n")));
        blocks.fold(format!("{}\n", self.title), |page, block| format!("{page}\n{block}"))
    }

    /// Names and contents: each table as CSV and Markdown, each chart as SVG.
    pub fn files(&self) -> Result<Vec<(String, Vec<u8>)>, ReportError> {
        let mut files = Vec::new();
        for table in &self.tables {
            files.push((format!("{}.csv", table.name), table.to_csv()?));
            files.push((format!("{}.md", table.name), format!("# {}\n\n{}", self.title, table.to_markdown()).into()));
        }
        for chart in &self.charts {
            files.push((format!("{}.svg", chart.name), chart.to_svg()?.into()));
        }
        Ok(files)
    }
}

/// `None` for no values.
pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0), |(sum, count), value| (sum + value.ln(), count + 1));
    (count > 0).then(|| (sum / f64::from(count)).exp())
}
