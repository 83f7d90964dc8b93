//! Files to and from the model.

mod area;
mod benchmark;
mod decimal;
mod destination;
mod error;
mod files;
mod floor_plan;
mod input_file;
mod json;
mod options;
mod plan_tables;
mod plant_tables;
mod reading;
mod settings;
mod source;
mod sweep_out;
mod table;
mod table_out;
mod tables;
mod template;
mod workbook_out;
mod writing;

pub use area::Area;
pub use benchmark::BenchmarkFormat;
pub use decimal::DecimalMark;
pub use error::{InputError, without_folders};
pub use files::MAX_FILE_BYTES;
pub use floor_plan::FloorPlan;
pub use input_file::InputFile;
pub use json::{PlanFile, cost_split_to_json, instance_to_json, plan_to_json};
pub use options::ReadOptions;
pub use plan_tables::{plan_to_csv, plan_to_workbook};
pub use plant_tables::plant_to_workbook;
pub use reading::{Choice, ColumnReading, Flag, Location, TableReading};
pub use settings::{PlantSettings, SETTINGS, Setting};
pub use source::Source;
pub use sweep_out::{sweep_to_csv, sweep_to_json};
pub use table::Table;
pub use table_out::CsvStyle;
pub use tables::{MAX_CELLS, MAX_UNPACKED_BYTES, SheetPreview, SiteList, preview};
pub use template::write_template;
#[doc(hidden)]
pub use workbook_out::is_saved_plan;
pub use writing::{StreamedFile, write_atomically, write_together};
