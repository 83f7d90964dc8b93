//! The cells of one CSV file or worksheet, with their places.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::area::{Area, column_letters};
use crate::cell::Cell;
use crate::choice::Location;
use crate::currency::currency_in;
use crate::error::InputError;
use crate::heading::Heading;
use crate::notes::Notes;
use crate::origin::Origin;

/// The most filled cells in one file.
pub const MAX_CELLS: usize = 5_000_000;
/// A header is sought within this many filled rows.
const MAX_TITLE_ROWS: usize = 50;

/// Headings further right than this many are not looked at.
pub const MAX_COLUMNS: usize = 1000;

#[derive(Debug, Clone, Default)]
pub struct Row {
    /// Counted from 1, as the user's program shows it.
    pub number: usize,
    /// The filled cells, by ascending column.
    pub cells: Vec<(usize, Cell)>,
    /// In a CSV file: the number of fields, empty ones included.
    pub fields: usize,
    /// In a workbook: by a filter or by hand.
    pub is_hidden: bool,
    /// In a workbook: the columns whose format shows a currency.
    pub currencies: Vec<(usize, &'static str)>,
}

impl Row {
    /// One that stands in no file as it is.
    pub fn made(number: usize, cells: Vec<(usize, Cell)>) -> Self {
        Self { number, cells, fields: usize::MAX, ..Self::default() }
    }

    /// The same row with other cells.
    pub fn with_cells(&self, cells: Vec<(usize, Cell)>) -> Self {
        Self { cells, currencies: self.currencies.clone(), ..*self }
    }

    /// As the cell's text or its format shows it.
    pub fn currency(&self, column: usize) -> Option<&'static str> {
        match self.cell(column)? {
            Cell::Text(text) => currency_in(text),
            _ => self
                .currencies
                .binary_search_by_key(&column, |shown| shown.0)
                .ok()
                .map(|index| self.currencies[index].1),
        }
    }

    pub fn cell(&self, column: usize) -> Option<&Cell> {
        self.cells.binary_search_by_key(&column, |cell| cell.0).ok().map(|index| &self.cells[index].1)
    }
}

#[derive(Debug, Clone, Default)]
pub struct Sheet {
    pub file: PathBuf,
    /// `None` for a CSV file.
    pub name: Option<String>,
    pub delimiter: Option<u8>,
    /// The rows with something in them.
    pub rows: Vec<Row>,
    /// In a workbook: the cells merged over several rows, ascending.
    pub merges: Vec<Merge>,
    /// Rows and columns are swapped, because the headings ran down the side. Messages name the user's own.
    pub turned: bool,
    /// Where cells that were brought in from other sheets stand.
    pub origins: Vec<Origin>,
    /// See [`Self::headings`].
    pub headings: OnceLock<Vec<Vec<Heading>>>,
}

/// A cell that reaches from one row down to another. Rows are counted as in [`Row::number`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Merge {
    pub column: usize,
    pub top: usize,
    pub bottom: usize,
}

pub fn too_many_cells(file: &Path) -> InputError {
    InputError::new(file, "", format!("more than the limit of {MAX_CELLS} cells"))
}

impl Sheet {
    pub fn header_candidates(&self) -> &[Row] {
        &self.rows[..self.rows.len().min(MAX_TITLE_ROWS)]
    }

    /// For each row that may be the header, its cells that have words. Every table asks for them, so they are kept.
    pub fn headings(&self) -> &[Vec<Heading>] {
        let of_row = |row: &Row| {
            let texts = row
                .cells
                .iter()
                .take(MAX_COLUMNS)
                .filter_map(|cell| if let Cell::Text(text) = &cell.1 { Some(text) } else { None });
            texts.map(|text| Heading::of(text)).filter(|heading| !heading.stem.is_empty()).collect()
        };
        self.headings.get_or_init(|| self.header_candidates().iter().map(of_row).collect())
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
        self.name.clone().unwrap_or_else(|| self.file_stem())
    }

    pub fn file_stem(&self) -> String {
        self.file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    fn error_within(&self, place: Option<String>, cause: impl Into<String>) -> InputError {
        let parts: Vec<_> = self.name.iter().map(|name| format!("sheet {name:?}")).chain(place).collect();
        InputError::new(&self.file, parts.join(", "), cause)
    }

    pub fn error(&self, cause: impl Into<String>) -> InputError {
        self.error_within(None, cause)
    }

    pub fn row_error(&self, row: &Row, cause: impl Into<String>) -> InputError {
        if let Some((sheet, row, _)) = row.cells.first().and_then(|first| self.origin_of(row.number, first.0)) {
            return sheet.row_error(&Row::made(row, Vec::new()), cause);
        }
        let place = if self.turned {
            format!("column {}", column_letters(row.number.saturating_sub(1)))
        } else {
            format!("row {}", row.number)
        };
        self.error_within(Some(place), cause)
    }

    pub fn cell_error(&self, row: &Row, column: usize, cause: impl Into<String>) -> InputError {
        if let Some((sheet, row, column)) = self.origin_of(row.number, column) {
            return if row == 0 {
                sheet.error(cause)
            } else {
                sheet.cell_error(&Row::made(row, Vec::new()), column, cause)
            };
        }
        let (row, column) = if self.turned { (column + 1, row.number.saturating_sub(1)) } else { (row.number, column) };
        self.error_within(Some(format!("row {row}, column {}", column_letters(column))), cause)
    }

    /// The smallest area that holds every filled cell.
    pub fn area(&self) -> Area {
        let areas = self.rows.iter().filter_map(|row| {
            let (left, right) = (row.cells.first()?.0, row.cells.last()?.0);
            Some(Area { top: row.number, left, bottom: row.number, right })
        });
        areas.reduce(Area::with).unwrap_or(Area { top: 1, left: 0, bottom: 1, right: 0 })
    }

    pub fn locate(&self, area: Area) -> Location {
        let swapped = Area {
            top: area.left + 1,
            left: area.top.saturating_sub(1),
            bottom: area.right + 1,
            right: area.bottom.saturating_sub(1),
        };
        let area = if self.turned { swapped } else { area };
        Location { file: self.file.display().to_string(), sheet: self.name.clone(), area }
    }

    pub fn locate_column(&self, column: usize) -> Location {
        match self.origins.iter().find_map(|origin| origin.locate_column(column)) {
            Some(location) => location,
            None => self.locate(Area { left: column, right: column, ..self.area() }),
        }
    }

    pub fn with_rows(&self, rows: Vec<Row>, merges: Vec<Merge>) -> Self {
        let (file, name, origins) = (self.file.clone(), self.name.clone(), self.origins.clone());
        Self { file, name, rows, merges, origins, headings: OnceLock::new(), ..*self }
    }

    /// The same sheet with only those of its rows that `keep` makes something of.
    pub fn with_only(&self, keep: impl FnMut(&Row) -> Option<Row>) -> Self {
        self.with_rows(
            self.rows.iter().filter_map(keep).filter(|row| !row.cells.is_empty()).collect(),
            self.merges.clone(),
        )
    }

    pub fn without_columns(&self, is_dropped: impl Fn(usize) -> bool) -> Self {
        self.with_only(|row| {
            Some(row.with_cells(row.cells.iter().filter(|cell| !is_dropped(cell.0)).cloned().collect()))
        })
    }

    /// The cells within an area, at their own places.
    pub fn cropped(&self, area: Area) -> Self {
        let columns = area.left..=area.right;
        let from_top = &self.rows[self.rows.partition_point(|row| row.number < area.top)..];
        let rows = from_top.iter().take_while(|row| row.number <= area.bottom).filter_map(|row| {
            let cells: Vec<_> = row.cells.iter().filter(|cell| columns.contains(&cell.0)).cloned().collect();
            (!cells.is_empty()).then(|| row.with_cells(cells))
        });
        let is_within =
            |merge: &&Merge| columns.contains(&merge.column) && (area.top..=area.bottom).contains(&merge.top);
        self.with_rows(rows.collect(), self.merges.iter().filter(is_within).copied().collect())
    }

    /// Empties an area.
    pub fn erase(&mut self, area: Area) {
        for row in self.rows.iter_mut().filter(|row| (area.top..=area.bottom).contains(&row.number)) {
            row.cells.retain(|cell| !(area.left..=area.right).contains(&cell.0));
        }
        self.rows.retain(|row| !row.cells.is_empty());
        self.headings.take();
    }

    /// The same cells with rows and columns swapped.
    pub fn turned(&self) -> Self {
        let mut columns: std::collections::BTreeMap<usize, Vec<(usize, Cell)>> = Default::default();
        for row in &self.rows {
            row.cells
                .iter()
                .for_each(|(column, cell)| columns.entry(*column).or_default().push((row.number - 1, cell.clone())));
        }
        let rows = columns.into_iter().map(|(column, cells)| Row::made(column + 1, cells));
        Self { turned: !self.turned, ..self.with_rows(rows.collect(), Vec::new()) }
    }

    /// The texts where a list or a chart may have its names: the first few rows and columns, and any other words.
    pub fn labels(&self) -> impl Iterator<Item = String> {
        const EDGE_ROWS: usize = 2;
        const EDGE_COLUMNS: usize = 2;
        self.rows.iter().enumerate().flat_map(|(index, row)| {
            let may_be_label = move |(position, cell): &(usize, &(usize, Cell))| {
                index < EDGE_ROWS
                    || *position < EDGE_COLUMNS
                    || matches!(&cell.1, Cell::Text(text) if text.contains(char::is_alphabetic))
            };
            row.cells.iter().enumerate().filter(may_be_label).map(|(_, cell)| cell.1.text())
        })
    }

    /// A note, if there are rows above the header at this position.
    pub fn note_rows_above(&self, header: usize, notes: &mut Notes) {
        if header > 0 {
            notes.note(self.row_error(&self.rows[header], "taken as the header; the rows above it are skipped"));
        }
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
