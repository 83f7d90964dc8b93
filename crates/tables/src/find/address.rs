//! What `--sheet` calls a sheet or a block, and what a message calls it.

use std::path::PathBuf;

use conloc_sheets::{Area, Cell, Choice, Flag, Sheet};

use super::blocks::caption;
use crate::table::Table;

fn file_name(sheet: &Sheet) -> String {
    sheet.file.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// From the shortest to the one that no other sheet shares.
fn names_of(sheet: &Sheet) -> [String; 2] {
    match &sheet.name {
        Some(name) => [name.clone(), format!("[{}]{name}", file_name(sheet))],
        None => [sheet.title(), file_name(sheet)],
    }
}

pub(super) fn is_called(sheet: &Sheet, name: &str) -> bool {
    let unquoted = name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(name);
    names_of(sheet)
        .iter()
        .any(|own| [name, unquoted].iter().any(|name| own.trim().to_lowercase() == name.to_lowercase()))
}

pub fn on_one_sheet(a: &Sheet, b: &Sheet) -> bool {
    a.file == b.file && a.name == b.name
}

/// The sheets of an input, to tell which names are unique.
pub(super) struct Directory(Vec<(PathBuf, [String; 2])>);

impl Directory {
    pub fn of(sheets: &[Sheet]) -> Self {
        Self(sheets.iter().map(|sheet| (sheet.file.clone(), names_of(sheet))).collect())
    }

    pub fn name(&self, sheet: &Sheet) -> String {
        let [short, long] = names_of(sheet);
        let is_shared = self.0.iter().filter(|(_, names)| names[0].to_lowercase() == short.to_lowercase()).count() > 1;
        if is_shared || short == crate::settings::NONE { long } else { short }
    }

    /// The flag that takes an area of a sheet for a table. A CSV file named after its table needs no name.
    pub fn flag(&self, table: Table, sheet: &Sheet, area: Area) -> Flag {
        let is_implied = sheet.name.is_none() && (self.0.len() == 1 || self.name(sheet) == table.name());
        let prefix = if is_implied { String::new() } else { self.name(sheet) + "!" };
        table.sheet_flag(&format!("{prefix}{area}"))
    }

    /// The choice of taking a block for a table.
    pub fn offer(&self, table: Table, block: &Sheet) -> Choice {
        let meaning = format!("{} holds the {table}", describe(block));
        Choice::new(self.flag(table, block, block.area()), meaning).at(block.locate(block.area()))
    }
}

/// Such as `A6:D9 of "Data" ("Distance in metres")`.
pub(super) fn describe(block: &Sheet) -> String {
    let start = caption(block).first().and_then(|text| Cell::from_text(text));
    format!(
        "{} of {:?}{}",
        block.area(),
        block.title(),
        start.map_or_else(String::new, |cell| format!(" ({})", cell.quoted()))
    )
}
