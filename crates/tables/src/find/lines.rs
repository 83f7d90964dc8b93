//! What each row and column of a matrix is: a place, a margin, or something that a model has worked out.

use conloc_sheets::{Cell, Heading, Row, column_letters};

use crate::numbers::is_number;
use crate::titles::kind_of_place;
use crate::vocabulary::*;

/// Captions and raised headings stand at most this far above the names.
pub(super) const CAPTION_ROWS: usize = 2;
/// Labels of what a spreadsheet model works out, or decides.
const WORKED_OUT: &str = "total totals sum shipped sent received supplied delivered served satisfied met unmet used unused excess slack \
                          surplus effective logical linking lhs objective profit open opened use build chosen selected binary constraint";

/// What a row or a column of the block is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Part {
    Place,
    /// It says something about each place that it crosses; perhaps a known field.
    Margin(Option<Column>),
    /// Numbers about the places that it crosses, of unknown meaning.
    Unexplained,
    WorkedOut,
}

#[derive(Debug, Clone)]
pub(super) struct Line {
    /// A row's number, or a column.
    pub position: usize,
    pub label: String,
    pub part: Part,
}

pub(super) fn is_word(cell: &Cell) -> bool {
    !is_number(cell) && !cell.means_no_way()
}

/// By its label alone. "Demand 1" and "North" are places.
pub(super) fn part_named(label: &str) -> Part {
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
pub(super) fn named_in_a_margin(heading: &Heading) -> Option<Column> {
    let capacity =
        heading.mentions("available availability supply supplies limit output inventory stock").then_some(CAPACITY);
    capacity.or(heading.mentions("required requirements needed demanded demands").then_some(DEMAND))
}

impl Line {
    /// A column of numbers before the names, or with no heading beside them. Its heading may stand a little higher.
    pub fn of_outer_column(top: &[Row], sample: &[Row], position: usize) -> Line {
        let heading = top
            .iter()
            .rev()
            .take(CAPTION_ROWS + 1)
            .find_map(|row| row.cell(position))
            .filter(|cell| is_word(cell))
            .map(Cell::text);
        let cells = || sample.iter().filter_map(|row| row.cell(position));
        let counts_rows =
            [0, 1].iter().any(|&first| cells().zip(first..).all(|(cell, count)| cell.text() == count.to_string()));
        let part = match heading.as_deref().map_or(Part::Place, part_named) {
            Part::Place if counts_rows => Part::WorkedOut,
            Part::Place => Part::Unexplained,
            part => part,
        };
        Line { position, label: heading.unwrap_or_else(|| format!("column {}", column_letters(position))), part }
    }

    /// `None` for a row without any value.
    pub fn of_row(row: &Row, label_column: usize, columns: &[Line]) -> Option<Line> {
        let further_left =
            || row.cells.first().filter(|cell| cell.0 < label_column && is_word(&cell.1)).map(|cell| &cell.1);
        let Some(label) = row.cell(label_column).or_else(further_left).map(Cell::text) else {
            let mut places = columns.iter().filter(|column| column.part == Part::Place);
            let is_full = places.all(|column| row.cell(column.position).is_some_and(is_number));
            return is_full.then(|| Line {
                position: row.number,
                label: format!("row {}", row.number),
                part: Part::Unexplained,
            });
        };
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
            Part::Place if row.cell(label_column).is_none() => Part::Unexplained,
            part => part,
        };
        Some(Line { position: row.number, label, part })
    }
}
