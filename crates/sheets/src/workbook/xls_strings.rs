//! How an xls workbook stores text.

use super::fault::{Fault, damaged};
use crate::sheet::MAX_CELLS;

const TWO_BYTES_A_CHARACTER: u8 = 1;
const HAS_PHONETICS: u8 = 4;
const HAS_FONT_RUNS: u8 = 8;

pub(super) fn utf16(bytes: &[u8]) -> String {
    encoding_rs::UTF_16LE.decode_without_bom_handling(bytes).0.into_owned()
}

/// A string that fills the rest of its record. Only its ASCII characters are sure to be right.
pub(super) fn text(bytes: &[u8], has_unicode: bool) -> String {
    match bytes {
        [_, _, flags, wide @ ..] if has_unicode && flags & TWO_BYTES_A_CHARACTER != 0 => utf16(wide),
        _ => bytes.iter().skip(if has_unicode { 3 } else { 1 }).map(|&byte| char::from(byte)).collect(),
    }
}

/// A record and those that continue it.
struct Pieces<'a> {
    current: &'a [u8],
    later: &'a [&'a [u8]],
}

impl Pieces<'_> {
    fn advance(&mut self) -> Option<()> {
        self.current = self.later.split_off_first()?;
        Some(())
    }

    /// A field, which is never split between pieces.
    fn field<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.current.split_off(..N)?.try_into().ok()
    }

    /// Passes one string, and returns the bytes of its characters.
    fn string(&mut self) -> Option<u32> {
        let mut characters = usize::from(u16::from_le_bytes(self.field()?));
        let [mut flags] = self.field()?;
        let font_runs = if flags & HAS_FONT_RUNS != 0 { u16::from_le_bytes(self.field()?) } else { 0 };
        let phonetic_bytes = if flags & HAS_PHONETICS != 0 { u32::from_le_bytes(self.field()?) } else { 0 };
        let mut size = 0;
        loop {
            let width = if flags & TWO_BYTES_A_CHARACTER != 0 { 2 } else { 1 };
            let here = characters.min(self.current.len() / width);
            size += self.current.split_off(..here * width)?.len() as u32;
            characters -= here;
            if characters == 0 {
                break;
            }
            self.advance()?;
            [flags] = self.field()?;
        }
        let mut trailer = 4 * usize::from(font_runs) + phonetic_bytes as usize;
        while trailer > self.current.len() {
            trailer -= self.current.len();
            self.advance()?;
        }
        self.current = &self.current[trailer..];
        Some(size)
    }
}

/// The size of each string in the table that cells refer to.
pub(super) fn shared_string_sizes(pieces: &[&[u8]]) -> Result<Vec<u32>, Fault> {
    let broken = || damaged("the table of texts is cut short");
    // Full pieces hold 8 KiB, and calamine's time grows with the square of their number.
    if pieces.len() > 1 << 16 {
        return Err(damaged("the table of texts is in too many pieces"));
    }
    let mut pieces = Pieces { current: &[], later: pieces };
    let _counts: [u8; 8] = pieces.advance().and_then(|()| pieces.field()).ok_or_else(broken)?;
    let mut sizes = Vec::new();
    while !pieces.current.is_empty() || pieces.advance().is_some() {
        sizes.push(if pieces.current.is_empty() { 0 } else { pieces.string().ok_or_else(broken)? });
        if sizes.len() > MAX_CELLS {
            return Err(Fault::TooManyCells);
        }
    }
    Ok(sizes)
}
