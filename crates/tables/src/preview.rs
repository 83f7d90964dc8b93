//! A glimpse of each sheet, for a page that shows what was read.

use std::collections::BTreeSet;

use conloc_sheets::{Cell, Location, Notes, Sheet};

use crate::find::Loader;
use crate::input_file::InputFile;
use crate::read_options::ReadOptions;

const MAX_SHEETS: usize = 40;
/// The rows and columns shown from the start of a sheet, and of each place of interest.
const ROWS: usize = 10;
const COLUMNS: usize = 14;
const MAX_LETTERS: usize = 60;

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SheetPreview {
    pub file: String,
    /// `None` for a CSV file.
    pub sheet: Option<String>,
    /// Those that are shown, counted from 0.
    pub columns: Vec<usize>,
    /// Each row's number, and its text in those columns.
    pub rows: Vec<(usize, Vec<String>)>,
}

fn of_sheet(sheet: &Sheet, of_interest: &[Location]) -> SheetPreview {
    let file = sheet.file.display().to_string();
    let here = of_interest.iter().filter(|at| at.file == file && (at.sheet.is_none() || at.sheet == sheet.name));
    let areas: Vec<_> = here.map(|at| at.area).chain([sheet.area()]).collect();
    let columns: BTreeSet<_> = areas.iter().flat_map(|area| (area.left..=area.right).take(COLUMNS)).collect();
    let starts = areas.iter().map(|area| sheet.rows.partition_point(|row| row.number < area.top));
    let rows: BTreeSet<_> = starts.flat_map(|start| (start..sheet.rows.len()).take(ROWS)).collect();
    let text =
        |cell: Option<&Cell>| cell.map_or_else(String::new, |cell| cell.text().chars().take(MAX_LETTERS).collect());
    let rows = rows.into_iter().map(|index| &sheet.rows[index]);
    let rows = rows.map(|row| (row.number, columns.iter().map(|&column| text(row.cell(column))).collect())).collect();
    SheetPreview { file, sheet: sheet.name.clone(), columns: columns.into_iter().collect(), rows }
}

/// The first cells of each sheet, and of each location. Files that hold no tables are left out.
pub fn preview(files: &[InputFile], options: &ReadOptions, of_interest: &[Location]) -> Vec<SheetPreview> {
    let options = options.completed_by(&options.settings);
    let loader = Loader { encoding: options.encoding.as_deref(), delimiter: options.delimiter };
    let tables = files.iter().filter(|file| !file.bytes.trim_ascii_start().starts_with(b"{"));
    let sheets = tables.flat_map(|file| loader.sheets(file, &mut Notes::new()).unwrap_or_default());
    sheets.filter(|sheet| !sheet.rows.is_empty()).take(MAX_SHEETS).map(|sheet| of_sheet(&sheet, of_interest)).collect()
}
