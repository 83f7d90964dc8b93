//! The `conloc` command, run as a user runs it.

mod benchmark_files;
mod distances;
mod extensions;
mod field_cases;
mod json;
mod layouts;
mod limits;
mod merged_cells;
mod nothing_lost;
mod output;
mod peers;
mod proofs;
mod readings;
mod real_plant;
mod real_plant_output;
mod real_plant_readings;
mod saved_report;
mod settings;
mod support;
mod sweep;
mod tables;
mod tsplib;
mod verified;
mod what_ifs;
mod workbook_files;
mod workbooks;
