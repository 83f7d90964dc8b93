//! A plant from tables: CSV files, a folder of them, or a workbook. `docs/tables.md` lists the forms.
//!
//! One rule holds throughout. First find what a file holds: `find` cuts it into blocks, and `list` and `chart` weigh each
//! heading, unit and value. Where exactly one reading fits, take it. Where several do, or a heading contradicts its role,
//! stop with an [`InputError`](conloc_sheets::InputError) whose choices carry the flags that settle it. Whatever numbers are left
//! out get a note. `read` has the order of the steps.
//!
//! It is a part of `conloc-formats`. Only what that crate exports is a stable interface.

mod aisles;
mod benchmark_format;
mod cell_doubts;
mod chart;
mod coordinates;
mod decimal;
mod demands;
mod departments;
mod distances;
mod find;
mod flows;
mod gather;
mod input_file;
mod junctions;
mod list;
mod measures;
mod names;
mod numbers;
mod options;
mod parameters;
mod preview;
mod read;
mod read_options;
mod reader;
mod reading;
mod regions;
mod scenarios;
mod schemas;
mod sense;
mod setting_units;
pub mod settings;
mod settings_table;
mod site_offers;
mod sites;
mod table;
mod titles;
mod today;
mod unused;
mod vocabulary;

pub use benchmark_format::BenchmarkFormat;
pub use decimal::DecimalMark;
pub use find::{PLAN_TITLE, files_in_folder, is_saved_plan};
pub use gather::{Container, holds_tables, settings_in_file};
pub use input_file::InputFile;
pub use preview::{SheetPreview, preview};
pub use read::{LAST_STEP, Plant, read};
pub use read_options::ReadOptions;
pub use reading::{ColumnReading, TableReading};
pub use sense::{Doubts, note_surprises};
pub use settings::PlantSettings;
pub use table::Table;
pub use today::ListedSites;
