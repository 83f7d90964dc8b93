//! Why a table or chart could not be made.

#[derive(Debug, thiserror::Error)]
pub enum ReportError {
    #[error("cannot build a table: {0}")]
    Table(#[from] polars::error::PolarsError),
    #[error("cannot draw a chart: {0}")]
    Chart(String),
}
