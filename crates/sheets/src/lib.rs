//! CSV files and workbooks as the cells that their user sees, each with its place. This crate knows nothing of plants.
//!
//! It is a part of `conloc-formats`. Only what that crate exports is a stable interface.

mod area;
mod choice;
pub mod delimited;
pub mod encoding;
mod error;
mod files;
mod heading;
mod sheet;
mod unit;
pub mod workbook;

pub use area::{Area, column_letters, column_of_letters};
pub use choice::{Choice, Flag, Location};
pub use error::InputError;
pub use files::{MAX_FILE_BYTES, read_bytes};
pub use heading::{Heading, is_among, key, words_of};
pub use sheet::{Cell, MAX_CELLS, MAX_COLUMNS, Notes, Row, Sheet};
pub use unit::{Length, Unit};
