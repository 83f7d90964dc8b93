//! A matrix that names its own places, as a textbook prints it: with demands, capacities and fixed costs in its margins.
//!
//! It is taken apart into the bare matrix and a list for each axis. The cells keep their places.

use std::collections::HashSet;

use conloc_sheets::{Cell, Heading, Row, Sheet};

use super::blocks::caption;
use crate::chart::{Subject, subject_of_caption};
use crate::numbers::is_number;
use crate::table::Table;
use crate::titles::kind_of_place;
use crate::vocabulary::*;

/// The names stand in one of the first few columns, and are sought in the first few rows.
const LABEL_COLUMNS: usize = 3;
const SAMPLE_ROWS: usize = 30;
/// Labels of what a spreadsheet model works out, or decides.
const WORKED_OUT: &str = "total totals sum shipped sent received supplied delivered served satisfied met unmet used unused excess slack \
                          surplus effective logical linking lhs objective profit open opened use build chosen selected binary constraint";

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

/// What a row or a column of the block is.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Part {
    Place,
    /// It says something about each place that it crosses; perhaps a known field.
    Margin(Option<Column>),
    /// It stands where a place would, but has no demand beside those that do.
    Unexplained,
    WorkedOut,
}

#[derive(Debug, Clone)]
struct Line {
    /// A row's number, or a column.
    position: usize,
    label: String,
    part: Part,
}

#[derive(Debug, Clone)]
pub(super) struct Tableau {
    pub block: Sheet,
    /// The header's row number.
    header: usize,
    label_column: usize,
    rows: Vec<Line>,
    columns: Vec<Line>,
}

fn is_word(cell: &Cell) -> bool {
    !is_number(cell) && !cell.means_no_way()
}

/// By its label alone. "Demand 1" and "North" are places.
fn part_named(label: &str) -> Part {
    let heading = Heading::of(label);
    let is_numbered = heading.stem.len() > 1
        && heading.stem.last().is_some_and(|word| word.len() == 1 || word.parse::<u32>().is_ok());
    let is_a_place =
        is_numbered && heading.mentions("demand supply") || heading.mentions("point node region zone centre center");
    let fits = |field: &Column| match field.holds {
        Holds::Coordinates => {
            field.fit(&heading).is_some() && heading.key.contains(field.name) && kind_of_place(label).is_none()
        }
        _ => field.fit(&heading).is_some() || field.is_near(&heading) && heading.mentions("cost costs capacity"),
    };
    let field = [DEMAND, CAPACITY, INSTALL_COST, COST, EXISTING, MIN_LOAD, X, Y, LAT, LON].into_iter().find(fits);
    match field.or_else(|| named_in_a_margin(&heading)) {
        _ if is_a_place => Part::Place,
        Some(field)
            if !heading.mentions(WORKED_OUT)
                || field == COST && heading.mentions("open build fixed") && !heading.mentions("total") =>
        {
            Part::Margin(Some(field))
        }
        _ if heading.mentions(WORKED_OUT) || is_total(label) => Part::WorkedOut,
        _ => Part::Place,
    }
}

/// Words that mean a field only in a margin.
fn named_in_a_margin(heading: &Heading) -> Option<Column> {
    let capacity =
        heading.mentions("available availability supply supplies limit output inventory stock").then_some(CAPACITY);
    capacity.or(heading.mentions("required requirements needed demanded demands").then_some(DEMAND))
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
        let headings = &header.cells[header.cells.partition_point(|cell| cell.0 <= label_column)..];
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
        // The heading of a margin may stand a row higher than the names.
        let raised = above.into_iter().flat_map(|row| &row.cells).filter(|(position, _)| {
            *position > label_column && header.cell(*position).is_none() && is_mostly(*position, is_number)
        });
        let raised = raised.map(|(position, cell)| Line {
            position: *position,
            label: cell.text(),
            part: part_named(&cell.text()),
        });
        let mut columns: Vec<_> =
            headings.iter().map(column).chain(raised.filter(|line| line.part != Part::Place)).collect();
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
        let rows: Vec<_> = body.iter().filter_map(|row| Self::line_of(row, label_column, &columns)).collect();
        let down = places(&rows);
        if down.len() < 2 || 2 * HashSet::<_>::from_iter(&down).len() <= down.len() {
            return None;
        }
        let mut found = Self { block: block.clone(), header: header.number, label_column, rows, columns };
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

    /// `None` for a row without a label, or without any value.
    fn line_of(row: &Row, label_column: usize, columns: &[Line]) -> Option<Line> {
        let further_left =
            || row.cells.first().filter(|cell| cell.0 < label_column && is_word(&cell.1)).map(|cell| &cell.1);
        let label = row.cell(label_column).or_else(further_left)?.text();
        let values =
            columns.iter().filter_map(|column| row.cell(column.position)).filter(|cell| !is_word(cell)).take(2).count();
        let part = match part_named(&label) {
            _ if values == 0 => return None,
            // Such as a rate, or the cost of the answer, right below the matrix.
            Part::Margin(_) if values == 1 => Part::WorkedOut,
            Part::Place
                if values == 1
                    && (label.ends_with(':') || Heading::of(&label).mentions("number max maximum per budget cost")) =>
            {
                Part::WorkedOut
            }
            part => part,
        };
        Some(Line { position: row.number, label, part })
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
        let mut texts = caption(&self.block);
        texts.reverse();
        texts.iter().chain([&self.block.title()]).map(|text| Heading::of(text)).collect()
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
            let is_a_remark = axis == Axis::Rows && position > last_row;
            self.line_at(axis, position).map_or(!is_a_remark, |line| line.part == Part::Place)
        };
        self.block.with_only(|row| {
            let cells = row
                .cells
                .iter()
                .filter(|cell| row.number < self.header && row.cells.len() == 1 || is_kept(Axis::Columns, cell.0));
            is_kept(Axis::Rows, row.number).then(|| row.with_cells(cells.cloned().collect()))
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
            Some(row.with_cells([vec![(self.label_column, first)], cells].concat()))
        });
        if axis == Axis::Rows { list } else { list.turned() }
    }
}
