//! How large an ods file becomes. Its rows and cells carry repeat counts, which the reader expands
//! in memory, so a file of a few hundred bytes can stand for billions of cells.

use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};

fn count(element: &BytesStart, attribute: &str) -> f64 {
    let stated = element.try_get_attribute(attribute).ok().flatten();
    stated.and_then(|stated| stated.value.parse::<u64>().ok()).map_or(1.0, |count| count.max(1) as f64)
}

/// Upper estimates of the cells in all sheets' used rectangles, and of the bytes of their text.
pub(super) fn expanded_size(content: impl BufRead) -> Result<(f64, f64), quick_xml::Error> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(content), Vec::new());
    reader.config_mut().check_end_names = false;
    let (mut earlier_cells, mut text_bytes) = (0.0, 0.0);
    let (mut row, mut column, mut row_repeats, mut cell_repeats) = (0.0, 0.0, 1.0, 1.0);
    let (mut height, mut width) = (0.0, 0.0f64);
    loop {
        let mut held = 0.0;
        match reader.read_event_into(&mut buffer)? {
            Event::Start(element) | Event::Empty(element) => match element.name().as_ref() {
                "table:table" => (earlier_cells, row, height, width) = (earlier_cells + height * width, 0.0, 0.0, 0.0),
                "table:table-row" => {
                    row_repeats = count(&element, "table:number-rows-repeated");
                    (row, column) = (row + row_repeats, 0.0);
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    cell_repeats = count(&element, "table:number-columns-repeated");
                    column += cell_repeats;
                    if element.contains("value") || element.contains("table:formula") {
                        (height, width, held) = (row, width.max(column), element.len() as f64);
                    }
                }
                "text:s" => held = count(&element, "text:c"),
                "text:p" | "text:tab" | "text:line-break" => held = 1.0,
                _ => {}
            },
            Event::Text(text) => held = text.len() as f64 * f64::from(column > 0.0 && height == row && column <= width),
            Event::GeneralRef(_) => held = 4.0,
            Event::Eof => return Ok((earlier_cells + height * width, text_bytes)),
            _ => {}
        }
        text_bytes += held * row_repeats * cell_repeats;
        buffer.clear();
    }
}
