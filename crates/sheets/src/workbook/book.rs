//! The worksheets of a file in any format, collected within the limits.

use std::collections::HashSet;

use calamine::{Data, Range};

use super::area::Position;
use super::fault::{Fault, MAX_SHEETS, MAX_UNPACKED_BYTES, damaged};
use super::grid::Grid;
use crate::cell::Cell;
use crate::sheet::MAX_CELLS;

pub(super) const NOT_CALCULATED: Cell =
    Cell::Unusable("a formula with no stored result (recalculate the whole workbook and save it)");

/// What a merge counts as towards the limit, by the memory that it takes.
const CELLS_PER_MERGE: usize = 5;
/// Every message about a sheet holds its name.
const MAX_NAME_BYTES: usize = 1000;

/// A cell as the file has it.
pub(super) struct Stored {
    pub position: Position,
    /// `Empty` if there is none; a formula that gave the empty text has that.
    pub value: Data,
    /// Empty if there is a formula but its text is not at hand.
    pub formula: Option<String>,
}

/// A formula whose stored result is 0 or the empty text, which programs that cannot calculate write in its place.
pub(super) struct ZeroResult {
    /// An index into [`Book::grids`].
    pub grid: usize,
    pub position: Position,
    pub formula: String,
}

#[derive(Default)]
pub(super) struct Book {
    pub grids: Vec<Grid>,
    pub zero_results: Vec<ZeroResult>,
    pub has_other_results: bool,
    /// The file bears the marks of a program other than a spreadsheet.
    pub may_be_uncalculated: bool,
    /// Results are stored as rounded for display.
    pub rounds_results: bool,
    names: HashSet<String>,
    cells: usize,
    /// Shared strings can make this far more than the file's size.
    text_bytes: u64,
}

fn cell_of(value: Data) -> Option<Cell> {
    match value {
        Data::Empty => None,
        Data::String(text) => Cell::from_text(&text),
        Data::Float(number) => Some(Cell::Number(number)),
        Data::Int(number) => Some(Cell::Number(number as f64)),
        Data::Bool(value) => Cell::from_text(if value { "TRUE" } else { "FALSE" }),
        Data::Error(_) => Some(Cell::Unusable("a formula's error")),
        _ => Some(Cell::Unusable("a date or time")),
    }
}

/// The filled cells of a range, with their positions on the sheet.
pub(super) fn filled<T: calamine::CellType>(range: &Range<T>) -> impl Iterator<Item = (Position, &T)> {
    let (top, left) = range.start().unwrap_or_default();
    range.used_cells().map(move |(row, column, value)| ((top + row as u32, left + column as u32).into(), value))
}

impl Book {
    /// Fills a grid that has its name and merges, and keeps it.
    pub fn add(&mut self, mut grid: Grid, cells: impl Iterator<Item = Result<Stored, Fault>>) -> Result<(), Fault> {
        if self.grids.len() == MAX_SHEETS {
            return Err(Fault::TooManySheets);
        } else if grid.name.len() > MAX_NAME_BYTES {
            return Err(damaged("a sheet's name is too long"));
        }
        // calamine finds sheets by name, and would give the same one twice.
        if !self.names.insert(grid.name.clone()) {
            return Err(damaged(format!("two sheets are named {:?}", grid.name)));
        }
        self.count(CELLS_PER_MERGE * (grid.merged.len() + grid.covered.len()), 0)?;
        for stored in cells {
            let Stored { position, value, formula } = stored?;
            // Even a text of nothing but spaces has been copied.
            self.count(0, if let Data::String(text) = &value { text.len() } else { 0 })?;
            let cell = match formula {
                None => cell_of(value),
                Some(_) if value == Data::Empty => Some(NOT_CALCULATED),
                Some(formula) => self.result_of(formula, position, value)?,
            };
            if let Some(cell) = cell {
                self.count(1, 0)?;
                grid.cells.push((position, cell));
            }
        }
        grid.put_in_order();
        self.grids.push(grid);
        Ok(())
    }

    fn result_of(&mut self, formula: String, position: Position, value: Data) -> Result<Option<Cell>, Fault> {
        let cell = cell_of(value);
        if matches!(cell, None | Some(Cell::Number(0.0))) {
            self.count(usize::from(cell.is_none()), formula.len())?;
            self.zero_results.push(ZeroResult { grid: self.grids.len(), position, formula });
        } else {
            self.has_other_results = true;
        }
        Ok(cell)
    }

    fn count(&mut self, cells: usize, text_bytes: usize) -> Result<(), Fault> {
        self.cells += cells;
        self.text_bytes += text_bytes as u64;
        if self.cells > MAX_CELLS {
            Err(Fault::TooManyCells)
        } else if self.text_bytes > MAX_UNPACKED_BYTES {
            Err(Fault::TooLarge)
        } else {
            Ok(())
        }
    }
}
