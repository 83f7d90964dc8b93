//! Files to and from the model.

mod area;
mod benchmark;
mod decimal;
mod destination;
mod error;
mod files;
mod json;
mod options;
mod plan_tables;
mod reading;
mod settings;
mod source;
mod table;
mod tables;
mod template;
mod writing;

pub use area::Area;
pub use benchmark::BenchmarkFormat;
pub use decimal::DecimalMark;
pub use error::InputError;
pub use files::MAX_FILE_BYTES;
pub use json::{PlanFile, instance_to_json, plan_to_json};
pub use options::ReadOptions;
pub use plan_tables::{CsvStyle, plan_to_csv};
pub use reading::{Choice, ColumnReading, Flag, Location, TableReading};
pub use settings::{PlantSettings, SETTINGS, Setting};
pub use source::Source;
pub use table::Table;
pub use tables::{InputFile, MAX_CELLS, MAX_UNPACKED_BYTES, SiteList};
pub use template::write_template;
pub use writing::{write_atomically, write_together};
