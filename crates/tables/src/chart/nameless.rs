//! Charts that lack their names, on one side or on both.

use conloc_sheets::{Area, Cell, Row, Sheet};

use super::grid::{Grid, Line};
use crate::names::Names;
use crate::numbers::is_number;

/// In `--column TABLE.names=`: the chart's first row and column are its names after all.
pub const OWN_NAMES: &str = "chart";

/// The rows that hold values, and the area that they fill.
fn values<'a>(sheet: &'a Sheet, side: &Names, top: &Names) -> Option<(&'a [Row], Area)> {
    let has_values = |row: &Row| row.cells.iter().any(|(_, cell)| is_number(cell) || cell.means_no_way());
    let first = sheet
        .rows
        .iter()
        .position(|row| has_values(row) && (row.cells.len() > 1 || row.fields > 1 || sheet.delimiter.is_none()))?;
    let rows = &sheet.rows[first..=sheet.rows.iter().rposition(has_values)?];
    // A sparse chart may be empty along its edges, but in a CSV file its rows still have all their fields.
    let (height, width) = (side.list.len(), top.list.len());
    if sheet.rows.iter().all(|row| row.fields == width && row.number <= height)
        && rows.len() == sheet.rows.len()
        && width > 0
    {
        return Some((rows, Area { top: 1, left: 0, bottom: height, right: width - 1 }));
    }
    let area_of = |row: &Row| {
        Some(Area { top: row.number, left: row.cells[0].0, bottom: row.number, right: row.cells.last()?.0 })
    };
    Some((rows, rows.iter().filter_map(area_of).reduce(Area::with)?))
}

/// How many rows and columns the values have beyond one for each name.
fn surplus(area: Area, side: &Names, top: &Names) -> Option<(usize, usize)> {
    let rows = (area.bottom + 1 - area.top).checked_sub(side.list.len())?;
    let columns = (area.right + 1 - area.left).checked_sub(top.list.len())?;
    (rows <= 1 && columns <= 1 + rows && side.list.len() * top.list.len() > 1).then_some((rows, columns))
}

/// Whether the sheet is nothing but numbers, too few to hold the names as well. Amounts can then look like names.
pub fn has_no_names(sheet: &Sheet, side: &Names, top: &Names) -> bool {
    values(sheet, side, top).is_some_and(|(rows, area)| {
        let is_value = |(_, cell): &(usize, Cell)| is_number(cell) || cell.means_no_way();
        let is_headed = sheet.rows.iter().any(|row| row.number < area.top && row.cells.len() > 1);
        surplus(area, side, top).is_some_and(|(rows, columns)| rows == 0 || columns == 0)
            && !is_headed
            && (rows[0].cell(area.left).is_some() || surplus(area, side, top) == Some((0, 0)))
            && rows.iter().flat_map(|row| &row.cells).all(is_value)
    })
}

/// Whether it has one value for each pair of names, perhaps under other labels.
pub fn has_shape_of(sheet: &Sheet, side: &Names, top: &Names) -> bool {
    values(sheet, side, top).is_some_and(|(_, area)| surplus(area, side, top).is_some())
}

/// All of the names, each once, or nothing.
fn all_names<'a>(cells: impl Iterator<Item = &'a Cell>, names: &Names) -> Option<Vec<usize>> {
    let found: Vec<_> = cells.map(|cell| names.find(&cell.text())).collect::<Option<_>>()?;
    let distinct: std::collections::HashSet<_> = found.iter().collect();
    (found.len() == names.list.len() && distinct.len() == found.len()).then_some(found)
}

/// The chart in the order of the names that it has, else in that of their tables, and whether it has any.
fn ordered<'a>(sheet: &'a Sheet, side: &'a Names, top: &'a Names) -> Option<(Grid<'a>, [bool; 2])> {
    let (rows, area) = values(sheet, side, top)?;
    let (spare_rows, spare_columns) = surplus(area, side, top)?;
    let (first_row, first_column) = (area.top + spare_rows, area.left + spare_columns);
    let body = || rows.iter().filter(move |row| row.number >= first_row);
    let header = sheet.rows.iter().rfind(|row| row.number < first_row);
    let along = header.and_then(|row| {
        all_names(row.cells.iter().skip(row.cells.len().saturating_sub(top.list.len())).map(|cell| &cell.1), top)
    });
    let down =
        all_names(body().filter_map(|row| row.cell(first_column.checked_sub(1)?)), side).filter(|_| spare_columns > 0);
    let is_named = [down.is_some(), along.is_some()];
    let is_square = std::ptr::eq(side, top);
    let or_like = |own: &Option<Vec<usize>>, other: &Option<Vec<usize>>, names: &Names| {
        own.clone().or(other.clone().filter(|_| is_square)).unwrap_or_else(|| (0..names.list.len()).collect())
    };
    let (down, along) = (or_like(&down, &along, side), or_like(&along, &down, top));
    let line = |name: usize, names: &Names| Line { label: names.list[name].clone(), name: Some(name) };
    let rows = body().map(|row| (row, line(down[row.number - first_row], side))).collect();
    let columns = along.iter().enumerate().map(|(index, &name)| (first_column + index, line(name, top))).collect();
    Some((Grid { sheet, side, top, frame: None, rows, columns }, is_named))
}

/// As the user has said: in the order of the tables.
pub fn in_order<'a>(sheet: &'a Sheet, side: &'a Names, top: &'a Names) -> Option<Grid<'a>> {
    ordered(sheet, side, top).map(|(grid, _)| grid)
}

/// A square chart with names on one side only, which the other side then follows; or with a header that lacks its corner.
pub fn partly_named<'a>(sheet: &'a Sheet, side: &'a Names, top: &'a Names) -> Option<Grid<'a>> {
    let (grid, [down, along]) = ordered(sheet, side, top)?;
    let (_, area) = values(sheet, side, top)?;
    let is_bare = surplus(area, side, top).is_some_and(|(rows, columns)| if down { rows == 0 } else { columns == 0 });
    let has_other_header = !along && sheet.rows.iter().any(|row| row.number < area.top && row.cells.len() > 1);
    // The columns may be headed by the numbers that stand before the names.
    let numbers_down = grid.rows.iter().map(|(row, _)| row.cell(area.left));
    let header = sheet.rows.iter().find(|row| row.number == area.top);
    let is_numbered =
        header.is_some_and(|header| numbers_down.eq(grid.columns.keys().map(|&column| header.cell(column))));
    let is_bare = is_bare || down && is_numbered && surplus(area, side, top) == Some((1, 2));
    (down && along || (down || along) && is_bare && !has_other_header && std::ptr::eq(side, top)).then_some(grid)
}
