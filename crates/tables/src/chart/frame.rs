//! Where a chart's names stand.

use std::collections::{BTreeMap, HashSet};

use conloc_sheets::{Cell, Row, Sheet};

use crate::names::Names;
use crate::numbers::is_number;
use crate::vocabulary::mentions_a_total;

/// The column of names is sought in this many rows.
const SAMPLE_ROWS: usize = 1000;

#[derive(Clone, Copy)]
pub struct Frame {
    /// A position in the sheet's rows.
    pub(super) header: usize,
    pub(super) label_column: usize,
    /// The names down the side may also stand to the right of the numbers.
    labels_last: bool,
    /// How many names were recognised.
    pub matches: usize,
}

/// Such as "Sum" or "Total outflow". Ask only about a cell that is no known name.
pub(super) fn names_a_total(cell: &Cell) -> bool {
    mentions_a_total(&cell.text())
}

impl Frame {
    /// The first row that can be the header. Counting names would not do: where they are numbers, amounts can look like them.
    pub fn find(sheet: &Sheet, side: &Names, top: &Names) -> Option<Self> {
        (0..sheet.header_candidates().len()).find_map(|header| Self::at(sheet, header, side, top))
    }

    fn at(sheet: &Sheet, header: usize, side: &Names, top: &Names) -> Option<Self> {
        let (headings, body) = (&sheet.rows[header], &sheet.rows[header + 1..]);
        let name_columns: Vec<_> =
            headings.cells.iter().filter(|(_, cell)| top.find(&cell.text()).is_some()).map(|cell| cell.0).collect();
        let (&first, &last) = name_columns.first().zip(name_columns.last())?;
        let mut down: BTreeMap<usize, HashSet<usize>> = BTreeMap::new();
        let ends = body
            .iter()
            .take(SAMPLE_ROWS)
            .flat_map(|row| row.cells.iter().take(4).chain(row.cells.iter().rev().take(2)));
        for (column, cell) in ends.filter(|cell| !(first..=last).contains(&cell.0)) {
            down.entry(*column).or_default().extend(side.find(&cell.text()));
        }
        let is_corner = |cell: &Cell| side.find(&cell.text()).is_none() && !names_a_total(cell);
        down.retain(|column, _| headings.cell(*column).is_none_or(is_corner));
        // Numbers to the right of the names are more likely totals than labels.
        let merit = |entry: &(&usize, &HashSet<usize>)| (*entry.0 < first, entry.1.len());
        let (&label_column, labels) = down.iter().rev().filter(|entry| !entry.1.is_empty()).max_by_key(merit)?;
        let frame =
            Self { header, label_column, labels_last: label_column > last, matches: name_columns.len() + labels.len() };
        // A number in the corner of a later row makes that row a record of a list.
        let follows_a_header = sheet.rows[..header].iter().any(|row| row.cells.len() > 1);
        if follows_a_header && headings.cell(label_column).is_some_and(is_number) {
            return None;
        }
        // In a list, a row of names is followed by more names. In a chart it is followed by numbers.
        let mut values = body.iter().flat_map(|row| frame.values(row)).take(1000);
        let is_list =
            values.any(|(_, cell)| !is_number(cell) && !cell.is_struck_out() && top.find(&cell.text()).is_some());
        (!is_list).then_some(frame)
    }

    /// What the corner cell says, without spaces and case.
    pub fn corner(self, sheet: &Sheet) -> String {
        sheet.rows[self.header]
            .cell(self.label_column)
            .map_or_else(String::new, |cell| cell.text().to_lowercase().split_whitespace().collect())
    }

    /// The cells on the numbers' side of the names.
    pub(super) fn values(self, row: &Row) -> &[(usize, Cell)] {
        let before = |column: usize| row.cells.partition_point(|cell| cell.0 < column);
        if self.labels_last {
            &row.cells[..before(self.label_column)]
        } else {
            &row.cells[before(self.label_column + 1)..]
        }
    }
}
