//! Files to and from the model.

mod benchmark;
mod destination;
mod error;
mod files;
mod json;
mod plan_tables;
mod source;
mod tables;
mod template;
mod writing;

pub use benchmark::BenchmarkFormat;
pub use error::InputError;
pub use files::MAX_FILE_BYTES;
pub use json::{PlanFile, instance_to_json, plan_to_json};
pub use plan_tables::{CsvStyle, plan_to_csv};
pub use source::{ReadOptions, Source};
pub use tables::{DecimalMark, MAX_CELLS, MAX_UNPACKED_BYTES, SiteList, Table};
pub use template::write_template;
pub use writing::{write_atomically, write_together};
