//! A block read as a header with one record on each row below it.
//!
//! `header` finds the headings, `roles` decides which column is which or asks, and `rows` sets aside what is no record.

mod header;
mod record;
mod roles;
mod rows;
mod sizes;
mod unclaimed;

pub(super) use header::{Header, Schema};
pub(super) use record::Record;
pub(super) use roles::Role;
pub(super) use rows::{List, ListContext};
pub(super) use unclaimed::{is_measure, offer_column};
