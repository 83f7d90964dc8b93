//! Excel's binary workbooks since 2007.

use std::io::Cursor;

use calamine::{Reader, SheetType, Xlsb};
use zip::ZipArchive;

use super::area::{Area, Position, SHEET_COLUMNS};
use super::book::{Book, Stored};
use super::fault::{Fault, damaged};
use super::grid::Grid;
use super::xlsb_parts;

pub(super) fn read(archive: ZipArchive<Cursor<&[u8]>>) -> Result<Book, Fault> {
    let mut file = Xlsb::new(xlsb_parts::vetted(archive)?).map_err(damaged)?;
    let mut book = Book::default();
    for sheet in file.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let merged = file.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?.into_iter().map(Area::from);
        let mut reader = file.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        let cells = std::iter::from_fn(|| reader.next_cell().transpose()).map(|cell| {
            let cell = cell.map_err(damaged)?;
            let position = Position::from(cell.get_position());
            if position.column >= SHEET_COLUMNS {
                return Err(damaged("a cell lies beyond the last column"));
            }
            Ok(Stored { position, value: cell.get_value().clone().into(), formula: None })
        });
        book.add(Grid { name: sheet.name.clone(), merged: merged.collect(), ..Grid::default() }, cells)?;
    }
    Ok(book)
}
