//! Places and rectangles on a worksheet, counted from 0.

use std::ops::RangeInclusive;

/// The size of Excel's worksheets.
pub(super) const SHEET_ROWS: u32 = 1 << 20;
pub(super) const SHEET_COLUMNS: u32 = 1 << 14;

/// Ordered as a sheet is read: row by row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Position {
    pub row: u32,
    pub column: u32,
}

impl From<(u32, u32)> for Position {
    fn from((row, column): (u32, u32)) -> Self {
        Self { row, column }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Area {
    pub rows: RangeInclusive<u32>,
    pub columns: RangeInclusive<u32>,
}

impl Area {
    pub fn between(corner: Position, opposite: Position) -> Self {
        Self {
            rows: corner.row.min(opposite.row)..=corner.row.max(opposite.row),
            columns: corner.column.min(opposite.column)..=corner.column.max(opposite.column),
        }
    }

    /// Its first cell stands for a whole row.
    pub fn of_row(row: u32) -> Self {
        Self { rows: row..=row, columns: 0..=0 }
    }

    pub fn top_left(&self) -> Position {
        Position { row: *self.rows.start(), column: *self.columns.start() }
    }

    /// The area without its top left cell: the rest of the first row, and the rows below.
    pub fn beyond_top_left(&self) -> impl Iterator<Item = Self> + use<> {
        let Position { row, column } = self.top_left();
        let (bottom, right) = (*self.rows.end(), *self.columns.end());
        let beside = (column < right).then(|| Self { rows: row..=row, columns: column + 1..=right });
        let below = (row < bottom).then(|| Self { rows: row + 1..=bottom, columns: column..=right });
        beside.into_iter().chain(below)
    }
}

impl From<calamine::Dimensions> for Area {
    fn from(dimensions: calamine::Dimensions) -> Self {
        Self::between(dimensions.start.into(), dimensions.end.into())
    }
}

/// Tells which positions lie in any of many areas, in one pass down the sheet. Areas may be huge and may overlap.
pub(super) struct Sweep {
    /// The rows still ahead at which the cover changes, last first.
    steps: Vec<Step>,
    /// The columns at which any area starts or stops, ascending.
    edges: Vec<u64>,
    /// A Fenwick tree over `edges`: the sum up to a column is the number of areas over it.
    depth: Vec<i64>,
}

/// From this corner down and to the right, the number of areas changes.
struct Step {
    row: u64,
    column: u64,
    change: i64,
}

impl Sweep {
    pub fn over(areas: impl Iterator<Item = Area>) -> Self {
        let signed_edges =
            |range: &RangeInclusive<u32>| [(u64::from(*range.start()), 1), (u64::from(*range.end()) + 1, -1)];
        let mut steps = Vec::new();
        for area in areas {
            for (row, down) in signed_edges(&area.rows) {
                steps.extend(signed_edges(&area.columns).map(|(column, across)| Step {
                    row,
                    column,
                    change: down * across,
                }));
            }
        }
        steps.sort_unstable_by_key(|step| std::cmp::Reverse(step.row));
        let mut edges: Vec<_> = steps.iter().map(|step| step.column).collect();
        edges.sort_unstable();
        edges.dedup();
        Self { steps, depth: vec![0; edges.len() + 1], edges }
    }

    /// Rows must be asked in ascending order.
    pub fn covers(&mut self, position: Position) -> bool {
        while let Some(step) = self.steps.pop_if(|step| step.row <= position.row.into()) {
            let mut node = self.edges.partition_point(|&edge| edge <= step.column);
            while node < self.depth.len() {
                self.depth[node] += step.change;
                node += 1 << node.trailing_zeros();
            }
        }
        let mut node = self.edges.partition_point(|&edge| edge <= position.column.into());
        let mut areas = 0;
        while node > 0 {
            areas += self.depth[node];
            node &= node - 1;
        }
        areas > 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_two_merges_hide_all_but_their_top_left_cells() {
        let positions: Vec<Position> = (0..9).map(|index| (index / 3, index % 3).into()).collect();
        let areas: Vec<_> =
            positions.iter().flat_map(|&a| positions.iter().map(move |&b| Area::between(a, b))).collect();
        for pair in areas.iter().flat_map(|first| areas.iter().map(move |second| [first, second])) {
            let mut sweep = Sweep::over(pair.into_iter().flat_map(Area::beyond_top_left));
            for &at in &positions {
                let hides = |area: &Area| {
                    area.rows.contains(&at.row) && area.columns.contains(&at.column) && area.top_left() != at
                };
                assert_eq!(sweep.covers(at), pair.into_iter().any(hides), "{at:?} under {pair:?}");
            }
        }
    }
}
