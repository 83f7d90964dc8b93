//! A block read as a chart, with names along the top and down the side.
//!
//! `frame` finds the names, or `nameless` supplies them. `caption` reads the words around them, and `margins` sets aside
//! the rows and columns that are no places. `entries` reads what is left.

mod caption;
mod entries;
mod frame;
mod grid;
mod margins;
mod nameless;

pub(super) use caption::{Direction, Subject, caption_unit, check_subject, subject_of_caption};
pub(super) use entries::{ChartReader, Entries, Stranger};
pub(super) use frame::Frame;
pub(super) use grid::Grid;
pub(super) use nameless::{OWN_NAMES, has_no_names, has_shape_of, in_order, partly_named};
