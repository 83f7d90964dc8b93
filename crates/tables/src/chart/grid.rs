//! A chart's rows and columns, each with its label.

use std::collections::BTreeMap;

use conloc_sheets::{Cell, Row, Sheet};

use super::frame::Frame;
use crate::names::Names;
use crate::numbers::is_number;

/// A row or a column.
#[derive(Clone, Default)]
pub(super) struct Line {
    /// Empty if it has none.
    pub label: String,
    /// The position of its label in the names of its axis.
    pub name: Option<usize>,
}

impl Line {
    fn of(cell: Option<&Cell>, names: &Names) -> Self {
        let label = cell.map_or_else(String::new, Cell::text);
        Self { name: names.find(&label), label }
    }
}

pub struct Grid<'a> {
    pub sheet: &'a Sheet,
    pub side: &'a Names,
    pub top: &'a Names,
    /// `None` if the chart does not carry all of its names.
    pub frame: Option<Frame>,
    pub(super) rows: Vec<(&'a Row, Line)>,
    pub(super) columns: BTreeMap<usize, Line>,
}

impl<'a> Grid<'a> {
    pub fn find(sheet: &'a Sheet, side: &'a Names, top: &'a Names) -> Option<Self> {
        let frame = Frame::find(sheet, side, top)?;
        let (header, body) = (&sheet.rows[frame.header], &sheet.rows[frame.header + 1..]);
        let mut columns: BTreeMap<_, _> =
            frame.values(header).iter().map(|(column, cell)| (*column, Line::of(Some(cell), top))).collect();
        for (column, cell) in body.iter().flat_map(|row| &row.cells) {
            if *column != frame.label_column && !columns.contains_key(column) && is_number(cell) {
                let label = header.cell(*column).map_or_else(String::new, Cell::text);
                columns.insert(*column, Line { label, name: None });
            }
        }
        let rows = body.iter().map(|row| (row, Line::of(row.cell(frame.label_column), side))).collect();
        Some(Self { sheet, side, top, frame: Some(frame), rows, columns })
    }

    pub(super) fn header(&self) -> Option<&'a Row> {
        self.frame.map(|frame| &self.sheet.rows[frame.header])
    }

    pub(super) fn named_rows(&self) -> impl Iterator<Item = (&'a Row, usize)> {
        self.rows.iter().filter_map(|(row, line)| Some((*row, line.name?)))
    }

    pub(super) fn named_columns(&self) -> impl Iterator<Item = (usize, usize)> {
        self.columns.iter().filter_map(|(column, line)| Some((*column, line.name?)))
    }

    /// The cell where a name's row meets its column. Both axes must have the same names.
    pub fn diagonal(&self, name: usize) -> Option<&'a Cell> {
        let (row, _) = self.named_rows().find(|row| row.1 == name)?;
        row.cell(self.named_columns().find(|column| column.1 == name)?.0)
    }

    /// The names that have a row.
    pub fn names_down(&self) -> Vec<usize> {
        self.named_rows().map(|(_, name)| name).collect()
    }

    /// The names that have a column.
    pub fn names_along(&self) -> Vec<usize> {
        self.named_columns().map(|(_, name)| name).collect()
    }
}
