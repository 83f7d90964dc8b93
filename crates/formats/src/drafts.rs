//! The temporary files of this process, so that they can be removed when it is told to end.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// While this is held, no draft is removed. So a set of files is replaced as a whole.
pub(crate) fn hold() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that is deleted unless it is renamed.
pub(crate) fn create_in(folder: &Path) -> io::Result<NamedTempFile> {
    // `create_new` gives the file the user's usual permissions; a temporary file's are private.
    listed(|| tempfile::Builder::new().make_in(folder, |name| File::create_new(name)))
}

/// One in the system's folder for them.
pub(crate) fn create_private() -> io::Result<NamedTempFile> {
    listed(NamedTempFile::new)
}

fn listed(create: impl FnOnce() -> io::Result<NamedTempFile>) -> io::Result<NamedTempFile> {
    let mut drafts = hold();
    let draft = create()?;
    drafts.retain(|earlier| earlier.exists());
    drafts.push(draft.path().to_owned());
    Ok(draft)
}

/// Removes every draft, and lets no new one begin before `end` has ended the process.
pub fn remove_drafts(end: impl FnOnce()) {
    let drafts = hold();
    drafts.iter().for_each(|draft| _ = std::fs::remove_file(draft));
    end();
}
