//! Tables as the sheets of an xlsx workbook.

use conloc_tables::PLAN_TITLE;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use crate::table_out::{TableOut, Value};

/// What a sheet can hold below its header, and a cell.
pub(crate) const MAX_ROWS: usize = 1_048_575;
const MAX_UTF16_UNITS: usize = 32_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Numbers are shown with the same decimals down a column.
    Plan,
    Plant,
}

fn fitting_a_cell(text: &str) -> String {
    let mut units = 0;
    let fits = |letter: &char| {
        units += letter.len_utf16();
        units <= MAX_UTF16_UNITS
    };
    text.chars().take_while(fits).collect()
}

fn number_format(table: &TableOut, column: usize) -> Format {
    let numbers = || {
        table
            .rows
            .iter()
            .filter_map(|row| if let Value::Number(number) = row[column] { Some(number.abs()) } else { None })
    };
    let are_whole = numbers().all(|number| (number - number.round()).abs() <= 1e-9 * number);
    let pattern = match numbers().fold(0.0, f64::max) {
        _ if ["lat", "lon"].contains(&table.header[column]) => "General",
        _ if are_whole => "#,##0",
        largest if largest >= 1.0 => "#,##0.00",
        _ => "General",
    };
    Format::new().set_num_format(pattern)
}

fn fill(sheet: &mut Worksheet, table: &TableOut, purpose: Purpose) -> Result<(), XlsxError> {
    sheet.set_name(table.name)?.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?.set_print_fit_to_pages(1, 0);
    for (column, (position, heading)) in (0..).zip(table.header.iter().enumerate()) {
        let format = if purpose == Purpose::Plan { number_format(table, position) } else { Format::new() };
        let mut width = heading.len().max(10);
        sheet.write_string_with_format(0, column, *heading, &Format::new().set_bold())?;
        for (row, values) in (1..).zip(&table.rows) {
            match &values[position] {
                Value::Empty => continue,
                Value::Number(number) => sheet.write_number_with_format(row, column, *number, &format)?,
                Value::Text(text) => {
                    width = width.max(text.chars().count().min(50));
                    sheet.write_string(row, column, fitting_a_cell(text))?
                }
            };
        }
        sheet.set_column_width(column, width as f64 + 3.0)?;
    }
    Ok(())
}

pub(crate) fn to_workbook(tables: &[TableOut], purpose: Purpose) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    // A fixed date makes the same tables the same bytes.
    let properties = DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?);
    book.set_properties(&if purpose == Purpose::Plan { properties.set_title(PLAN_TITLE) } else { properties });
    tables.iter().try_for_each(|table| fill(book.add_worksheet(), table, purpose))?;
    book.save_to_buffer()
}
