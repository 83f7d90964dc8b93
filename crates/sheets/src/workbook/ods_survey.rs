//! What must be known of an ods file beside its values. Its rows and cells carry repeat counts, which
//! the reader expands in memory, so a file of a few hundred bytes can stand for billions of cells.
//! The reader also says nothing of merged cells, or of what a cell shows.

use std::collections::HashMap;
use std::io::BufRead;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::area::{Area, Position, SHEET_COLUMNS};
use super::fault::MAX_SHEETS;
use super::grid::Grid;
use crate::currency::currency_in;
use crate::sheet::MAX_CELLS;

#[derive(Default)]
pub(super) struct Survey {
    /// An upper estimate of the cells in all sheets' used rectangles.
    pub cells: f64,
    /// The cells that the reader holds on its way: in each row, all before the last run, empty or not.
    pub expanded_cells: f64,
    pub sheet_count: usize,
    /// An upper estimate of the bytes of their text.
    pub text_bytes: f64,
    /// By the sheet's name: all but its cells.
    pub sheets: HashMap<String, Grid>,
    /// Some formula lacks the value or the shown text that spreadsheet programs store with a result.
    pub has_unshown_formula: bool,
    pub rounds_results: bool,
}

/// A run of equal rows or cells. Counted in floating point, which cannot overflow.
#[derive(Default, Clone, Copy)]
struct Run {
    start: f64,
    length: f64,
}

impl Run {
    fn end(self) -> f64 {
        self.start + self.length
    }

    fn next(self, length: f64) -> Self {
        Self { start: self.end(), length }
    }

    fn indices(self) -> std::ops::RangeInclusive<u32> {
        self.start as u32..=(self.end() - 1.0).max(self.start) as u32
    }
}

/// What has been seen of a cell with a formula.
struct Formula {
    has_value: bool,
    is_text: bool,
    is_shown: bool,
}

#[derive(Default)]
struct Surveyor {
    survey: Survey,
    sheet: Option<String>,
    grid: Grid,
    area_count: usize,
    rows: Run,
    columns: Run,
    used_height: f64,
    used_width: f64,
    in_filled_cell: bool,
    formula: Option<Formula>,
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let stated = element.try_get_attribute(name).ok()??;
    Some(stated.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn count(element: &BytesStart, name: &str) -> f64 {
    attribute(element, name).and_then(|stated| stated.parse::<u64>().ok()).map_or(1.0, |count| count.max(1) as f64)
}

impl Survey {
    pub fn of(content: impl BufRead) -> Result<Self, quick_xml::Error> {
        let mut reader = quick_xml::Reader::from_reader(content);
        reader.config_mut().check_end_names = false;
        let mut surveyor = Surveyor::default();
        let mut buffer = Vec::new();
        loop {
            match reader.read_event_into(&mut buffer)? {
                Event::Start(element) | Event::Empty(element) => surveyor.element(&element),
                Event::Text(text) if surveyor.in_filled_cell => surveyor.text(&text),
                Event::CData(text) if surveyor.in_filled_cell => surveyor.hold(text.len() as f64),
                Event::GeneralRef(_) => surveyor.hold(4.0),
                Event::End(element) if element.name().as_ref() == "table:table" => surveyor.end_sheet(),
                Event::End(element) if element.name().as_ref() == "table:table-cell" => surveyor.end_formula(),
                Event::Eof => break,
                _ => {}
            }
            buffer.clear();
        }
        surveyor.end_sheet();
        Ok(surveyor.survey)
    }
}

impl Surveyor {
    fn hold(&mut self, bytes: f64) {
        self.survey.text_bytes += bytes * self.rows.length.max(1.0) * self.columns.length.max(1.0);
    }

    fn text(&mut self, text: &str) {
        self.hold(text.len() as f64);
        if self.formula.as_ref().is_some_and(|formula| !formula.has_value && !formula.is_text) {
            self.survey.has_unshown_formula |= !text.trim().is_empty();
        }
    }

    fn element(&mut self, element: &BytesStart) {
        match element.name().as_ref() {
            "table:calculation-settings" => {
                self.survey.rounds_results = attribute(element, "table:precision-as-shown").as_deref() == Some("true");
            }
            "table:table" => {
                self.end_sheet();
                self.sheet = attribute(element, "table:name");
                self.survey.sheet_count += 1;
            }
            "table:table-row" => {
                self.rows = self.rows.next(count(element, "table:number-rows-repeated"));
                self.columns = Run::default();
                let is_hidden = attribute(element, "table:visibility").is_some_and(|stated| stated != "visible");
                if is_hidden && self.has_room_for_area() {
                    self.grid.hidden_rows.push(Area { rows: self.rows.indices(), columns: 0..=0 });
                }
            }
            "table:table-cell" | "table:covered-table-cell" => self.cell(element),
            "text:s" => self.hold(count(element, "text:c")),
            "text:tab" | "text:line-break" => self.hold(1.0),
            "text:p" => {
                self.hold(1.0);
                self.formula.iter_mut().for_each(|formula| formula.is_shown = true);
            }
            _ => {}
        }
    }

    fn cell(&mut self, element: &BytesStart) {
        self.end_formula();
        let room = (f64::from(SHEET_COLUMNS) - self.columns.start).max(0.0);
        self.survey.expanded_cells += self.columns.length.min(room);
        self.columns = self.columns.next(count(element, "table:number-columns-repeated"));
        self.in_filled_cell = element.contains("value") || element.contains("table:formula");
        if self.in_filled_cell {
            self.used_height = self.rows.end();
            self.used_width = self.used_width.max(self.columns.end());
            self.hold(element.len() as f64);
            self.note_currency(element);
        }
        if element.name().as_ref() == "table:table-cell" {
            self.note_formula(element);
            self.note_merge(element);
        } else if self.in_filled_cell && self.has_room_for_area() {
            self.grid.covered.push(Area { rows: self.rows.indices(), columns: self.columns.indices() });
        }
    }

    /// Equal cells in a run have one currency, so the first stands for all.
    fn note_currency(&mut self, element: &BytesStart) {
        let currency = attribute(element, "office:currency").and_then(|code| currency_in(&code));
        if let Some(currency) = currency.filter(|_| self.grid.currencies.len() < MAX_CELLS) {
            let position = Position { row: self.rows.start as u32, column: self.columns.start as u32 };
            self.grid.currencies.push((position, currency));
        }
    }

    fn note_formula(&mut self, element: &BytesStart) {
        let has = |name: &str| attribute(element, name).is_some();
        self.formula = has("table:formula").then(|| Formula {
            has_value: ["office:value", "office:date-value", "office:time-value", "office:boolean-value"]
                .into_iter()
                .any(has),
            is_text: attribute(element, "office:value-type").as_deref() == Some("string"),
            is_shown: has("office:string-value"),
        });
    }

    fn end_formula(&mut self) {
        self.survey.has_unshown_formula |= self.formula.take().is_some_and(|formula| !formula.is_shown);
    }

    fn note_merge(&mut self, element: &BytesStart) {
        let rows = Run { start: self.rows.start, length: count(element, "table:number-rows-spanned") };
        let width = count(element, "table:number-columns-spanned");
        if rows.length == 1.0 && width == 1.0 {
            return;
        }
        for column in self.columns.indices() {
            if !self.has_room_for_area() {
                break;
            }
            let columns = Run { start: column.into(), length: width };
            self.grid.merged.push(Area { rows: rows.indices(), columns: columns.indices() });
        }
    }

    /// Counts one more. Past the limit, so is the survey.
    fn has_room_for_area(&mut self) -> bool {
        self.area_count += 1;
        if self.area_count > MAX_CELLS {
            self.survey.cells = f64::INFINITY;
        }
        self.area_count <= MAX_CELLS
    }

    fn end_sheet(&mut self) {
        self.end_formula();
        self.survey.cells += self.used_height * self.used_width;
        let name = self.sheet.take().filter(|_| self.survey.sheet_count <= MAX_SHEETS);
        self.survey.sheets.extend(name.zip(Some(std::mem::take(&mut self.grid))));
        *self = Self { survey: std::mem::take(&mut self.survey), area_count: self.area_count, ..Self::default() };
    }
}
