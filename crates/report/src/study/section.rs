//! A part of the report, as Markdown, as terminal text and as files.

use super::{Chart, ReportError, Table};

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
