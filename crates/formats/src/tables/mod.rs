//! A plant from tables: CSV files, a folder of them, or a workbook. `docs/tables.md` lists the forms.
//!
//! One rule holds throughout. First find what a file holds: `find` cuts it into blocks, and `list` and `chart` weigh each
//! heading, unit and value. Where exactly one reading fits, take it. Where several do, or a heading contradicts its role,
//! stop with an [`InputError`](crate::InputError) whose choices carry the flags that settle it. Whatever numbers are left
//! out get a note. `read` has the order of the steps.

mod aisles;
mod chart;
mod coordinates;
mod delimited;
mod demands;
mod departments;
mod distances;
pub(crate) mod encoding;
mod find;
mod flows;
mod gather;
mod heading;
mod junctions;
mod list;
mod measures;
mod names;
mod numbers;
mod options;
mod preview;
mod read;
mod reader;
mod regions;
mod scenarios;
mod schemas;
mod settings_table;
mod sheet;
mod sites;
mod today;
mod unit;
mod vocabulary;
mod workbook;

pub(crate) use find::files_in_folder;
pub(crate) use gather::{Container, holds_several_tables, settings_in_file};
pub use preview::{SheetPreview, preview};
pub(crate) use read::{Plant, read};
pub use sheet::MAX_CELLS;
pub use today::SiteList;
pub use workbook::MAX_UNPACKED_BYTES;
pub(crate) use workbook::is_workbook;
