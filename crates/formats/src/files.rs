//! Reading with a size limit, and writing without ever leaving half a file.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::InputError;

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 128 << 20;

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, InputError> {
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

/// Replaces `path` in one step, creating its folder if needed. An error names the path.
pub fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    let write = || {
        // Renaming would replace a device or a pipe, such as /dev/stdout, with a plain file.
        if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
            return fs::write(path, contents.as_ref());
        }
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        // `create_new` gives the file the user's usual permissions; a temporary file's are private.
        let mut file = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
        file.write_all(contents.as_ref())?;
        file.as_file().sync_all()?;
        file.persist(&path).map(drop).map_err(|failure| failure.error)
    };
    write()
        .map_err(|error: io::Error| io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display())))
}
