//! How an input was read. A page can show it.

use conloc_sheets::Location;

use crate::table::Table;

/// Where a table was found, and which column was taken for what.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableReading {
    pub table: Table,
    pub location: Location,
    /// Empty for a chart.
    pub columns: Vec<ColumnReading>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnReading {
    pub field: &'static str,
    pub heading: String,
    /// Counted from 0.
    pub column: usize,
}
