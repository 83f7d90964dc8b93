//! A workbook to sheets, each cell as the user sees it. `docs/workbooks.md` has the rules.

mod area;
mod arithmetic;
mod book;
mod fault;
mod grid;
mod number_format;
mod ods;
mod ods_survey;
mod package;
mod placeholders;
mod xls;
mod xls_records;
mod xls_strings;
mod xlsb;
mod xlsb_parts;
mod xlsx;
mod xlsx_survey;

use std::io::{self, Cursor, Read};
use std::path::Path;

use book::Book;
pub use fault::MAX_UNPACKED_BYTES;
use fault::{Fault, damaged};
use package::Package;
use zip::ZipArchive;
use zip::result::ZipError;

use crate::error::InputError;
use crate::sheet::Sheet;

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// Starts an xls workbook, and any Office file with a password.
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(COMPOUND_FILE_SIGNATURE)
}

pub fn parse(path: &Path, bytes: &[u8]) -> Result<Vec<Sheet>, InputError> {
    let book = if bytes.starts_with(ZIP_SIGNATURE) { read_archive(bytes) } else { xls::read(bytes) };
    let mut book = book.map_err(|fault| fault.in_file(path))?;
    placeholders::mark(&mut book);
    Ok(book.grids.into_iter().map(|grid| grid.into_sheet(path)).collect())
}

/// Whether the properties of an xlsx file give it this title.
pub fn has_title(path: &Path, title: &str) -> bool {
    let properties = || {
        let mut archive = ZipArchive::new(std::fs::File::open(path).ok()?).ok()?;
        io::read_to_string(archive.by_name("docProps/core.xml").ok()?.take(1 << 16)).ok()
    };
    properties().is_some_and(|text| text.contains(&format!(">{title}<")))
}

fn read_archive(bytes: &[u8]) -> Result<Book, Fault> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // The sizes that an archive states may be false, so its parts are unpacked and counted.
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| match error {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => Fault::Password,
            other => damaged(other),
        })?;
        unpacked += io::copy(&mut part.take(MAX_UNPACKED_BYTES + 1 - unpacked), &mut io::sink()).map_err(damaged)?;
        if unpacked > MAX_UNPACKED_BYTES {
            return Err(Fault::TooLarge);
        }
    }
    let has = |part: &str| archive.index_for_name(part).is_some();
    if has("content.xml") || has(ods::ENCRYPTED_PACKAGE) {
        ods::read(bytes, archive)
    } else if has(xlsb_parts::WORKBOOK) {
        xlsb::read(Package::new(archive)?)
    } else {
        xlsx::read(bytes, Package::new(archive)?)
    }
}
