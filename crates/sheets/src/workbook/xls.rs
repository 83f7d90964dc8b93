//! Excel's binary workbooks up to 2003.

use std::io::{self, Cursor, Read, Write};

use calamine::{Data, Reader, SheetType, Xls, XlsError, XlsOptions};
use cfb::CompoundFile;

use super::area::Area;
use super::book::{Book, Stored, filled};
use super::fault::{Fault, MAX_UNPACKED_BYTES, damaged};
use super::grid::Grid;
use super::xls_records::{self, SheetSurvey};
use crate::sheet::MAX_CELLS;

pub(super) fn read(bytes: &[u8]) -> Result<Book, Fault> {
    let mut stream = workbook_stream(bytes)?;
    let survey = xls_records::vet(&mut stream)?;
    let mut options = XlsOptions::default();
    options.max_cells = MAX_CELLS;
    let mut file = Xls::new_with_options(packed(stream).map_err(damaged)?, options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => Fault::TooManyCells,
        other => damaged(other),
    })?;
    let mut book = Book::default();
    book.may_be_uncalculated = !survey.names_its_calculator;
    let sheets = file.sheets_metadata().to_vec().into_iter().zip(survey.sheets);
    for (sheet, SheetSurvey { formulas, hidden_rows }) in sheets.filter(|(sheet, _)| sheet.typ == SheetType::WorkSheet)
    {
        let merged = file.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?.into_iter().map(Area::from);
        let values = file.worksheet_range(&sheet.name).map_err(damaged)?;
        let constants = filled(&values)
            .filter(|(position, _)| !formulas.contains(position))
            .map(|(position, value)| Stored { position, value: value.clone(), formula: None });
        let results = formulas.iter().map(|&position| {
            let value = values.get_value((position.row, position.column)).cloned().unwrap_or(Data::Empty);
            Stored { position, value, formula: Some(String::new()) }
        });
        let cells = constants.chain(results).map(Ok);
        book.add(Grid { name: sheet.name, merged: merged.collect(), hidden_rows, ..Grid::default() }, cells)?;
    }
    Ok(book)
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, Fault> {
    let mut file = CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.is_stream("EncryptedPackage") {
        return Err(Fault::Password);
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let part = file.open_stream(name.ok_or_else(|| damaged("an Office file with no workbook in it"))?);
    let mut stream = Vec::new();
    part.and_then(|part| part.take(MAX_UNPACKED_BYTES + 1).read_to_end(&mut stream)).map_err(damaged)?;
    if stream.len() as u64 > MAX_UNPACKED_BYTES { Err(Fault::TooLarge) } else { Ok(stream) }
}

/// calamine takes only whole files.
fn packed(stream: Vec<u8>) -> io::Result<Cursor<Vec<u8>>> {
    let mut file = CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new()))?;
    let mut part = file.create_stream("Workbook")?;
    part.write_all(&stream)?;
    part.flush()?;
    drop(part);
    Ok(file.into_inner())
}
