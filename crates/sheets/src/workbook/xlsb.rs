//! Excel's binary workbooks since 2007.

use calamine::{Reader, SheetType, Xlsb};

use super::area::{Area, Position, SHEET_COLUMNS};
use super::book::{Book, Stored};
use super::fault::{Fault, damaged};
use super::grid::Grid;
use super::package::Package;
use super::xlsb_parts;

pub(super) fn read(mut package: Package) -> Result<Book, Fault> {
    let mut hidden = xlsb_parts::hidden_rows(&mut package)?.into_iter();
    let mut file = Xlsb::new(xlsb_parts::vetted(package.archive)?).map_err(damaged)?;
    let mut book = Book::default();
    for sheet in file.sheets_metadata().to_vec() {
        let hidden_rows = hidden.next().unwrap_or_default();
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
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
        book.add(Grid { name: sheet.name.clone(), merged: merged.collect(), hidden_rows, ..Grid::default() }, cells)?;
    }
    Ok(book)
}
