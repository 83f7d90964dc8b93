//! How an input was read, and how else it could be. The command prints this, and a page can show it.

use std::fmt;

use crate::area::Area;
use crate::table::Table;

/// Some cells of a file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    pub file: String,
    /// `None` in a CSV file.
    pub sheet: Option<String>,
    pub area: Area,
}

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

/// One reading of an input that has several.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    pub meaning: String,
    /// The flags that settle on this reading.
    pub flags: Vec<Flag>,
    /// The block or column that this reading takes, if it is about one.
    pub location: Option<Location>,
}

impl Choice {
    pub(crate) fn new(flag: Flag, meaning: impl Into<String>) -> Self {
        Self { meaning: meaning.into(), flags: vec![flag], location: None }
    }

    pub(crate) fn at(self, location: Location) -> Self {
        Self { location: Some(location), ..self }
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flags: Vec<_> = self.flags.iter().map(Flag::to_string).collect();
        write!(f, "{}: {}", self.meaning, flags.join(" "))
    }
}

/// A setting with its value. It prints as it is typed into a shell.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flag {
    /// Without the leading dashes.
    pub name: &'static str,
    pub value: String,
}

impl Flag {
    pub(crate) fn new(name: &'static str, value: impl Into<String>) -> Self {
        Self { name, value: value.into() }
    }

    pub(crate) fn column(table: Table, field: &str, heading: &str) -> Self {
        Self::new("column", format!("{table}.{field}={heading}"))
    }

    pub(crate) fn scale(table: Table, field: &str, factor: f64) -> Self {
        Self::new("scale", format!("{table}.{field}={factor}"))
    }
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.value.chars().all(|c| c.is_alphanumeric() || "=._-:,+/@%".contains(c)) {
            write!(f, "--{} {}", self.name, self.value)
        } else {
            write!(f, "--{} '{}'", self.name, self.value.replace('\'', r"'\''"))
        }
    }
}
