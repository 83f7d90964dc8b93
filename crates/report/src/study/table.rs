//! A data frame with a short form for people.

use polars::prelude::*;

use super::{ReportError, latex};
use crate::grid::Grid;

/// A table with more rows than the paper's is not shown on the front page.
const MOST_FRONT_PAGE_ROWS: usize = 12;

/// Builds a table one column at a time. A column with an empty heading appears in the CSV only.
pub struct Columns<'a, R> {
    rows: &'a [R],
    columns: Vec<Column>,
    shown: Vec<(String, String)>,
}

impl<'a, R> Columns<'a, R> {
    pub fn over(rows: &'a [R]) -> Self {
        Self { rows, columns: Vec::new(), shown: Vec::new() }
    }

    pub fn column(mut self, name: &str, heading: &str, column: Column) -> Self {
        self.columns.push(column.with_name(name.into()));
        if !heading.is_empty() {
            self.shown.push((name.into(), heading.into()));
        }
        self
    }

    pub fn number(self, name: &str, heading: &str, value: impl Fn(&'a R) -> Option<f64>) -> Self {
        let values: Vec<_> = self.rows.iter().map(value).collect();
        self.column(name, heading, Column::new(name.into(), values))
    }

    pub fn count(self, name: &str, heading: &str, value: impl Fn(&'a R) -> usize) -> Self {
        let values: Vec<_> = self.rows.iter().map(|row| value(row) as i64).collect();
        self.column(name, heading, Column::new(name.into(), values))
    }

    pub fn text<T: ToString>(self, name: &str, heading: &str, value: impl Fn(&'a R) -> T) -> Self {
        let values: Vec<_> =
            self.rows.iter().map(|row| Some(value(row).to_string()).filter(|text| !text.is_empty())).collect();
        self.column(name, heading, Column::new(name.into(), values))
    }

    pub fn finish(self, name: &str) -> Result<Table, ReportError> {
        let frame = DataFrame::new(self.rows.len(), self.columns)?;
        let own_page = frame.height() > MOST_FRONT_PAGE_ROWS;
        Ok(Table { name: name.into(), grid: grid(&frame, &self.shown), frame, own_page })
    }
}

#[derive(Debug, Clone)]
pub struct Table {
    /// The stem of its file names.
    pub name: String,
    pub(super) frame: DataFrame,
    /// What people are shown.
    grid: Grid,
    own_page: bool,
}

/// Precision follows the kind of figure, which the column's name gives.
fn cell(name: &str, value: AnyValue) -> String {
    let significant = |value: f64| format!("{value:.*}", (2.0 - value.abs().log10().floor()).clamp(0.0, 4.0) as usize);
    match value {
        AnyValue::Null => String::new(),
        AnyValue::Float64(value) if name.starts_with("published") => value.to_string(),
        AnyValue::Float64(value) if name == "p" && value < 1e-4 => "<0.0001".into(),
        AnyValue::Float64(value) if value.abs() >= 1e3 => format!("{value:.0}"),
        AnyValue::Float64(value) if value.abs() < 5e-5 && !name.contains("seconds") => "0".into(),
        AnyValue::Float64(value) => significant(value),
        other => other.str_value().into_owned(),
    }
}

/// `shown` has names and headings. Columns with nothing in them are left out.
fn grid(frame: &DataFrame, shown: &[(String, String)]) -> Grid {
    let columns = shown.iter().filter_map(|(name, heading)| Some((name, heading, frame.column(name).ok()?)));
    let columns: Vec<_> = columns.filter(|(_, _, column)| column.null_count() < column.len()).collect();
    let row =
        |row| columns.iter().map(|(name, _, column)| cell(name, column.get(row).unwrap_or(AnyValue::Null))).collect();
    Grid {
        header: columns.iter().map(|(_, heading, _)| (*heading).clone()).collect(),
        rows: (0..frame.height()).map(row).collect(),
    }
}

impl Table {
    pub fn to_csv(&self) -> Result<Vec<u8>, ReportError> {
        let mut bytes = Vec::new();
        CsvWriter::new(&mut bytes).with_float_scientific(Some(false)).finish(&mut self.frame.clone())?;
        Ok(bytes)
    }

    /// Shows people other columns than those of the CSV file.
    pub(super) fn shown_as<R>(self, short_form: Columns<R>) -> Result<Self, ReportError> {
        Ok(Self { grid: short_form.finish(&self.name)?.grid, ..self })
    }

    /// The front page only links to it, however short it is.
    pub fn on_own_page(self) -> Self {
        Self { own_page: true, ..self }
    }

    /// The front page shows it, however long it is.
    pub(super) fn on_front_page(self) -> Self {
        Self { own_page: false, ..self }
    }

    pub(super) fn has_own_page(&self) -> bool {
        self.own_page
    }

    pub(super) fn to_latex(&self, caption: &str) -> String {
        latex::table(&self.grid, caption)
    }

    pub fn to_text(&self) -> String {
        self.grid.to_text()
    }

    pub fn to_markdown(&self) -> String {
        let grid = &self.grid;
        let rule = (0..grid.header.len())
            .map(|column| if grid.is_numeric(column) { "--:" } else { "---" }.to_owned())
            .collect();
        let line = |cells: &Vec<String>| {
            let escaped: Vec<_> = cells.iter().map(|cell| cell.replace('|', "\\|").replace('<', "&lt;")).collect();
            format!("| {} |\n", escaped.join(" | "))
        };
        [&grid.header, &rule].into_iter().chain(&grid.rows).map(line).collect()
    }
}
