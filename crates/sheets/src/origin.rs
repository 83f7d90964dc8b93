//! Putting sheets together, so that messages still name the place where each cell stands.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::area::Area;
use crate::choice::Location;
use crate::sheet::{Row, Sheet};

/// Some cells of a sheet that came from another.
#[derive(Debug, Clone)]
pub struct Origin {
    /// Without its rows.
    sheet: Sheet,
    area: Area,
    /// Where they are now, which is `shift` further right than they were.
    columns: Range<usize>,
    shift: usize,
    /// Each row's number now, with the one that it had.
    rows: BTreeMap<usize, usize>,
}

impl Origin {
    fn of(part: &Sheet, columns: Range<usize>, shift: usize, rows: BTreeMap<usize, usize>) -> Self {
        Self { sheet: part.with_rows(Vec::new(), Vec::new()), area: part.area(), columns, shift, rows }
    }

    /// Only for columns that were added at the side.
    pub(crate) fn locate_column(&self, column: usize) -> Option<Location> {
        let own = column.checked_sub(self.shift).filter(|_| self.shift > 0 && self.columns.contains(&column))?;
        Some(self.sheet.locate(Area { left: own, right: own, ..self.area }))
    }
}

impl Sheet {
    /// The sheet, row and column that a cell came from. The row is 0 where that sheet had none for it.
    pub(crate) fn origin_of(&self, row: usize, column: usize) -> Option<(&Sheet, usize, usize)> {
        let is_from =
            |origin: &&Origin| origin.columns.contains(&column) && (origin.shift > 0 || origin.rows.contains_key(&row));
        let origin = self.origins.iter().find(is_from)?;
        Some((&origin.sheet, origin.rows.get(&row).copied().unwrap_or(0), column - origin.shift))
    }

    /// Adds the cells of `part` on the right. `partner` gives the row of the part that goes beside one of this sheet.
    pub fn add_beside<'p>(&mut self, part: &'p Sheet, partner: impl Fn(&Row) -> Option<&'p Row>) {
        let shift = self.origins.iter().map(|origin| origin.columns.end).fold(self.area().right + 1, usize::max);
        let mut rows = BTreeMap::new();
        for row in &mut self.rows {
            let Some(other) = partner(row) else { continue };
            row.cells.extend(other.cells.iter().map(|(column, cell)| (column + shift, cell.clone())));
            row.currencies.extend(other.currencies.iter().map(|&(column, currency)| (column + shift, currency)));
            row.is_hidden |= other.is_hidden;
            rows.insert(row.number, other.number);
        }
        self.take_in(part, Origin::of(part, shift..shift + part.area().right + 1, shift, rows));
    }

    /// Adds rows of `part`, which has the same columns, at the bottom.
    pub fn add_below(&mut self, part: &Sheet, rows: &[Row]) {
        let (first, width) = (self.area().bottom + 1, self.area().right.max(part.area().right) + 1);
        self.rows.extend(rows.iter().zip(first..).map(|(row, number)| Row { number, ..row.clone() }));
        self.take_in(part, Origin::of(part, 0..width, 0, (first..).zip(rows.iter().map(|row| row.number)).collect()));
    }

    fn take_in(&mut self, part: &Sheet, origin: Origin) {
        self.origins.push(origin);
        self.rows.iter_mut().for_each(|row| row.fields = usize::MAX);
        // A delimiter helps to tell the decimal mark, and must not do so for another file's numbers.
        self.delimiter = self.delimiter.filter(|_| self.delimiter == part.delimiter);
        self.headings.take();
    }
}
