//! One worksheet as it is stored, and what of it the user sees.

use std::path::Path;

use super::area::{Area, Position, Sweep};
use crate::cell::Cell;
use crate::sheet::{Merge, Row, Sheet};

#[derive(Default)]
pub(super) struct Grid {
    pub name: String,
    /// The filled cells, in order.
    pub cells: Vec<(Position, Cell)>,
    pub merged: Vec<Area>,
    /// Cells that the file itself marks as lying under a merge.
    pub covered: Vec<Area>,
    /// By a filter or by hand.
    pub hidden_rows: Vec<Area>,
    /// Of the numbers whose format shows one.
    pub currencies: Vec<(Position, &'static str)>,
}

impl Grid {
    /// Sorts the cells. Of several at one position, the first stays.
    pub fn put_in_order(&mut self) {
        self.cells.sort_by_key(|(position, _)| *position);
        self.cells.dedup_by_key(|(position, _)| *position);
    }

    pub fn cell(&self, position: Position) -> Option<&Cell> {
        self.cells.binary_search_by_key(&position, |(at, _)| *at).ok().map(|index| &self.cells[index].1)
    }

    /// Every filled cell in the rows that an area spans.
    pub fn cells_level_with(&self, area: &Area) -> &[(Position, Cell)] {
        let start = self.cells.partition_point(|(at, _)| at.row < *area.rows.start());
        let end = self.cells.partition_point(|(at, _)| at.row <= *area.rows.end());
        &self.cells[start..end]
    }

    /// A merged cell shows its top left value. What the cells under it held before the merge may still be stored.
    pub fn into_sheet(mut self, file: &Path) -> Sheet {
        let mut sheet = Sheet { file: file.to_owned(), name: Some(self.name), ..Default::default() };
        let tall = self.merged.iter().filter(|area| area.rows.start() < area.rows.end());
        sheet.merges.extend(tall.map(|area| Merge {
            column: *area.columns.start() as usize,
            top: *area.rows.start() as usize + 1,
            bottom: *area.rows.end() as usize + 1,
        }));
        sheet.merges.sort();

        let mut hidden = Sweep::over(self.merged.iter().flat_map(Area::beyond_top_left).chain(self.covered));
        for (position, cell) in self.cells.into_iter().filter(|(position, _)| !hidden.covers(*position)) {
            let number = position.row as usize + 1;
            let cell = (position.column as usize, cell);
            match sheet.rows.last_mut().filter(|last| last.number == number) {
                Some(last) => last.cells.push(cell),
                None => sheet.rows.push(Row { number, cells: vec![cell], ..Default::default() }),
            }
        }
        let mut hidden_rows = Sweep::over(self.hidden_rows.into_iter());
        for row in &mut sheet.rows {
            row.is_hidden = hidden_rows.covers(Position { row: (row.number - 1) as u32, column: 0 });
        }
        self.currencies.sort();
        for (position, currency) in self.currencies {
            if let Ok(index) = sheet.rows.binary_search_by_key(&(position.row as usize + 1), |row| row.number) {
                sheet.rows[index].currencies.push((position.column as usize, currency));
            }
        }
        sheet
    }
}
