//! An xlsx or ods workbook to sheets.

use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use calamine::{Data, DataRef, Ods, Reader, SheetType, Xlsx};

use super::ods_survey::Survey;
use super::sheet::{Cell, MAX_CELLS, Merge, Row, Sheet, too_many_cells};
use crate::InputError;

/// The most that a workbook may hold once unpacked.
pub const MAX_UNPACKED_BYTES: u64 = 256 << 20;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn damaged(path: &Path, error: impl std::fmt::Display) -> InputError {
    InputError::new(path, "", format!("not a readable xlsx or ods workbook: {error}"))
}

fn too_large(path: &Path) -> InputError {
    InputError::new(path, "", format!("unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20))
}

pub(crate) fn parse(path: &Path, bytes: &[u8]) -> Result<Vec<Sheet>, InputError> {
    if !bytes.starts_with(b"PK") {
        return Err(InputError::new(
            path,
            "",
            "an old xls workbook, or one with a password; save it as plain xlsx or ods",
        ));
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(path, error))?;
    // The sizes that an archive states may be false, so its parts are unpacked and counted.
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| damaged(path, error))?;
        unpacked += io::copy(&mut part.take(MAX_UNPACKED_BYTES + 1 - unpacked), &mut io::sink())
            .map_err(|error| damaged(path, error))?;
        if unpacked > MAX_UNPACKED_BYTES {
            return Err(too_large(path));
        }
    }
    let mut book = Collector { path, sheets: Vec::new(), cells: 0, text_bytes: 0 };
    match archive.by_name("content.xml") {
        Ok(content) => match Survey::of(BufReader::new(content)).map_err(|error| damaged(path, error))? {
            survey if survey.cells > MAX_CELLS as f64 => return Err(too_many_cells(path)),
            survey if survey.text_bytes > MAX_UNPACKED_BYTES as f64 => return Err(too_large(path)),
            survey => book.read_ods(bytes, survey)?,
        },
        Err(_) => book.read_xlsx(bytes)?,
    }
    Ok(book.sheets)
}

struct Collector<'a> {
    path: &'a Path,
    sheets: Vec<Sheet>,
    cells: usize,
    /// Shared strings can make this far more than the file's size.
    text_bytes: u64,
}

fn cell_of(value: Data) -> Option<Cell> {
    match value {
        Data::Empty => None,
        Data::String(text) => Cell::from_text(&text),
        Data::Float(number) => Some(Cell::Number(number)),
        Data::Int(number) => Some(Cell::Number(number as f64)),
        Data::Bool(value) => Cell::from_text(if value { "TRUE" } else { "FALSE" }),
        Data::Error(_) => Some(Cell::Unusable("a formula's error")),
        _ => Some(Cell::Unusable("a date or time")),
    }
}

const NOT_CALCULATED: Cell = Cell::Unusable("a formula with no stored result (open and save the workbook once)");

impl Collector<'_> {
    fn add_sheet(
        &mut self,
        name: &str,
        mut merges: Vec<Merge>,
        cells: impl Iterator<Item = Result<((u32, u32), Option<Cell>), InputError>>,
    ) -> Result<(), InputError> {
        let mut filled = Vec::new();
        for entry in cells {
            let (position, Some(cell)) = entry? else { continue };
            self.cells += 1;
            self.text_bytes += if let Cell::Text(text) = &cell { text.len() as u64 } else { 0 };
            if self.cells > MAX_CELLS {
                return Err(too_many_cells(self.path));
            } else if self.text_bytes > MAX_UNPACKED_BYTES {
                return Err(too_large(self.path));
            }
            filled.push((position, cell));
        }
        filled.sort_by_key(|entry| entry.0);
        filled.dedup_by_key(|entry| entry.0);
        merges.sort();
        let mut sheet = Sheet { file: self.path.to_owned(), name: Some(name.into()), merges, ..Sheet::default() };
        for ((row, column), cell) in filled {
            let (number, cell) = (row as usize + 1, (column as usize, cell));
            match sheet.rows.last_mut().filter(|last| last.number == number) {
                Some(last) => last.cells.push(cell),
                None => sheet.rows.push(Row { number, cells: vec![cell], fields: 0 }),
            }
        }
        self.sheets.push(sheet);
        Ok(())
    }

    /// Cell by cell: a whole range would be dense, and one stray far-off cell would make it huge.
    fn read_xlsx(&mut self, bytes: &[u8]) -> Result<(), InputError> {
        let path = self.path;
        let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(path, error))?;
        for sheet in book.sheets_metadata().to_vec().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
            let merged = book.merge_cells_by_sheet_name(&sheet.name).map_err(|error| damaged(path, error))?;
            let merges = merged.into_iter().filter(|area| area.start.0 < area.end.0).map(|area| Merge {
                column: area.start.1 as usize,
                top: area.start.0 as usize + 1,
                bottom: area.end.0 as usize + 1,
            });
            let mut reader = book.worksheet_cells_reader(&sheet.name).map_err(|error| damaged(path, error))?;
            let cells = std::iter::from_fn(|| reader.next_cell_with_formula_metadata().transpose()).map(|cell| {
                let cell = cell.map_err(|error| damaged(path, error))?;
                let uncalculated = cell.formula.is_some() && cell.value == DataRef::Empty;
                Ok((cell.pos, if uncalculated { Some(NOT_CALCULATED) } else { cell_of(cell.value.into()) }))
            });
            self.add_sheet(&sheet.name, merges.collect(), cells)?;
        }
        Ok(())
    }

    fn read_ods(&mut self, bytes: &[u8], mut survey: Survey) -> Result<(), InputError> {
        let mut book = Ods::new(Cursor::new(bytes)).map_err(|error| damaged(self.path, error))?;
        for name in book.sheet_names() {
            let range = book.worksheet_range(&name).map_err(|error| damaged(self.path, error))?;
            let (top, left) = range.start().unwrap_or_default();
            let cells = range
                .used_cells()
                .map(|(row, column, value)| Ok(((top + row as u32, left + column as u32), cell_of(value.clone()))));
            self.add_sheet(&name, survey.merges.remove(&name).unwrap_or_default(), cells)?;
        }
        Ok(())
    }
}
