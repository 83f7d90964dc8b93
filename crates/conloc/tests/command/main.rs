//! The `conloc` command, run as a user runs it.

mod benchmark_files;
mod distances;
mod extensions;
mod json;
mod limits;
mod merged_cells;
mod nothing_lost;
mod output;
mod peers;
mod support;
mod tables;
mod what_ifs;
mod workbook_files;
mod workbooks;
