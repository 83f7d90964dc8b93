//! Vets an xlsb workbook before calamine reads it. calamine trusts the lengths of the records in the parts that it
//! loads on opening, so it gets those parts cut down to checked records. The layouts are those of Microsoft's [MS-XLSB].

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::area::Area;
use super::fault::{Fault, MAX_SHEETS, damaged};
use super::number_format::shows_a_number;
use super::package::Package;
use super::xls_strings::utf16;
use crate::sheet::MAX_CELLS;

pub(super) const WORKBOOK: &str = "xl/workbook.bin";

const ROW: u16 = 0x0000;
const SHARED_STRING: u16 = 0x0013;
const NUMBER_FORMAT: u16 = 0x002C;
const CELL_STYLE: u16 = 0x002F;
const END_BOOK: u16 = 0x0084;
const END_SHEETS: u16 = 0x0090;
const SHEET: u16 = 0x009C;
const BEGIN_SHARED_STRINGS: u16 = 0x009F;
const BEGIN_NUMBER_FORMATS: u16 = 0x0267;
const BEGIN_CELL_STYLES: u16 = 0x0269;

fn too_short() -> Fault {
    damaged("a record is cut short")
}

/// Seven bits a byte, the lowest first. The high bit says that more follow.
fn take_number(part: &mut &[u8], most_bytes: usize) -> Option<usize> {
    let mut number = 0;
    for index in 0..most_bytes {
        let byte = part.split_off_first()?;
        number |= usize::from(byte & 0x7F) << (7 * index);
        if byte & 0x80 == 0 {
            break;
        }
    }
    Some(number)
}

fn take_record<'a>(part: &mut &'a [u8]) -> Option<(u16, &'a [u8])> {
    let kind = take_number(part, 2)? as u16;
    let length = take_number(part, 4)?;
    Some((kind, part.split_off(..length)?))
}

/// Records to be written.
#[derive(Default)]
struct Records {
    bytes: Vec<u8>,
    count: u32,
}

impl Records {
    fn push(&mut self, kind: u16, data: &[u8]) {
        for mut number in [kind.into(), data.len()] {
            while number >= 0x80 {
                self.bytes.push(number as u8 | 0x80);
                number >>= 7;
            }
            self.bytes.push(number as u8);
        }
        self.bytes.extend(data);
        self.count += 1;
    }

    /// Adds a list after the record that opens it, which states its length `repeats` times.
    fn push_list(&mut self, opening: u16, repeats: usize, list: Self) {
        self.push(opening, &list.count.to_le_bytes().repeat(repeats));
        self.bytes.extend(list.bytes);
    }

    /// Those records of one kind that are `wanted`, each of which must have `least_bytes`.
    fn select(mut part: &[u8], kind: u16, least_bytes: usize, wanted: fn(&[u8]) -> bool) -> Result<Self, Fault> {
        let mut selected = Self::default();
        while !part.is_empty() {
            let (found, data) = take_record(&mut part).ok_or_else(too_short)?;
            if found == kind && data.len() < least_bytes {
                return Err(too_short());
            } else if found == kind && wanted(data) {
                selected.push(kind, data);
            }
            if selected.count as usize > MAX_CELLS {
                return Err(Fault::TooManyCells);
            }
        }
        Ok(selected)
    }
}

fn workbook(part: &[u8]) -> Result<Records, Fault> {
    let mut records = Records::select(part, SHEET, 12, |_| true)?;
    records.push(END_SHEETS, &[]);
    records.push(END_BOOK, &[]);
    Ok(records)
}

fn shared_strings(part: &[u8]) -> Result<Records, Fault> {
    let mut records = Records::default();
    records.push_list(BEGIN_SHARED_STRINGS, 2, Records::select(part, SHARED_STRING, 5, |_| true)?);
    Ok(records)
}

fn styles(part: &[u8]) -> Result<Records, Fault> {
    // calamine takes a format that it has not been told of for a plain number's.
    let date_formats = Records::select(part, NUMBER_FORMAT, 6, |data| !shows_a_number(&utf16(&data[6..])))?;
    // Records of the same kind before this one belong to named styles.
    let mut cell_styles = part;
    while take_record(&mut cell_styles).is_some_and(|(kind, _)| kind != BEGIN_CELL_STYLES) {}
    let mut records = Records::default();
    records.push_list(BEGIN_NUMBER_FORMATS, 1, date_formats);
    records.push_list(BEGIN_CELL_STYLES, 1, Records::select(cell_styles, CELL_STYLE, 4, |_| true)?);
    Ok(records)
}

/// Shows each record of a part to `visit`. calamine would set aside whatever length a record claims.
fn records(package: &mut Package, part: &str, mut visit: impl FnMut(u16, &[u8])) -> Result<(), Fault> {
    let Some(index) = package.index_of(part) else { return Ok(()) };
    let mut bytes = Vec::new();
    package.archive.by_index(index).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
    let mut rest = &bytes[..];
    while !rest.is_empty() {
        let (kind, data) = take_record(&mut rest).ok_or_else(too_short)?;
        visit(kind, data);
    }
    Ok(())
}

/// The id by which the workbook refers to a sheet's part.
fn id_of_sheet(record: &[u8]) -> Option<String> {
    let letters = u32::from_le_bytes(*record.get(8..)?.first_chunk()?) as usize;
    Some(utf16(record.get(12..)?.get(..letters.checked_mul(2)?)?))
}

/// For each sheet in the workbook's order.
pub(super) fn hidden_rows(package: &mut Package) -> Result<Vec<Vec<Area>>, Fault> {
    const IS_HIDDEN: u8 = 0x10;
    let mut ids = Vec::new();
    records(package, WORKBOOK, |kind, data| {
        if kind == SHEET && ids.len() <= MAX_SHEETS {
            ids.extend(id_of_sheet(data));
        }
    })?;
    let (parts, mut room) = (package.sheet_parts("xl/", "workbook.bin", &ids)?, MAX_CELLS);
    let of_part = |part: &String| {
        let mut hidden = Vec::new();
        records(package, part, |kind, data| {
            if kind == ROW && room > 0 && data.get(11).is_some_and(|flags| flags & IS_HIDDEN != 0) {
                hidden.extend(data.first_chunk().map(|&row| Area::of_row(u32::from_le_bytes(row))));
                room -= 1;
            }
        })?;
        Ok(hidden)
    };
    parts.iter().map(of_part).collect()
}

pub(super) fn vetted(mut archive: ZipArchive<Cursor<&[u8]>>) -> Result<Cursor<Vec<u8>>, Fault> {
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase().replace('\\', "/");
        let cut_down = match name.as_str() {
            WORKBOOK => workbook,
            "xl/sharedstrings.bin" => shared_strings,
            "xl/styles.bin" => styles,
            _ if name.starts_with("xl/worksheets/") || name.starts_with("xl/_rels/") => {
                copy.raw_copy_file(part).map_err(damaged)?;
                continue;
            }
            _ => continue,
        };
        drop(part);
        let mut bytes = Vec::new();
        archive.by_index(index).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        copy.start_file(name, stored).map_err(damaged)?;
        copy.write_all(&cut_down(&bytes)?.bytes).map_err(damaged)?;
    }
    copy.finish().map_err(damaged)
}
