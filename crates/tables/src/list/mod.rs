//! A block read as a header with one record on each row below it.
//!
//! `header` finds the headings, `roles` decides which column is which or asks, and `records` and `totals` set aside what
//! is no record. `units` and `repeats` look at what is left.

mod extension;
mod header;
mod opened;
mod record;
mod records;
mod repeats;
mod roles;
mod sizes;
mod totals;
mod unclaimed;
mod units;

pub(super) use header::{Headed, Header, Schema};
pub(super) use opened::{List, ListContext};
pub(super) use record::Record;
pub(super) use roles::Role;
pub(super) use unclaimed::{is_measure, is_quantity, offer_column, one_unit_each};
