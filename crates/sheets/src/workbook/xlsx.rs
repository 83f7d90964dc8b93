//! Excel's XML workbooks.

use std::collections::HashSet;
use std::io::{BufReader, Cursor};

use calamine::{Data, DataRef, Reader, SheetType, Xlsx, XlsxFormulaMetadata};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::area::{Area, Position};
use super::book::{Book, Stored};
use super::fault::{Fault, damaged};
use super::grid::Grid;
use super::number_format::shows_a_number;
use crate::sheet::MAX_CELLS;

/// Cell by cell: a whole range would be dense, and one stray far-off cell would make it huge.
pub(super) fn read(bytes: &[u8], mut archive: ZipArchive<Cursor<&[u8]>>) -> Result<Book, Fault> {
    let mut file = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut book = Book::default();
    if let Some(settings) = calculation_settings(&mut archive) {
        let is = |name: &str, values: [&str; 2]| {
            settings.try_get_attribute(name).ok().flatten().is_some_and(|stated| values.contains(&&*stated.value))
        };
        // Excel calculates when it opens such a file, and saves it without the request.
        book.may_be_uncalculated = is("fullCalcOnLoad", ["1", "true"]) || is("calcOnSave", ["0", "false"]);
        book.rounds_results = is("fullPrecision", ["0", "false"]);
    } else {
        book.may_be_uncalculated = true;
    }
    for sheet in file.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let merged = file.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?;
        let false_dates = false_dates(&mut file, &sheet.name)?;
        let mut reader = file.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        let cells = std::iter::from_fn(|| reader.next_cell_with_formula_metadata().transpose()).map(|cell| {
            let cell = cell.map_err(damaged)?;
            let position = cell.pos.into();
            let value = match cell.value {
                DataRef::DateTime(date) if false_dates.contains(&position) => Data::Float(date.as_f64()),
                other => other.into(),
            };
            let formula = cell.formula.map(|formula| match formula {
                XlsxFormulaMetadata::Normal { formula } | XlsxFormulaMetadata::Shared { formula, .. } => formula,
                _ => String::new(),
            });
            Ok(Stored { position, value, formula })
        });
        let merged = merged.into_iter().map(Area::from).collect();
        book.add(Grid { name: sheet.name.clone(), merged, ..Grid::default() }, cells)?;
    }
    Ok(book)
}

/// The workbook's `calcPr` element, which every spreadsheet program writes.
fn calculation_settings(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Option<BytesStart<'static>> {
    let index = (0..archive.len()).find(|&index| {
        archive.by_index_raw(index).is_ok_and(|part| part.name_raw().to_ascii_lowercase().ends_with(b"workbook.xml"))
    })?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_index(index).ok()?));
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).ok()? {
            Event::Start(element) | Event::Empty(element) if element.local_name().as_ref() == "calcPr" => {
                return Some(element.into_owned());
            }
            Event::Eof => return None,
            _ => buffer.clear(),
        }
    }
}

/// The numbers that calamine takes for dates. It gives a cell's style or its formula, so this is a pass of its own.
fn false_dates(file: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> Result<HashSet<Position>, Fault> {
    let mut reader = file.worksheet_cells_reader(sheet).map_err(damaged)?;
    let numbers_with_letters: Vec<bool> = (reader.styles().iter())
        .map(|style| style.number_format.as_ref().map_or("", |format| format.format_code.as_str()))
        // calamine also says General for the built-in dates of East Asia, whose codes it lacks.
        .map(|format| format != "General" && format.contains(char::is_alphabetic) && shows_a_number(format))
        .collect();
    let mut positions = HashSet::new();
    if !numbers_with_letters.contains(&true) {
        return Ok(positions);
    }
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        if matches!(cell.get_value(), DataRef::DateTime(_)) && numbers_with_letters.get(style) == Some(&true) {
            positions.insert(cell.get_position().into());
        }
        if positions.len() > MAX_CELLS {
            return Err(Fault::TooManyCells);
        }
    }
    Ok(positions)
}
