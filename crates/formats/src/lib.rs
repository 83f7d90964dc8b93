//! Files to and from the model. It is the front door of reading: tables go through `conloc-sheets` and `conloc-tables`.

mod benchmark;
mod destination;
mod drafts;
mod floor_plan;
mod input;
mod json;
mod notes;
mod plan_tables;
mod plant_tables;
mod site_list;
mod source;
mod sweep_out;
mod table_out;
mod template;
mod warning;
mod workbook_out;
mod writing;

pub use conloc_sheets::workbook::MAX_UNPACKED_BYTES;
pub use conloc_sheets::{Area, Choice, Flag, InputError, Location, MAX_CELLS, MAX_FILE_BYTES};
#[doc(hidden)]
pub use conloc_tables::is_saved_plan;
pub use conloc_tables::settings::{PlantSettings, SETTINGS, Setting};
pub use conloc_tables::{
    BenchmarkFormat, ColumnReading, DecimalMark, InputFile, ReadOptions, SheetPreview, Table, TableReading, preview,
};
#[doc(hidden)]
pub use drafts::remove_drafts;
pub use floor_plan::FloorPlan;
#[doc(hidden)]
pub use input::{Input, Loaded};
pub use json::{PlanFile, cost_split_to_json, instance_to_json, plan_to_json};
pub use notes::without_folders;
#[doc(hidden)]
pub use plan_tables::plan_to_workbook_with_warnings;
pub use plan_tables::{plan_to_csv, plan_to_workbook};
pub use plant_tables::plant_to_workbook;
pub use site_list::SiteList;
pub use source::Source;
#[doc(hidden)]
pub use sweep_out::sweep_to_json_with_warnings;
pub use sweep_out::{sweep_to_csv, sweep_to_json};
pub use table_out::CsvStyle;
pub use template::write_template;
pub use warning::Warning;
pub use writing::{StreamedFile, write_atomically, write_together};
