//! The figures of Huang, Batta and Nagi (2003), as printed.

use std::io::Cursor;

use conloc_model::generator::Size;
use polars::prelude::*;

fn read(csv: &'static str) -> PolarsResult<DataFrame> {
    CsvReadOptions::default().into_reader_with_file_handle(Cursor::new(csv)).finish()
}

pub(super) fn table1() -> PolarsResult<DataFrame> {
    read(include_str!("../../published/table1.csv"))
}

/// Table 3, 4 or 5, whose rows are in the order of [`Size::rows`].
pub(super) fn rows_of(size: Size) -> PolarsResult<DataFrame> {
    read(match size {
        Size::Small => include_str!("../../published/table3.csv"),
        Size::Medium => include_str!("../../published/table4.csv"),
        Size::Large => include_str!("../../published/table5.csv"),
    })
}

pub(super) fn table6() -> PolarsResult<DataFrame> {
    read(include_str!("../../published/table6.csv"))
}

pub(super) fn number(frame: &DataFrame, column: &str, row: usize) -> Option<f64> {
    frame.column(column).ok()?.get(row).ok()?.extract()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn published_rows_line_up_with_the_design() {
        for size in Size::ALL {
            let frame = rows_of(size).unwrap();
            assert_eq!(frame.height(), 12);
            for (index, row) in size.rows().iter().enumerate() {
                assert_eq!(frame.column("capacity").unwrap().get(index).unwrap().str_value(), row.capacity());
                assert_eq!(number(&frame, "departments", index), Some(row.departments as f64));
                assert_eq!(number(&frame, "options", index), Some(row.options as f64));
            }
        }
    }
}
