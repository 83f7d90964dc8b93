//! A size that adds to what exists, instead of replacing it.

use conloc_sheets::{Choice, Notes};

use super::header::{Headed, Header, Schema};
use super::roles::Role;
use crate::settings::{NONE, PlantSettings};
use crate::vocabulary::{ADDED_CAPACITY, CAPACITY, EXISTING};

const ADDING: &str = "added additional addl extra extension expansion increase incremental zusätzliche";

fn says_added(column: &Headed) -> bool {
    let is_capacity = CAPACITY.fit(&column.heading).is_some() && CAPACITY.contradiction(&column.heading).is_none();
    is_capacity && column.heading.mentions(ADDING) && (column.sample.is_empty() || column.has_numbers())
}

/// Gives such a column the role of the capacity, marked as adding. `roles` are those of sizes side by side.
pub(super) fn cast<'a>(
    header: &Header<'a>,
    schema: Schema,
    settings: &PlantSettings,
    roles: &mut Vec<Role<'a>>,
    notes: &mut Notes,
) {
    let (table, stated) = (schema.table, |field: &str| settings.column(schema.table, field));
    if !schema.columns.contains(&ADDED_CAPACITY) || stated(ADDED_CAPACITY.name) == Some(NONE) {
        return;
    }
    let named = stated(ADDED_CAPACITY.name).map(|heading| header.named(heading));
    let is_stated = named.is_some();
    let adding = named.unwrap_or_else(|| header.columns.iter().filter(|column| says_added(column)).collect());
    if roles.is_empty() {
        let ([column], true) = (&adding[..], is_stated || stated(CAPACITY.name).is_none()) else { return };
        roles.push(Role { is_stated, ..Role::new(CAPACITY, column) });
    }
    for role in roles.iter_mut().filter(|role| role.field == CAPACITY) {
        role.adds_to_existing = adding.iter().any(|column| column.position == role.column.position);
    }
    let is_free = |column: &&Headed| column.has_numbers() && !roles.iter().any(|role| role.takes(column.position));
    let free =
        || header.columns.iter().filter(is_free).filter(|column| EXISTING.contradiction(&column.heading).is_none());
    let is_open = schema.columns.contains(&EXISTING)
        && stated(EXISTING.name).is_none()
        && free().all(|column| EXISTING.fit(&column.heading).is_none());
    if !is_open || !roles.iter().any(|role| role.adds_to_existing) {
        return;
    }
    // Beside what is added, "Current capacity" is what exists, and a plain "Capacity" most likely is.
    if let Some(column) = free().find(|column| EXISTING.is_near(&column.heading)) {
        roles.push(Role::new(EXISTING, column));
    } else if let Some(column) = free().find(|column| CAPACITY.fit(&column.heading).is_some()) {
        let reference = header.reference(column);
        let size = Choice::new(table.column_flag(CAPACITY.name, &reference), "it is a size that can be built");
        let existing = Choice::new(table.column_flag(EXISTING.name, &reference), "it does exist");
        let cause = format!("{} is taken as what exists at no cost, since another column adds to it", column.quoted());
        notes.warn(header.error_at(column, cause).asking([size, existing]));
        roles.push(Role::new(EXISTING, column));
    }
}
