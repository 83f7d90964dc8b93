//! Excel's XML workbooks.

use std::collections::HashSet;
use std::io::Cursor;

use calamine::{Data, DataRef, Reader, SheetType, Xlsx, XlsxFormulaMetadata};

use super::area::{Area, Position};
use super::book::{Book, Stored};
use super::fault::{Fault, damaged};
use super::grid::Grid;
use super::number_format::{currency_of, shows_a_number};
use super::package::Package;
use super::xlsx_survey::{Survey, hidden_rows};
use crate::sheet::MAX_CELLS;

/// Cell by cell: a whole range would be dense, and one stray far-off cell would make it huge.
pub(super) fn read(bytes: &[u8], mut package: Package) -> Result<Book, Fault> {
    let survey = Survey::of(&mut package)?;
    let mut file = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    if file.sheets_metadata().len() != survey.sheet_parts.len() {
        return Err(damaged("its list of sheets is not in order"));
    }
    let mut book = Book::default();
    book.may_be_uncalculated = survey.may_be_uncalculated;
    book.rounds_results = survey.rounds_results;
    let sheets = file.sheets_metadata().to_vec().into_iter().zip(survey.sheet_parts);
    let mut formats = None;
    for (sheet, part) in sheets.filter(|(sheet, _)| sheet.typ == SheetType::WorkSheet) {
        let merged = file.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?;
        let Styled { false_dates, currencies } = styled_cells(&mut file, &sheet.name, &mut formats)?;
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
        let hidden_rows = hidden_rows(&mut package, &part)?;
        book.add(Grid { name: sheet.name.clone(), merged, hidden_rows, currencies, ..Grid::default() }, cells)?;
    }
    Ok(book)
}

/// What a style's number format says about a number.
#[derive(Clone, Copy, Default, PartialEq)]
struct Format {
    /// It has letters, and is no date.
    is_lettered_number: bool,
    currency: Option<&'static str>,
}

impl Format {
    fn of(code: &str) -> Self {
        // calamine also says General for the built-in dates of East Asia, whose codes it lacks.
        let is_lettered_number = code != "General" && code.contains(char::is_alphabetic) && shows_a_number(code);
        Self { is_lettered_number, currency: currency_of(code) }
    }
}

#[derive(Default)]
struct Styled {
    /// The numbers that calamine takes for dates.
    false_dates: HashSet<Position>,
    currencies: Vec<(Position, &'static str)>,
}

/// calamine gives a cell's style or its formula, so this is a pass of its own. All sheets share the `formats`.
fn styled_cells(
    file: &mut Xlsx<Cursor<&[u8]>>,
    sheet: &str,
    formats: &mut Option<Vec<Format>>,
) -> Result<Styled, Fault> {
    let mut reader = file.worksheet_cells_reader(sheet).map_err(damaged)?;
    let formats = formats.get_or_insert_with(|| {
        let codes = reader.styles().iter().map(|style| style.number_format.as_ref());
        codes.map(|format| format.map_or_else(Format::default, |format| Format::of(&format.format_code))).collect()
    });
    let mut styled = Styled::default();
    if formats.iter().all(|&format| format == Format::default()) {
        return Ok(styled);
    }
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let (position, format) = (cell.get_position().into(), formats.get(style).copied().unwrap_or_default());
        if matches!(cell.get_value(), DataRef::DateTime(_)) && format.is_lettered_number {
            styled.false_dates.insert(position);
        }
        if matches!(cell.get_value(), DataRef::DateTime(_) | DataRef::Float(_) | DataRef::Int(_)) {
            styled.currencies.extend(format.currency.map(|currency| (position, currency)));
        }
        if styled.false_dates.len().max(styled.currencies.len()) > MAX_CELLS {
            return Err(Fault::TooManyCells);
        }
    }
    Ok(styled)
}
