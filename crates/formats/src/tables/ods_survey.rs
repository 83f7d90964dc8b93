//! What must be known of an ods file beside its values. Its rows and cells carry repeat counts, which
//! the reader expands in memory, so a file of a few hundred bytes can stand for billions of cells.
//! The reader also says nothing of merged cells.

use std::collections::HashMap;
use std::io::BufRead;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::sheet::Merge;

#[derive(Default)]
pub(super) struct Survey {
    /// An upper estimate of the cells in all sheets' used rectangles.
    pub cells: f64,
    /// An upper estimate of the bytes of their text.
    pub text_bytes: f64,
    /// By the sheet's name.
    pub merges: HashMap<String, Vec<Merge>>,
}

fn count(element: &BytesStart, attribute: &str) -> f64 {
    let stated = element.try_get_attribute(attribute).ok().flatten();
    stated.and_then(|stated| stated.value.parse::<u64>().ok()).map_or(1.0, |count| count.max(1) as f64)
}

fn sheet_name(element: &BytesStart) -> Option<String> {
    let stated = element.try_get_attribute("table:name").ok()??;
    Some(stated.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

impl Survey {
    pub fn of(content: impl BufRead) -> Result<Self, quick_xml::Error> {
        let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(content), Vec::new());
        reader.config_mut().check_end_names = false;
        let (mut survey, mut name, mut merges) = (Self::default(), None, Vec::new());
        let (mut row, mut column, mut row_repeats, mut cell_repeats) = (0.0, 0.0, 1.0, 1.0);
        let (mut height, mut width) = (0.0, 0.0f64);
        loop {
            let mut held = 0.0;
            match reader.read_event_into(&mut buffer)? {
                Event::Start(element) | Event::Empty(element) => match element.name().as_ref() {
                    "table:table" => {
                        survey.cells += height * width;
                        (name, row, height, width) = (sheet_name(&element), 0.0, 0.0, 0.0);
                    }
                    "table:table-row" => {
                        row_repeats = count(&element, "table:number-rows-repeated");
                        (row, column) = (row + row_repeats, 0.0);
                    }
                    "table:table-cell" | "table:covered-table-cell" => {
                        cell_repeats = count(&element, "table:number-columns-repeated");
                        column += cell_repeats;
                        if element.contains("value") || element.contains("table:formula") {
                            (height, width, held) = (row, width.max(column), element.len() as f64);
                            let bottom = row + count(&element, "table:number-rows-spanned") - 1.0;
                            let merge =
                                Merge { column: column as usize - 1, top: row as usize, bottom: bottom as usize };
                            merges.extend((bottom > row).then_some(merge));
                        }
                    }
                    "text:s" => held = count(&element, "text:c"),
                    "text:p" | "text:tab" | "text:line-break" => held = 1.0,
                    _ => {}
                },
                Event::End(element) if element.name().as_ref() == "table:table" && !merges.is_empty() => {
                    survey.merges.extend(name.take().zip(Some(std::mem::take(&mut merges))));
                }
                Event::Text(text) => {
                    held = text.len() as f64 * f64::from(column > 0.0 && height == row && column <= width)
                }
                Event::GeneralRef(_) => held = 4.0,
                Event::Eof => return Ok(Self { cells: survey.cells + height * width, ..survey }),
                _ => {}
            }
            survey.text_bytes += held * row_repeats * cell_repeats;
            buffer.clear();
        }
    }
}
