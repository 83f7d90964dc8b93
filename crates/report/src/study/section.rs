//! A part of the report, as Markdown, as terminal text and as files.

use super::{Chart, ReportError, Table};

/// The characters in a line of the terminal.
pub(super) const WIDTH: usize = 100;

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

    /// For the front page. Links point at the files that `files` returns.
    pub fn to_markdown(&self) -> String {
        let table = |table: &Table| {
            if table.has_own_page() {
                format!("Every row: [{name}.md]({name}.md). {}", other_forms(table), name = table.name)
            } else {
                format!("{}\n{}", table.to_markdown(), other_forms(table))
            }
        };
        let charts = self.charts.iter().map(|chart| format!("![{}]({}.svg)", chart.title, chart.name));
        let blocks = self.text.iter().cloned().chain(self.tables.iter().map(table)).chain(charts);
        blocks.fold(format!("## {}\n", self.title), |page, block| format!("{page}\n{block}\n"))
    }

    /// The tables come last, so that they stay on the screen.
    pub fn to_text(&self) -> String {
        let blocks = self.text.iter().map(|paragraph| wrapped(paragraph)).chain(self.tables.iter().map(Table::to_text));
        blocks.fold(format!("{}\n", self.title), |page, block| format!("{page}\n{block}"))
    }

    /// Names and contents: each table as CSV, Markdown and LaTeX, each chart as SVG.
    pub fn files(&self) -> Result<Vec<(String, Vec<u8>)>, ReportError> {
        let mut files = Vec::new();
        for table in &self.tables {
            files.push((format!("{}.csv", table.name), table.to_csv()?));
            files.push((format!("{}.md", table.name), self.page_of(table).into()));
            files.push((format!("{}.tex", table.name), table.to_latex(&self.caption()).into()));
        }
        for chart in &self.charts {
            files.push((format!("{}.svg", chart.name), chart.to_svg()?.into()));
        }
        Ok(files)
    }

    fn page_of(&self, table: &Table) -> String {
        let text: String = self.text.iter().map(|paragraph| wrapped(paragraph) + "\n").collect();
        format!("# {}\n\n{text}{}", self.title, table.to_markdown())
    }

    /// LaTeX numbers its tables itself.
    fn caption(&self) -> String {
        let unnumbered = self.title.strip_prefix("Table ").and_then(|rest| rest.split_once(": "));
        let mut letters = unnumbered.map_or(self.title.as_str(), |(_, caption)| caption).chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    }
}

fn other_forms(table: &Table) -> String {
    format!("All columns: [{name}.csv]({name}.csv). For LaTeX: [{name}.tex]({name}.tex).", name = table.name)
}

/// Breaks lines between words, at [`WIDTH`].
fn wrapped(paragraph: &str) -> String {
    let mut text = String::new();
    for line in paragraph.lines() {
        let mut used = 0;
        for word in line.split(' ') {
            let length = word.chars().count();
            if used > 0 && used + 1 + length > WIDTH {
                text.push('\n');
                used = 0;
            } else if used > 0 {
                text.push(' ');
                used += 1;
            }
            text += word;
            used += length;
        }
        text.push('\n');
    }
    text
}
