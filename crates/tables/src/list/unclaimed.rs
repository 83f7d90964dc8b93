//! Columns whose headings name no field, and the question that follows when a field has no column.

use conloc_sheets::{Cell, Choice, InputError, is_among};

use super::header::{Headed, Header, Schema};
use crate::numbers::is_number;
use crate::settings::NONE;
use crate::table::Table;
use crate::vocabulary::{Column, DEMAND, Holds, IDENTIFIERS, LAT, LON, X, Y};

/// The choice of taking a column for a field.
pub fn offer_column(header: &Header, table: Table, field: &str, column: &Headed) -> Choice {
    let first: Vec<_> =
        column.sample.iter().take(3).map(|cell| cell.text().chars().take(20).collect::<String>()).collect();
    let meaning = format!("{} ({}) is the {field}", column.quoted(), first.join("; "));
    Choice::new(table.column_flag(field, &header.reference(column)), meaning)
        .at(header.sheet.locate_column(column.position))
}

/// Whether a column measures something, as opposed to numbering, dating or describing its rows.
pub fn is_measure(column: &Headed) -> bool {
    let is_quantity = |cell: &&Cell| {
        is_number(cell)
            || cell
                .text()
                .split_once(' ')
                .and_then(|(first, _)| Cell::from_text(first))
                .is_some_and(|first| is_number(&first))
    };
    let is_label = column.heading.mentions(IDENTIFIERS) && !column.heading.mentions("of")
        || column.heading.stem.len() == 1
            && column.heading.mentions("date timestamp year month week order item part sku");
    let counts_rows = column.sample.len() > 1
        && (column.text.is_empty() || column.heading.key.ends_with("id"))
        && [0, 1]
            .iter()
            .any(|first| column.sample.iter().zip(*first..).all(|(cell, count)| cell.text() == count.to_string()));
    column.sample.iter().any(is_quantity) && !is_label && !counts_rows
}

/// A measure that is more than yes or no.
pub fn is_quantity(column: &Headed) -> bool {
    is_measure(column)
        && column.is_mostly_numbers()
        && column.sample.iter().any(|cell| !is_among(&cell.text(), "0 1 0.0 1.0"))
}

/// The choice of reading the free columns in the order in which the manual lists the missing fields.
fn in_order(header: &Header, table: Table, missing: &[Column], free: &[&Headed]) -> Option<Choice> {
    let mut left = free.iter();
    let (mut flags, mut parts) = (Vec::new(), Vec::new());
    for field in missing {
        let column = left.find(|column| !field.is_numeric() || column.is_mostly_numbers())?;
        parts.push(format!("{} is {:?}", column.quoted(), field.name));
        flags.push(table.column_flag(field.name, &header.reference(column)));
    }
    Some(Choice::of_flags(flags, parts.join(", ")))
}

pub fn one_unit_each() -> Choice {
    Choice::new(Table::Demands.column_flag(DEMAND.name, NONE), "each customer has a demand of one unit")
}

/// `missing` are the fields without a column, the first of which is required.
pub(super) fn missing_column(header: &Header, schema: Schema, missing: &[Column], free: &[&Headed]) -> InputError {
    let needed = schema.columns[..schema.required].iter().map(|column| column.name).collect::<Vec<_>>().join(", ");
    let (Some(row), [field, ..]) = (header.row().or(header.body().first()), missing) else {
        return header.sheet.error(format!("it is empty; expected a header with {needed}"));
    };
    let found: Vec<_> = row.cells.iter().take(12).map(|(_, cell)| cell.quoted()).collect();
    let hint = if found.len() == 1 && header.sheet.delimiter.is_some() {
        "; if these are several columns, give --delimiter"
    } else {
        ""
    };
    let cause =
        format!("no column {:?}: expected a header with {needed}, found {}{hint}", field.name, found.join(", "));
    // People write lat and lon in either order.
    let orders = [Some(missing), (missing == [LON, LAT]).then_some(&[LAT, LON][..])];
    let all_at_once = orders
        .into_iter()
        .flatten()
        .filter(|order| order.len() > 1)
        .filter_map(|order| in_order(header, schema.table, order, free));
    let could_be = |column: &&&Headed| {
        let is_a_position =
            field.holds == Holds::Goods && [X, Y, LAT, LON].iter().any(|axis| axis.fit(&column.heading).is_some());
        !column.sample.is_empty()
            && (!field.is_numeric() || column.is_mostly_numbers())
            && !is_a_position
            && (field.holds != Holds::Goods || is_measure(column))
    };
    let one_by_one = free.iter().filter(could_be).map(|column| offer_column(header, schema.table, field.name, column));
    let one_each = (*field == DEMAND).then(one_unit_each);
    header.sheet.row_error(row, cause).asking(all_at_once.chain(one_by_one.take(20)).chain(one_each))
}
