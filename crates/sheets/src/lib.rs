//! CSV files and workbooks as the cells that their user sees, each with its place. This crate knows nothing of plants.
//!
//! It is a part of `conloc-formats`. Only what that crate exports is a stable interface.

mod area;
mod cell;
mod choice;
mod currency;
pub mod delimited;
pub mod encoding;
mod error;
mod files;
mod heading;
mod notes;
mod origin;
mod sheet;
mod unit;
mod words;
pub mod workbook;

pub use area::{Area, column_letters, column_of_letters};
pub use cell::Cell;
pub use choice::{Choice, Flag, Location};
pub use currency::{CURRENCY_SIGNS, currency_in};
pub use error::InputError;
pub use files::{MAX_FILE_BYTES, read_bytes};
pub use heading::Heading;
pub use notes::Notes;
pub use sheet::{MAX_CELLS, MAX_COLUMNS, Row, Sheet};
pub use unit::{Length, Unit};
pub use words::{is_among, key, words_of};
