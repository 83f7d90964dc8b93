//! Reading with a size limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::InputError;

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 128 << 20;

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, InputError> {
    let unreadable = |error: io::Error| InputError::new(path, "", format!("cannot be read: {error}"));
    let too_large = || InputError::new(path, "", format!("larger than the limit of {} MiB", MAX_FILE_BYTES >> 20));
    let file = File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    // A pipe has no length, so the read itself is limited too.
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}
