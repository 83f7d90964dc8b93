//! The units that a list states row by row.

use conloc_sheets::{Cell, Choice, InputError, Notes, Unit, currency_in, words_of};

use super::header::Headed;
use super::opened::List;
use super::roles::Role;
use crate::cell_doubts::Numbers;
use crate::vocabulary::{Column, Holds};

fn unit_in(cell: &Cell) -> Unit {
    Unit::in_heading(&words_of(&format!("unit ({})", cell.text())))
}

/// The part of a unit that a field can have.
fn part_for(field: Column, unit: Unit) -> Unit {
    match field.holds {
        Holds::Coordinates | Holds::Lengths => Unit { length: unit.length, ..Unit::default() },
        Holds::Goods => Unit { goods: unit.goods, period: unit.period, ..Unit::default() },
        Holds::Money | Holds::Rates => Unit { currency: unit.currency, multiple: unit.multiple, ..Unit::default() },
        _ => Unit::default(),
    }
}

impl<'a> List<'a> {
    /// The columns that say in which unit each row's numbers are.
    pub(super) fn columns_of_units(&self) -> impl Iterator<Item = &Headed<'a>> {
        let is_of_units = |column: &&Headed| {
            let names_units = column.heading.mentions("unit units uom period per")
                && column.sample.iter().any(|cell| unit_in(cell) != Unit::default());
            (names_units || is_of_currencies(column)) && !column.has_numbers()
        };
        self.unused_columns().filter(is_of_units)
    }

    /// What those columns, and the signs in its own cells, say about a field.
    pub fn unit_in_the_rows(&self, role: &Role) -> Unit {
        let firsts =
            self.columns_of_units().filter_map(|column| self.rows.iter().find_map(|row| row.cell(column.position)));
        let currency = role.column.sample.iter().find_map(|cell| currency_in(&cell.text()));
        part_for(role.field, firsts.map(unit_in).fold(Unit { currency, ..Unit::default() }, Unit::or))
    }

    pub(super) fn check_units(&self, notes: &mut Notes) -> Result<(), InputError> {
        self.columns_of_units().try_for_each(|column| self.refuse_mixed_units(column))?;
        // Sizes that stand side by side are looked at together, with the first.
        let fields = self.roles().iter().filter(|role| role.size.unwrap_or(0) == 0).map(|role| role.field);
        for field in fields.filter(Column::is_numeric) {
            let roles = self.roles().iter().filter(|role| role.field == field);
            let positions: Vec<_> =
                roles.flat_map(|role| role.added.iter().copied().chain([role.column.position])).collect();
            let cells = self.rows.iter().flat_map(|&row| positions.iter().map(move |&position| (row, position)));
            let numbers =
                Numbers { sheet: self.sheet(), table: self.table(), field: field.name, cells: cells.collect() };
            if matches!(field.holds, Holds::Money | Holds::Rates) {
                numbers.refuse_mixed_currencies(self.fields.settings)?;
            }
            numbers.doubt_swallowed_marks(self.fields.notation, notes);
        }
        Ok(())
    }

    fn refuse_mixed_units(&self, column: &Headed) -> Result<(), InputError> {
        let mut stated = self.rows.iter().filter_map(|row| Some((row, row.cell(column.position)?)));
        let Some((_, first)) = stated.next() else { return Ok(()) };
        let is_open = |role: &&Role| self.fields.settings.scale(self.table(), role.field.name).is_none();
        let is_affected = |role: &&Role, other: &Cell| {
            if is_of_currencies(column) && unit_in(first).currency.zip(unit_in(other).currency).is_none() {
                matches!(role.field.holds, Holds::Money | Holds::Rates)
                    && !first.text().eq_ignore_ascii_case(&other.text())
            } else {
                part_for(role.field, unit_in(first)) != part_for(role.field, unit_in(other))
            }
        };
        for (row, other) in stated.filter(|(_, other)| *other != first) {
            let affected = self.roles().iter().filter(is_open).filter(|role| is_affected(role, other));
            let mut flags: Vec<_> = affected.map(|role| self.table().scale_flag(role.field.name, 1.0)).collect();
            flags.dedup();
            if !flags.is_empty() {
                let cause = format!(
                    "this row is in {}, but an earlier one in {}; bring all rows to one unit",
                    other.quoted(),
                    first.quoted()
                );
                let alike = Choice::of_flags(flags, "the numbers count alike, whatever their units");
                return Err(self.sheet().cell_error(row, column.position, cause).asking([alike]));
            }
        }
        Ok(())
    }
}

fn is_of_currencies(column: &Headed) -> bool {
    column.heading.mentions("currency ccy währung")
}
