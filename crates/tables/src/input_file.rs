//! A file's name with its contents.

use std::path::{Path, PathBuf};

use conloc_sheets::{InputError, read_bytes};

/// A file that is already in memory, such as an upload.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputFile {
    /// Its name tells which table it is, and stands in messages.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl InputFile {
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { path: path.into(), bytes: bytes.into() }
    }

    pub fn read(path: &Path) -> Result<Self, InputError> {
        Ok(Self::new(path, read_bytes(path)?))
    }

    pub(crate) fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }
}
