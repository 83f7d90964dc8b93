//! A matrix that names its own places, as a textbook prints it: with demands, capacities and fixed costs in its margins.
//!
//! It is taken apart into the bare matrix and a list for each axis. The cells keep their places.

use std::collections::{BTreeSet, HashSet};

use conloc_sheets::{Cell, Heading, Sheet};

use super::blocks::caption;
use super::lines::{CAPTION_ROWS, Line, Part, is_word, named_in_a_margin, part_named};
use crate::chart::{Subject, subject_of_caption};
use crate::numbers::is_number;
use crate::table::Table;
use crate::titles::kind_of_place;
use crate::vocabulary::*;

/// The names stand in one of the first few columns, and are sought in the first few rows.
const LABEL_COLUMNS: usize = 3;
const SAMPLE_ROWS: usize = 30;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Axis {
    Rows,
    Columns,
}

impl Axis {
    pub const BOTH: [Self; 2] = [Self::Rows, Self::Columns];

    pub fn other(self) -> Self {
        if self == Self::Rows { Self::Columns } else { Self::Rows }
    }

    /// As in `--column costs.site=rows`.
    pub fn word(self) -> &'static str {
        if self == Self::Rows { "rows" } else { "columns" }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Tableau {
    pub block: Sheet,
    /// The header's row number.
    header: usize,
    label_column: usize,
    /// The columns from here on are no part of it.
    right: usize,
    rows: Vec<Line>,
    columns: Vec<Line>,
}

impl Tableau {
    pub fn of(block: &Sheet) -> Option<Self> {
        (0..block.header_candidates().len()).find_map(|header| Self::under(block, header))
    }

    fn under(block: &Sheet, index: usize) -> Option<Self> {
        let (header, body) = (&block.rows[index], &block.rows[index + 1..]);
        // What follows an empty row may be remarks.
        let unbroken =
            body.chunk_by(|a, b| a.number + 1 == b.number).next().filter(|rows| rows.len() > 2).unwrap_or(body);
        let sample = &unbroken[..unbroken.len().min(SAMPLE_ROWS)];
        let left = sample.iter().map(|row| row.cells[0].0).min()?;
        let is_mostly = |column: usize, test: fn(&Cell) -> bool| {
            2 * sample.iter().filter_map(|row| row.cell(column)).filter(|cell| test(cell)).count() > sample.len()
        };
        let first_columns = || left..left + LABEL_COLUMNS;
        let label_column = first_columns()
            .find(|&column| is_mostly(column, is_word))
            .or_else(|| first_columns().find(|&column| is_mostly(column, is_number)))?;
        let mut headings = &header.cells[header.cells.partition_point(|cell| cell.0 <= label_column)..];
        // Numbers further right, beyond an empty column, are something else.
        let is_the_end =
            |pair: &[(usize, Cell)]| pair[0].0 + 1 < pair[1].0 && is_word(&pair[0].1) && is_number(&pair[1].1);
        let end = headings.windows(2).position(is_the_end).map(|last| last + 1);
        let right = end.map_or(usize::MAX, |end| headings[end].0);
        headings = &headings[..end.unwrap_or(headings.len())];
        let numbers: Vec<_> =
            headings.iter().filter(|cell| is_number(&cell.1)).map(|cell| cell.1.text().parse::<u64>().ok()).collect();
        let are_names = numbers.iter().all(Option::is_some)
            && numbers.is_sorted_by(|a, b| a < b)
            && (numbers.is_empty() || header.cell(label_column).is_none_or(is_word));
        let words_below = headings.iter().filter(|cell| body[0].cell(cell.0).is_some_and(is_word)).count();
        if headings.len() < 2 || !are_names || 2 * words_below >= headings.len() {
            return None;
        }
        let above = index.checked_sub(1).map(|index| &block.rows[index]).filter(|row| row.number + 1 == header.number);
        let column = |(position, cell): &(usize, Cell)| {
            // A heading may run over two rows, as "Fixed" above "Cost".
            let first_half = above
                .and_then(|row| row.cell(*position))
                .filter(|_| matches!(part_named(&cell.text()), Part::Margin(_)));
            let label = first_half.map_or_else(|| cell.text(), |half| format!("{} {}", half.text(), cell.text()));
            let part = if sample.iter().filter_map(|row| row.cell(*position)).filter(|cell| is_word(cell)).count() * 3
                > sample.len()
            {
                Part::Margin(None)
            } else {
                part_named(&label)
            };
            Line { position: *position, label, part }
        };
        let mut columns: Vec<_> = headings.iter().map(column).collect();
        let is_open =
            |position: &usize| *position < label_column || *position > label_column && header.cell(*position).is_none();
        let others = sample
            .iter()
            .flat_map(|row| &row.cells)
            .map(|cell| cell.0)
            .filter(|position| *position < right && is_open(position));
        columns.extend(
            BTreeSet::from_iter(others)
                .into_iter()
                .filter(|&position| is_mostly(position, is_number))
                .map(|position| Line::of_outer_column(&block.rows[..=index], sample, position)),
        );
        columns.sort_by_key(|line| line.position);
        let places = |lines: &[Line]| {
            Vec::from_iter(lines.iter().filter(|line| line.part == Part::Place).map(|line| line.label.clone()))
        };
        let has_numbers = sample.iter().any(|row| headings.iter().any(|cell| row.cell(cell.0).is_some_and(is_number)));
        // A list of pairs has each name many times.
        let labels = || sample.iter().filter_map(|row| row.cell(label_column)).map(Cell::text);
        if !has_numbers || places(&columns).len() < 2 || 2 * labels().collect::<HashSet<_>>().len() <= labels().count()
        {
            return None;
        }
        let outer =
            above.and_then(|row| Line::of_row(row, label_column, &columns)).filter(|line| line.part != Part::Place);
        let rows: Vec<_> =
            outer.into_iter().chain(body.iter().filter_map(|row| Line::of_row(row, label_column, &columns))).collect();
        let down = places(&rows);
        if down.len() < 2 || 2 * HashSet::<_>::from_iter(&down).len() <= down.len() {
            return None;
        }
        let mut found = Self { block: block.clone(), header: header.number, label_column, right, rows, columns };
        Axis::BOTH.into_iter().for_each(|axis| found.doubt_the_last_place(axis));
        Some(found)
    }

    /// The cell where the line at `position` of an axis crosses the line at `other` of the other.
    pub fn cell(&self, axis: Axis, position: usize, other: usize) -> Option<&Cell> {
        let (row, column) = if axis == Axis::Rows { (position, other) } else { (other, position) };
        self.block.rows[self.block.rows.binary_search_by_key(&row, |row| row.number).ok()?].cell(column)
    }

    /// The position of the margin that has the demands of an axis' places.
    pub fn demands_of(&self, axis: Axis) -> Option<usize> {
        self.lines(axis.other()).iter().find(|line| line.part == Part::Margin(Some(DEMAND))).map(|line| line.position)
    }

    /// Where no margin has the capacities, a last "customer" without a demand may well be them.
    fn doubt_the_last_place(&mut self, axis: Axis) {
        let Some(demands) = self.demands_of(axis).filter(|_| !self.gives(axis.other(), &[CAPACITY])) else { return };
        let mut lacking = self.places(axis).filter(|&position| self.cell(axis, position, demands).is_none());
        let last =
            lacking.next().filter(|&first| Some(first) == self.places(axis).last() && self.places(axis).count() > 2);
        drop(lacking);
        let lines = if axis == Axis::Rows { &mut self.rows } else { &mut self.columns };
        lines.iter_mut().filter(|line| Some(line.position) == last).for_each(|line| line.part = Part::Unexplained);
    }

    pub fn places(&self, axis: Axis) -> impl Iterator<Item = usize> {
        self.lines(axis).iter().filter(|line| line.part == Part::Place).map(|line| line.position)
    }

    fn lines(&self, axis: Axis) -> &[Line] {
        if axis == Axis::Rows { &self.rows } else { &self.columns }
    }

    pub fn names(&self, axis: Axis) -> impl Iterator<Item = &str> {
        self.lines(axis).iter().filter(|line| line.part == Part::Place).map(|line| &*line.label)
    }

    /// Whether a margin gives one of these fields for the places of an axis.
    pub fn gives(&self, axis: Axis, fields: &[Column]) -> bool {
        self.lines(axis.other())
            .iter()
            .any(|line| matches!(line.part, Part::Margin(Some(field)) if fields.contains(&field)))
    }

    /// What the corner says.
    pub fn corner(&self) -> String {
        let header = self.block.rows.iter().find(|row| row.number == self.header);
        header.and_then(|row| row.cell(self.label_column)).map_or_else(String::new, Cell::text)
    }

    /// What the words along an axis, outside its names, say that its places are.
    pub fn kind(&self, axis: Axis) -> Option<Table> {
        let banners: Vec<_> = if axis == Axis::Rows {
            let further_left = self.block.rows.iter().filter(|row| row.number > self.header).map(|row| &row.cells[0]);
            further_left
                .filter(|cell| cell.0 < self.label_column)
                .take(1)
                .map(|cell| cell.1.text())
                .chain([self.corner()])
                .collect()
        } else {
            let above = self.block.rows.iter().filter(|row| row.number + 1 == self.header).flat_map(|row| &row.cells);
            let over_names =
                above.filter(|cell| self.line_at(axis, cell.0).is_some_and(|line| line.part == Part::Place));
            over_names.map(|cell| cell.1.text()).filter(|text| text.split_whitespace().count() <= 2).collect()
        };
        self.names(axis).take(1).chain(banners.iter().map(String::as_str)).find_map(kind_of_place)
    }

    /// The nearest first.
    pub fn captions(&self) -> Vec<Heading> {
        let last = self.places(Axis::Columns).last().unwrap_or(0);
        let above =
            self.block.rows.iter().filter(|row| (1..=CAPTION_ROWS).contains(&self.header.saturating_sub(row.number)));
        let near = above
            .rev()
            .flat_map(|row| &row.cells)
            .filter(|cell| cell.0 <= last && is_word(&cell.1))
            .map(|cell| cell.1.text());
        let texts = [self.corner()].into_iter().chain(near).chain(caption(&self.block).into_iter().rev());
        texts.chain([self.block.title()]).map(|text| Heading::of(&text)).collect()
    }

    pub fn subject(&self) -> Option<Subject> {
        self.captions().iter().find_map(subject_of_caption)
    }

    fn line_at(&self, axis: Axis, position: usize) -> Option<&Line> {
        let lines = self.lines(axis);
        lines.binary_search_by_key(&position, |line| line.position).ok().map(|index| &lines[index])
    }

    /// Without its margins.
    pub fn matrix(&self) -> Sheet {
        let last_row = self.places(Axis::Rows).last().unwrap_or(0);
        let is_kept = |axis, position| {
            let is_a_remark = position > if axis == Axis::Rows { last_row } else { self.right - 1 };
            self.line_at(axis, position).map_or(!is_a_remark, |line| line.part == Part::Place)
        };
        self.block.with_only(|row| {
            let cells = row
                .cells
                .iter()
                .filter(|cell| row.number < self.header && row.cells.len() == 1 || is_kept(Axis::Columns, cell.0));
            let is_a_figure = row.number < self.header && row.cells.iter().any(|cell| is_number(&cell.1));
            (is_kept(Axis::Rows, row.number) && !is_a_figure).then(|| row.with_cells(cells.cloned().collect()))
        })
    }

    /// The places of one axis, with what the margins say about them.
    pub fn list(&self, axis: Axis) -> Sheet {
        let line_of = |along: Axis, position: usize| {
            let is_wanted = |line: &&Line| {
                if along == axis {
                    line.part == Part::Place
                } else {
                    matches!(line.part, Part::Margin(Some(_)) | Part::Unexplained)
                }
            };
            self.line_at(along, position).filter(is_wanted)
        };
        let label = |line: &Line| {
            let heading = Heading::of(&line.label);
            match line.part {
                Part::Margin(Some(field)) if named_in_a_margin(&heading).is_some() && field.fit(&heading).is_none() => {
                    Cell::Text(field.name.into())
                }
                _ => Cell::Text(line.label.as_str().into()),
            }
        };
        let list = self.block.with_only(|row| {
            let values = row.cells.iter().filter_map(|(column, cell)| Some((line_of(Axis::Columns, *column)?, cell)));
            let (first, cells): (_, Vec<_>) = if row.number == self.header {
                let lines = self.columns.iter().filter_map(|line| line_of(Axis::Columns, line.position));
                (Cell::Text("name".into()), lines.map(|line| (line.position, label(line))).collect())
            } else {
                (
                    label(line_of(Axis::Rows, row.number)?),
                    values.map(|(line, cell)| (line.position, cell.clone())).collect(),
                )
            };
            let mut cells = [vec![(self.label_column, first)], cells].concat();
            cells.sort_by_key(|cell| cell.0);
            Some(row.with_cells(cells))
        });
        if axis == Axis::Rows { list } else { list.turned() }
    }
}
