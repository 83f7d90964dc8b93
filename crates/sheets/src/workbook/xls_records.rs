//! Vets the records of an xls workbook before calamine reads them. calamine loads the whole file at once and trusts
//! the lengths and counts in some records, so those are checked here, and the ones we have no use for are blanked.
//! The layouts are those of Microsoft's [MS-XLS].

use std::collections::HashSet;

use super::area::{Area, Position};
use super::fault::{Fault, MAX_SHEETS, MAX_UNPACKED_BYTES, damaged};
use super::number_format::shows_a_number;
use super::xls_strings::{shared_string_sizes, text};
use crate::sheet::MAX_CELLS;

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000A;
const FILE_PASSWORD: u16 = 0x002F;
const CONTINUE: u16 = 0x003C;
const CODE_PAGE: u16 = 0x0042;
const SHEET: u16 = 0x0085;
const NUMBER_RUN: u16 = 0x00BD;
const RICH_TEXT: u16 = 0x00D6;
const CELL_STYLE: u16 = 0x00E0;
const MERGED_CELLS: u16 = 0x00E5;
const SHARED_STRINGS: u16 = 0x00FC;
const SHARED_TEXT: u16 = 0x00FD;
const RECALCULATION_ID: u16 = 0x01C1;
const NUMBER: u16 = 0x0203;
const TEXT: u16 = 0x0204;
const BOOLEAN_OR_ERROR: u16 = 0x0205;
const FORMULA_TEXT_RESULT: u16 = 0x0207;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027E;
const NUMBER_FORMAT: u16 = 0x041E;
const BEGIN: u16 = 0x0809;
/// No record has this type, so calamine skips it.
const BLANKED: u16 = 0xFFFF;

const EXCEL_95: u16 = 0x0500;
const ROW_IS_HIDDEN: u16 = 0x20;

#[derive(Clone, Default)]
pub(super) struct SheetSurvey {
    /// The cells with a formula.
    pub formulas: HashSet<Position>,
    pub hidden_rows: Vec<Area>,
}

#[derive(Default)]
pub(super) struct Survey {
    /// In the workbook's order.
    pub sheets: Vec<SheetSurvey>,
    /// Spreadsheet programs record which version last calculated the workbook.
    pub names_its_calculator: bool,
}

struct Record<'a> {
    kind: u16,
    header: &'a mut [u8],
    data: &'a mut [u8],
}

fn too_short() -> Fault {
    damaged("a record is cut short")
}

impl<'a> Record<'a> {
    fn take(stream: &mut &'a mut [u8]) -> Result<Self, Fault> {
        let header = stream.split_off_mut(..4).ok_or_else(too_short)?;
        let length = usize::from(u16::from_le_bytes([header[2], header[3]]));
        let data = stream.split_off_mut(..length).ok_or_else(too_short)?;
        Ok(Self { kind: u16::from_le_bytes([header[0], header[1]]), header, data })
    }

    fn bytes<const N: usize>(&self, offset: usize) -> Result<[u8; N], Fault> {
        self.data.get(offset..).and_then(<[u8]>::first_chunk).copied().ok_or_else(too_short)
    }

    fn u16(&self, offset: usize) -> Result<u16, Fault> {
        self.bytes(offset).map(u16::from_le_bytes)
    }

    fn index(&self, offset: usize) -> Result<usize, Fault> {
        self.bytes(offset).map(|bytes| u32::from_le_bytes(bytes) as usize)
    }

    fn blank(&mut self) {
        self.header[..2].copy_from_slice(&BLANKED.to_le_bytes());
    }
}

#[derive(Default)]
struct Vetter {
    survey: Survey,
    sheet_offsets: Vec<usize>,
    string_sizes: Vec<u32>,
    cells: usize,
    text_bytes: u64,
}

pub(super) fn vet(stream: &mut [u8]) -> Result<Survey, Fault> {
    let length = stream.len();
    let mut rest = stream;
    let mut vetter = Vetter::default();
    vetter.globals(&mut rest)?;
    let mut sheets: Vec<_> = vetter.sheet_offsets.iter().copied().enumerate().collect();
    sheets.sort_by_key(|&(_, offset)| offset);
    vetter.survey.sheets.resize(sheets.len(), SheetSurvey::default());
    for (index, offset) in sheets {
        let gap = offset.checked_sub(length - rest.len()).ok_or_else(|| damaged("two sheets overlap"))?;
        rest.split_off_mut(..gap).ok_or_else(|| damaged("a sheet is missing"))?;
        vetter.survey.sheets[index] = vetter.sheet(&mut rest)?;
    }
    Ok(vetter.survey)
}

/// Takes the record that must open the workbook and each sheet, and returns the format's version.
fn begin(stream: &mut &mut [u8]) -> Result<u16, Fault> {
    let record = Record::take(stream)?;
    if record.kind == BEGIN { record.u16(0) } else { Err(damaged("it is damaged, or older than Excel 5")) }
}

impl Vetter {
    fn globals(&mut self, stream: &mut &mut [u8]) -> Result<(), Fault> {
        let has_unicode = begin(stream)? != EXCEL_95;
        loop {
            let mut record = Record::take(stream)?;
            match record.kind {
                END => return Ok(()),
                FILE_PASSWORD => return Err(Fault::Password),
                RECALCULATION_ID => self.survey.names_its_calculator = true,
                SHEET if self.sheet_offsets.len() == MAX_SHEETS => return Err(Fault::TooManySheets),
                SHEET => self.sheet_offsets.push(record.index(0)?),
                SHARED_STRINGS => {
                    let mut pieces = vec![&*record.data];
                    while stream.starts_with(&CONTINUE.to_le_bytes()) {
                        pieces.push(Record::take(stream)?.data);
                    }
                    self.string_sizes = shared_string_sizes(&pieces)?;
                }
                // calamine takes a format that it has not been told of for a plain number's.
                NUMBER_FORMAT if shows_a_number(&text(record.data.get(2..).unwrap_or_default(), has_unicode)) => {
                    record.blank()
                }
                NUMBER_FORMAT | CODE_PAGE | CELL_STYLE => {}
                _ => record.blank(),
            }
        }
    }

    fn sheet(&mut self, stream: &mut &mut [u8]) -> Result<SheetSurvey, Fault> {
        begin(stream)?;
        let mut found = SheetSurvey::default();
        let mut open_charts = 0usize;
        loop {
            let mut record = Record::take(stream)?;
            match record.kind {
                BEGIN => open_charts += 1,
                END if open_charts == 0 => return Ok(found),
                END => open_charts -= 1,
                _ if open_charts > 0 => record.blank(),
                FORMULA => {
                    // Only the result is needed. A length of 0 keeps calamine from decoding the formula.
                    record.data.get_mut(20..22).ok_or_else(too_short)?.fill(0);
                    found.formulas.insert(Position { row: record.u16(0)?.into(), column: record.u16(2)?.into() });
                    self.cells += 1;
                }
                ROW if record.u16(12)? & ROW_IS_HIDDEN != 0 => {
                    found.hidden_rows.push(Area::of_row(record.u16(0)?.into()));
                    self.cells += 1;
                    record.blank();
                }
                NUMBER_RUN => self.cells += numbers_in_run(&record)?,
                MERGED_CELLS => {
                    let areas = usize::from(record.u16(0)?);
                    if record.data.len() < 2 + 8 * areas {
                        return Err(too_short());
                    }
                    self.cells += areas;
                }
                SHARED_TEXT => {
                    let size =
                        self.string_sizes.get(record.index(6)?).ok_or_else(|| damaged("a cell's text is missing"))?;
                    self.text_bytes += u64::from(*size);
                    self.cells += 1;
                }
                NUMBER | SHORT_NUMBER | TEXT | RICH_TEXT | BOOLEAN_OR_ERROR | FORMULA_TEXT_RESULT => self.cells += 1,
                _ => record.blank(),
            }
            if self.cells > MAX_CELLS {
                return Err(Fault::TooManyCells);
            } else if self.text_bytes > MAX_UNPACKED_BYTES {
                return Err(Fault::TooLarge);
            }
        }
    }
}

fn numbers_in_run(record: &Record) -> Result<usize, Fault> {
    let first_column = usize::from(record.u16(2)?);
    let last_column = usize::from(record.u16(record.data.len() - 2)?);
    let numbers = record.data.len().saturating_sub(6) / 6;
    let fits = numbers > 0 && first_column + numbers == last_column + 1;
    if fits { Ok(numbers) } else { Err(damaged("a run of numbers does not match its columns")) }
}
