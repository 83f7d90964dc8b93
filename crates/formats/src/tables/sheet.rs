//! The cells of one CSV file or worksheet, with their places.

use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use crate::InputError;

/// The most filled cells in one file.
pub const MAX_CELLS: usize = 5_000_000;
/// A header is sought within this many filled rows.
const MAX_TITLE_ROWS: usize = 50;

/// What was assumed or skipped while reading, for the user to confirm.
pub(crate) type Notes = Vec<String>;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Cell {
    /// Trimmed, and never empty.
    Text(Box<str>),
    Number(f64),
    /// Neither a name nor a number. It holds what it is instead, such as "a date".
    Unusable(&'static str),
}

impl Cell {
    /// Invisible differences go, so that names which look equal are equal.
    pub fn from_text(text: &str) -> Option<Self> {
        let text =
            text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{200b}' | '\u{feff}' | '\u{1a}'));
        match text {
            "" => None,
            _ if text.is_ascii() => Some(Self::Text(text.into())),
            _ => Some(Self::Text(text.nfc().map(|c| if c == '\u{a0}' { ' ' } else { c }).collect())),
        }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.to_string(),
            Self::Number(number) => number.to_string(),
            Self::Unusable(what) => (*what).into(),
        }
    }

    /// For a message: quoted, and cut if long.
    pub fn quoted(&self) -> String {
        match self {
            Self::Text(text) if text.chars().count() > 60 => {
                format!("{:?}...", text.chars().take(60).collect::<String>())
            }
            Self::Text(text) => format!("{text:?}"),
            other => other.text(),
        }
    }

    pub fn is_not_applicable(&self) -> bool {
        matches!(self, Self::Text(text) if ["n/a", "n.a.", "na"].iter().any(|word| text.eq_ignore_ascii_case(word)))
    }

    pub fn is_dash(&self) -> bool {
        matches!(self, Self::Text(text) if text.chars().all(|c| "-\u{2013}\u{2014}\u{2212}".contains(c)))
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Row {
    /// Counted from 1, as the user's program shows it.
    pub number: usize,
    /// The filled cells, by ascending column.
    pub cells: Vec<(usize, Cell)>,
    /// In a CSV file: the number of fields, empty ones included.
    pub fields: usize,
}

impl Row {
    pub fn cell(&self, column: usize) -> Option<&Cell> {
        self.cells.binary_search_by_key(&column, |cell| cell.0).ok().map(|index| &self.cells[index].1)
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Sheet {
    pub file: PathBuf,
    /// `None` for a CSV file.
    pub name: Option<String>,
    pub delimiter: Option<u8>,
    /// The rows with something in them.
    pub rows: Vec<Row>,
    /// In a workbook: the cells merged over several rows, ascending.
    pub merges: Vec<Merge>,
}

/// A cell that reaches from one row down to another. Rows are counted as in [`Row::number`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Merge {
    pub column: usize,
    pub top: usize,
    pub bottom: usize,
}

/// A, B, ..., Z, AA, ...
fn column_letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_letters(column / 26 - 1)) }
}

pub(super) fn too_many_cells(file: &Path) -> InputError {
    InputError::new(file, "", format!("more than the limit of {MAX_CELLS} cells"))
}

impl Sheet {
    pub fn header_candidates(&self) -> &[Row] {
        &self.rows[..self.rows.len().min(MAX_TITLE_ROWS)]
    }

    /// The cell further up that is merged down over this place.
    pub fn merged_over(&self, row: &Row, column: usize) -> Option<&Cell> {
        let earlier = self.merges.partition_point(|merge| (merge.column, merge.top) < (column, row.number));
        let merge =
            self.merges[..earlier].last().filter(|merge| merge.column == column && merge.bottom >= row.number)?;
        self.rows[self.rows.binary_search_by_key(&merge.top, |row| row.number).ok()?].cell(column)
    }

    /// The sheet's name, or the file's without its ending.
    pub fn title(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.file.file_stem().unwrap_or_default().to_string_lossy().into_owned())
    }

    fn error_within(&self, place: Option<String>, cause: impl Into<String>) -> InputError {
        let parts: Vec<_> = self.name.iter().map(|name| format!("sheet {name:?}")).chain(place).collect();
        InputError::new(&self.file, parts.join(", "), cause)
    }

    pub fn error(&self, cause: impl Into<String>) -> InputError {
        self.error_within(None, cause)
    }

    pub fn row_error(&self, row: &Row, cause: impl Into<String>) -> InputError {
        self.error_within(Some(format!("row {}", row.number)), cause)
    }

    pub fn cell_error(&self, row: &Row, column: usize, cause: impl Into<String>) -> InputError {
        self.error_within(Some(format!("row {}, column {}", row.number, column_letters(column))), cause)
    }

    /// The row at this position, with a note if there are rows above it.
    pub fn take_header(&self, position: usize, notes: &mut Notes) -> &Row {
        let header = &self.rows[position];
        if position > 0 {
            notes.push(self.row_error(header, "taken as the header; the rows above it are skipped").to_string());
        }
        header
    }

    /// In a CSV file, a row that runs past its header has a delimiter inside some value.
    pub fn check_width(&self, header: &Row, row: &Row) -> Result<(), InputError> {
        let Some((delimiter, (column, cell))) = self.delimiter.zip(row.cells.last()) else { return Ok(()) };
        if *column >= header.fields {
            let cause = format!(
                "{} lies beyond the last column of the header; a value with {:?} in it needs quotes around it",
                cell.quoted(),
                char::from(delimiter)
            );
            return Err(self.cell_error(row, *column, cause));
        }
        Ok(())
    }
}
