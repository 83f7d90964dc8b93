//! Bytes to text.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::InputError;
use crate::notes::Notes;

/// A byte-order mark decides. After it come `label`, UTF-16 by its zero bytes, UTF-8, and Windows-1252.
pub fn decode(path: &Path, bytes: &[u8], label: Option<&str>, notes: &mut Notes) -> Result<String, InputError> {
    let named = |label: &str| {
        Encoding::for_label(label.as_bytes())
            .ok_or_else(|| InputError::new(path, "", format!("--encoding {label:?} is not a known encoding")))
    };
    let encoding = match (Encoding::for_bom(bytes), label) {
        (Some((marked, _)), _) => marked,
        (None, Some(label)) => named(label)?,
        (None, None) => guess(path, bytes, notes)?,
    };
    match encoding.decode(bytes) {
        (text, _, false) => Ok(text.into_owned()),
        (text, ..) => {
            let line = 1 + text.split('\u{fffd}').next().unwrap_or("").matches('\n').count();
            Err(InputError::new(path, format!("line {line}"), format!("not valid {} text", encoding.name())))
        }
    }
}

fn guess(path: &Path, bytes: &[u8], notes: &mut Notes) -> Result<&'static Encoding, InputError> {
    let start = &bytes[..bytes.len().min(4096)];
    let mostly_zero =
        |offset| 4 * start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() > start.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => return Ok(UTF_16LE),
        (true, false) => return Ok(UTF_16BE),
        _ => {}
    }
    let Err(error) = std::str::from_utf8(bytes) else { return Ok(UTF_8) };
    // Western text has its accented letters singly or in pairs; other scripts have whole words of them.
    let other_script = bytes.windows(4).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    if other_script || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        let cause = "the encoding is neither UTF-8 nor plainly Windows-1252; save the file as UTF-8, or give --encoding, \
                     such as --encoding windows-1251";
        return Err(InputError::new(path, format!("line {line}"), cause));
    }
    notes.note(InputError::new(path, "", "not UTF-8, so read as Windows-1252; --encoding names another"));
    Ok(WINDOWS_1252)
}
