//! Cutting a sheet into blocks, each of which may be a table of its own.
//!
//! An empty row or column alone is no border, since people space their tables out. A new block needs a new header.

use std::collections::{BTreeSet, HashSet};

use conloc_sheets::{Area, Cell, Heading, Row, Sheet, is_among};

use super::answers::RELATIONS;
use crate::numbers::is_number;
use crate::vocabulary::*;

/// Blocks beside each other within blocks above each other, and so on, to this depth.
const MAX_DEPTH: usize = 3;
/// The most cuts in one direction at a time. What is left stays in one piece.
const MAX_CUTS: usize = 30;
/// Cells further right in a row do not help to tell a header.
const MAX_CELLS_JUDGED: usize = 60;

pub fn split(sheet: Sheet) -> Vec<Sheet> {
    split_to_depth(sheet, MAX_DEPTH)
}

fn split_to_depth(sheet: Sheet, depth: usize) -> Vec<Sheet> {
    if depth == 0 {
        return vec![sheet];
    }
    let mut parts = above_each_other(&sheet);
    // A header that starts further down beside a longer table is no border between rows.
    let beside = beside_each_other(&sheet);
    if beside.len() > 1 {
        parts = beside;
    }
    if parts.len() < 2 {
        return vec![sheet];
    }
    parts.into_iter().flat_map(|area| split_to_depth(sheet.cropped(area), depth - 1)).collect()
}

/// The words above a block's first row of several cells, and that row's first cell.
pub fn caption(block: &Sheet) -> Vec<String> {
    let titles = block.header_candidates().iter().take_while(|row| row.cells.len() == 1).count();
    block.rows.iter().take(titles + 1).map(|row| row.cells[0].1.text()).collect()
}

fn judged(row: &Row) -> &[(usize, Cell)] {
    &row.cells[..row.cells.len().min(MAX_CELLS_JUDGED)]
}

fn has_numbers(row: &Row) -> bool {
    judged(row).iter().any(|cell| is_number(&cell.1))
}

fn is_word(cell: &Cell) -> bool {
    matches!(cell, Cell::Text(_)) && !is_number(cell) && !cell.means_no_way()
}

fn known_headings(row: &Row) -> usize {
    judged(row).iter().filter(|cell| is_column_name(&cell.1.text())).count()
}

fn texts(cells: &[(usize, Cell)]) -> impl Iterator<Item = String> {
    cells.iter().map(|cell| cell.1.text())
}

/// What the rows of a block have shown so far.
#[derive(Default)]
struct Seen<'a> {
    /// Its last row of several cells before any record.
    head: Option<&'a Row>,
    head_is_known: bool,
    records: usize,
    numeric_columns: HashSet<usize>,
    /// The first cells of its rows, and the cells of its head.
    labels: HashSet<String>,
    record_labels: HashSet<String>,
    has_words: bool,
}

impl<'a> Seen<'a> {
    fn add(&mut self, row: &'a Row) {
        let is_record = self.head.is_some() && (self.head_is_known || has_numbers(row));
        if is_record {
            self.records += 1;
            self.numeric_columns.extend(judged(row).iter().filter(|cell| is_number(&cell.1)).map(|cell| cell.0));
            self.labels.insert(row.cells[0].1.text());
            if row.cells.len() > 1 {
                self.record_labels.insert(row.cells[0].1.text());
            }
        } else if row.cells.len() > 1 || is_column_name(&row.cells[0].1.text()) && self.head.is_none() {
            self.head = Some(row);
            self.head_is_known = known_headings(row) > 1;
            self.labels.extend(texts(judged(row)));
        } else if self.head.is_some_and(|head| head.cells.len() == 1) {
            self.records += 1;
        }
        self.has_words = self.has_words || row.cells.len() > 1 && judged(row).iter().any(|cell| is_word(&cell.1));
    }

    /// `is_set_off` by an empty row or a title; `is_titled` by a title.
    fn ends_before(&self, row: &Row, next: &Row, is_set_off: bool, is_titled: bool) -> bool {
        let Some(head) = self.head.filter(|_| self.records > 0) else { return false };
        let names_repeat = self.labels.contains(&next.cells[0].1.text());
        if row.cells == head.cells {
            // A list's header is repeated on each printed page, and a chart's above its further rows.
            return is_titled && self.head_is_known
                || !self.head_is_known && names_repeat && (is_set_off || self.has_words);
        }
        if !is_set_off && self.numeric_columns.is_empty() {
            return false;
        }
        if has_numbers(row) {
            // Under a title of its own, a second table may do without a header, if it is about the same places.
            if is_titled && is_word(&row.cells[0].1) && self.record_labels.contains(&row.cells[0].1.text()) {
                return true;
            }
            return self.ends_before_numbers(head, row, is_set_off);
        }
        let words_over_numbers =
            judged(row).iter().filter(|cell| self.numeric_columns.contains(&cell.0) && is_word(&cell.1)).count();
        let known = known_headings(row);
        let repeats_names = texts(&judged(row)[1..]).filter(|text| self.labels.contains(text)).count() > 1;
        let has_other_shape = row.cells.len() > 2 && row.cells.len() != head.cells.len()
            || judged(next).iter().any(|cell| {
                is_number(&cell.1) && !self.numeric_columns.contains(&cell.0) && row.cell(cell.0).is_some()
            });
        if is_set_off {
            known > 1 && judged(row).iter().all(|cell| is_word(&cell.1) || cell.1.text().eq_ignore_ascii_case("x"))
                || has_numbers(next) && (words_over_numbers > 0 || has_other_shape)
        } else {
            words_over_numbers > 0 && known > 1 || words_over_numbers > 1 && repeats_names && has_numbers(next)
        }
    }

    /// A header has numbers where they are names. A chart without any names is complete once it is square.
    fn ends_before_numbers(&self, head: &Row, row: &Row, is_set_off: bool) -> bool {
        let names = if is_word(&row.cells[0].1) { &row.cells[1..] } else { &row.cells[..] };
        let is_like_head = names.len() > 1 && head.cells.ends_with(names) && head.cells.len() <= names.len() + 1;
        let has_corner = names.len() < row.cells.len() && !self.labels.contains(&row.cells[0].1.text());
        let counts_up = names.len() > 2 && texts(names).zip(1..).all(|(text, count)| text == count.to_string());
        let is_square = !self.has_words && self.records + 1 == head.cells.len();
        is_like_head && (is_set_off || has_corner)
            || is_set_off && (is_square || counts_up && !self.head_is_known || known_headings(row) > 1)
    }
}

fn is_words_apart(row: &Row) -> bool {
    row.cells.iter().all(|cell| is_word(&cell.1)) && row.cells.windows(2).all(|pair| pair[0].0 + 1 < pair[1].0)
}

/// Of the rows of lone words just above a header, how many are its titles and not the end of the table before.
fn titles_above(rows: &[Row], header: usize) -> usize {
    // Blocks beside each other have their titles on one row.
    let is_title = |row: &&Row| {
        row.cells.len() < rows[header].cells.len().min(4) && is_words_apart(row)
            || matches!(&row.cells[..], [(_, cell)] if is_word(cell))
    };
    let lone = rows[..header].iter().rev().take(5).take_while(is_title).count();
    let follows_a_gap = |index: usize| index > 0 && rows[index].number > rows[index - 1].number + 1;
    match (header - lone..=header).find(|&index| follows_a_gap(index)) {
        Some(first) => header - first,
        None => lone.min(1),
    }
}

fn above_each_other(sheet: &Sheet) -> Vec<Area> {
    let (rows, whole) = (&sheet.rows, sheet.area());
    let (mut starts, mut seen) = (vec![0], Seen::default());
    for (index, row) in rows.iter().enumerate() {
        if let Some(next) = rows.get(index + 1).filter(|_| index > 0 && starts.len() <= MAX_CUTS) {
            let follows_a_gap = row.number > rows[index - 1].number + 1;
            let is_border = match &row.cells[..] {
                // A list of names alone.
                [(_, cell)] => {
                    follows_a_gap && seen.records > 0 && next.cells.len() == 1 && is_column_name(&cell.text())
                }
                _ => {
                    let titles = titles_above(rows, index);
                    // Among records, a row of one cell is a title only after an empty row.
                    let is_after_gap =
                        || index > titles && rows[index - titles].number > rows[index - titles - 1].number + 1;
                    let is_titled = titles > 0 && (!has_numbers(row) || is_after_gap() || !is_word(&row.cells[0].1));
                    seen.ends_before(row, next, follows_a_gap || is_titled, is_titled)
                }
            };
            let start = if is_border { index - titles_above(rows, index) } else { 0 };
            if starts.last().is_some_and(|&last| start > last) {
                starts.push(start);
                seen = Seen::default();
            }
        }
        seen.add(row);
    }
    let ends = starts[1..].iter().map(|&start| rows[start].number - 1).chain([whole.bottom]);
    let tops = starts.iter().filter_map(|&start| rows.get(start));
    tops.zip(ends).map(|(first, bottom)| Area { top: first.number, bottom, ..whole }).collect()
}

/// The stretches of columns between those that are empty but for titles.
fn stretches(sheet: &Sheet) -> Vec<Area> {
    let has_neighbour =
        |row: &Row, column: usize| row.cell(column + 1).is_some() || column > 0 && row.cell(column - 1).is_some();
    let filled = sheet.rows.iter().flat_map(|row| {
        row.cells.iter().filter(move |cell| has_neighbour(row, cell.0) || row.cells.len() > 2).map(|cell| cell.0)
    });
    let (whole, mut stretches) = (sheet.area(), Vec::<Area>::new());
    for column in filled.collect::<BTreeSet<_>>() {
        match stretches.last_mut().filter(|last| last.right + 1 == column) {
            Some(last) => last.right = column,
            None => stretches.push(Area { left: column, right: column, ..whole }),
        }
    }
    stretches
}

fn beside_each_other(sheet: &Sheet) -> Vec<Area> {
    let mut parts: Vec<Area> = Vec::new();
    let stretches = stretches(sheet);
    if !(2..=MAX_CUTS).contains(&stretches.len()) {
        return parts;
    }
    for stretch in stretches {
        match parts.last_mut() {
            Some(last) if !are_two_tables(&sheet.cropped(*last), &sheet.cropped(stretch)) => last.right = stretch.right,
            Some(last) => {
                last.right = stretch.left - 1;
                parts.push(stretch);
            }
            None => parts.push(Area { left: 0, ..stretch }),
        }
    }
    parts.last_mut().into_iter().for_each(|last| last.right = sheet.area().right);
    parts
}

/// Whether a block has names of its own, down its side, to which its other cells belong.
fn has_own_names(block: &Sheet) -> bool {
    let Some(index) = block.header_candidates().iter().position(|row| row.cells.len() > 1) else { return false };
    let (head, body) = (&block.rows[index], &block.rows[index + 1..]);
    let Some(left) = body.iter().map(|row| row.cells[0].0).min() else { return false };
    let Some(corner) = head.cell(left) else { return true };
    let heading = Heading::of(&corner.text());
    let headings: HashSet<_> = texts(&head.cells[1..]).filter(|text| text.contains(char::is_alphabetic)).collect();
    let side = || body.iter().filter_map(|row| row.cell(left));
    [DEPARTMENT_NAME, SITE_NAME, FROM, SCENARIO_NAME].iter().any(|field| field.fit(&heading).is_some())
        || side().any(|cell| headings.contains(&cell.text()))
        || heading.mentions("from setting settings")
        || [FROM, TO].iter().all(|end| texts(judged(head)).any(|text| end.fit(&Heading::of(&text)).is_some()))
        || known_headings(head) < 2 && head.cells.len() > 2 && side().all(is_word) && body.iter().all(has_numbers)
}

fn are_two_tables(left: &Sheet, right: &Sheet) -> bool {
    let numbers =
        |block: &Sheet| block.rows.iter().filter(|row| row.cells.len() > 1).map(|row| row.number).collect::<Vec<_>>();
    let (left_rows, right_rows) = (numbers(left), numbers(right));
    if left_rows.len() < 2 || right_rows.len() < 2 {
        return false;
    }
    // A price list has no names. It is a table of its own if it has other rows than its neighbour.
    let is_price_list = |block: &Sheet| {
        let has = |field: Column, row: &Row| texts(judged(row)).any(|text| field.fit(&Heading::of(&text)).is_some());
        let has_no_gaps = numbers(block).windows(2).all(|pair| pair[0] + 1 == pair[1]);
        has_no_gaps && block.header_candidates().iter().any(|row| has(CAPACITY, row) && has(COST, row))
    };
    let is_of_a_place = |row: &&Row| {
        row.cells.len() > 1
            && !mentions_a_total(&row.cells[0].1.text())
            && DEMAND.fit(&Heading::of(&row.cells[0].1.text())).is_none()
    };
    let is_a_margin = left_rows == right_rows
        || left.rows.iter().filter(is_of_a_place).map(|row| row.number).eq(right_rows.iter().copied());
    let stands_alone = |block: &Sheet| has_own_names(block) || !is_a_margin && is_price_list(block);
    // Bare numbers under a title belong to the names on their left.
    let has_no_names = right.rows.iter().find(|row| !is_words_apart(row)).is_some_and(|row| is_number(&row.cells[0].1));
    let start_apart = left_rows[0] != right_rows[0] && !has_numbers(&right.rows[0]) && !has_no_names;
    let relations = right.rows.iter().flat_map(judged).filter(|cell| is_among(&cell.1.text(), RELATIONS));
    let has_field = |row: &Row| texts(judged(row)).any(|text| is_numeric_heading(&text));
    let are_bare_constraints = relations.count() > 1 && !right.header_candidates().iter().any(has_field);
    are_bare_constraints
        || stands_alone(left) && stands_alone(right)
        || start_apart && (stands_alone(left) || stands_alone(right))
}
