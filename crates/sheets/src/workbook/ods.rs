//! OpenDocument spreadsheets.

use std::io::{self, BufReader, Cursor};

use calamine::{Data, Ods, Reader};
use zip::ZipArchive;

use super::book::{Book, Stored, filled};
use super::fault::{Fault, MAX_SHEETS, MAX_UNPACKED_BYTES, damaged};
use super::grid::Grid;
use super::ods_survey::Survey;
use crate::sheet::MAX_CELLS;

/// The one part that holds all others in a file that is encrypted as a whole.
pub(super) const ENCRYPTED_PACKAGE: &str = "encrypted-package";

/// About 500 MB.
const MAX_EXPANDED_CELLS: f64 = 8e6;

fn is_encrypted(archive: &mut ZipArchive<Cursor<&[u8]>>) -> bool {
    let manifest = archive.by_name("META-INF/manifest.xml").ok().and_then(|part| io::read_to_string(part).ok());
    manifest.is_some_and(|manifest| manifest.contains(":encryption-data"))
}

pub(super) fn read(bytes: &[u8], mut archive: ZipArchive<Cursor<&[u8]>>) -> Result<Book, Fault> {
    if is_encrypted(&mut archive) {
        return Err(Fault::Password);
    }
    let mut survey = Survey::of(BufReader::new(archive.by_name("content.xml").map_err(damaged)?)).map_err(damaged)?;
    if survey.cells > MAX_CELLS as f64 {
        return Err(Fault::TooManyCells);
    } else if survey.expanded_cells > MAX_EXPANDED_CELLS {
        return Err(damaged("it has too many empty cells with a format; save it as xlsx, or clear their formats"));
    } else if survey.sheet_count > MAX_SHEETS {
        return Err(Fault::TooManySheets);
    } else if survey.text_bytes > MAX_UNPACKED_BYTES as f64 {
        return Err(Fault::TooLarge);
    }
    let mut file = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut book = Book::default();
    book.may_be_uncalculated = survey.has_unshown_formula;
    book.rounds_results = survey.rounds_results;
    for name in file.sheet_names() {
        let values = file.worksheet_range(&name).map_err(damaged)?;
        let formulas = file.worksheet_formula(&name).map_err(damaged)?;
        let constants = filled(&values)
            .filter(|(at, _)| formulas.get_value((at.row, at.column)).is_none_or(String::is_empty))
            .map(|(position, value)| Stored { position, value: value.clone(), formula: None });
        let results = filled(&formulas).map(|(position, formula)| {
            // LibreOffice stores no value for the empty text, so only the workbook as a whole tells it from no result.
            let value = match values.get_value((position.row, position.column)) {
                None | Some(Data::Empty) if survey.has_unshown_formula => Data::Empty,
                None | Some(Data::Empty) => Data::String(String::new()),
                Some(value) => value.clone(),
            };
            Stored { position, value, formula: Some(formula.clone()) }
        });
        let surveyed = survey.sheets.remove(&name).unwrap_or_default();
        book.add(Grid { name, ..surveyed }, constants.chain(results).map(Ok))?;
    }
    Ok(book)
}
