//! Names that stand on several rows of a list, where adding them up may not be meant.

use std::collections::HashMap;

use conloc_sheets::{Cell, Choice, InputError, Notes, Row, is_among};

use super::header::Headed;
use super::opened::List;
use super::records::EVERY_VALUE;
use crate::settings::NONE;
use crate::table::Table;
use crate::vocabulary::{Column, Holds, is_year};

/// Headings of a column that tells versions of one figure apart.
const VERSIONS: &str = "year years yr fy jahr année period version revision forecast case season";

impl<'a> List<'a> {
    /// The rows of each name, or pair of names.
    fn groups(&self) -> Vec<Vec<&'a Row>> {
        let (mut groups, mut numbers) = (Vec::<Vec<_>>::new(), HashMap::new());
        for &row in &self.rows {
            let number = *numbers.entry(Vec::from_iter(self.labels(row).map(Cell::text))).or_insert(groups.len());
            groups.resize_with(groups.len().max(number + 1), Vec::new);
            groups[number].push(row);
        }
        groups
    }

    /// Where one name stands once for each year or version: the column that says which, and a choice for each.
    pub fn versions(&self) -> Option<InputError> {
        let (table, settings) = (self.table(), self.fields.settings);
        let is_of_versions = |column: &&Headed| {
            let is_settled = settings
                .only(table)
                .any(|(heading, _)| self.header.named(heading).iter().any(|named| named.position == column.position));
            let has_years = column.sample.iter().all(|cell| is_year(cell.text().trim_start_matches("FY").trim()));
            let says_so =
                column.heading.stem.len() <= 2 && column.heading.stem.iter().any(|word| is_among(word, VERSIONS));
            // "Trips year" may head amounts.
            !is_settled && (has_years || says_so && (column.heading.stem.len() == 1 || !column.is_mostly_numbers()))
        };
        let suspects: Vec<_> = self.unused_columns().filter(is_of_versions).collect();
        let groups = if suspects.is_empty() { Vec::new() } else { self.groups() };
        let differs = |column: &&Headed, rows: &[&Row]| {
            rows.iter().any(|row| row.cell(column.position) != rows[0].cell(column.position))
        };
        let column = suspects.into_iter().find(|column| groups.iter().any(|rows| differs(column, rows)))?;
        let mut values: Vec<_> = self.rows.iter().filter_map(|row| row.cell(column.position)).map(Cell::text).collect();
        values.sort_by(|a, b| b.cmp(a));
        values.dedup();
        let only = |value: &str| table.only_flag(&self.header.reference(column), value);
        let mut choices: Vec<_> =
            values.iter().map(|value| Choice::new(only(value), format!("only {value:?} counts"))).collect();
        choices.insert(choices.len().min(2), Choice::new(only(EVERY_VALUE), "they all count"));
        let cause = format!("rows repeat for {} values of {}", values.len(), column.quoted());
        Some(self.header.error_at(column, cause).asking(choices))
    }

    /// For a list that has one name twice.
    pub fn ways_to_tell_rows_apart(&self, name: Column) -> Vec<Choice> {
        if let Some(versions) = self.versions() {
            return versions.choices;
        }
        let is_another_name = |column: &&Headed| column.is_key() && name.fit(&column.heading).is_some();
        let numbered = Choice::new(
            self.table().column_flag(name.name, NONE),
            "each row is a place of its own, known by its number",
        );
        self.unused_columns().filter(is_another_name).map(|column| self.offer(name, column)).chain([numbered]).collect()
    }

    pub(super) fn doubt_repeats(&self, notes: &mut Notes) {
        let has_amounts = self.positions().any(|(field, _)| field.holds == Holds::Goods);
        match self.table() {
            Table::Flows | Table::Demands | Table::Sites | Table::Options => {}
            _ => return,
        }
        if let Some(versions) = self.versions() {
            notes.warn(versions.because(format!("{}, and all of them count together", versions.cause)));
        } else if has_amounts && matches!(self.table(), Table::Flows | Table::Demands) {
            let repeated: Vec<_> = self.groups().into_iter().filter(|rows| rows.len() > 1).collect();
            let is_copy = |rows: &Vec<&Row>| rows.len() == 2 && rows[0].cells == rows[1].cells;
            if let Some(rows) = repeated.first().filter(|_| repeated.iter().all(is_copy)) {
                let cause =
                    format!("it is a copy of an earlier row, and is added to it; such copies: {}", repeated.len());
                notes.warn(self.sheet().row_error(rows[1], cause));
            }
        }
    }
}
