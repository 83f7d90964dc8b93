//! What is wrong with a file, and where.

use std::fmt;
use std::path::Path;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct InputError {
    pub file: String,
    /// A line, a cell or a JSON path; empty when the file as a whole is at fault.
    pub place: String,
    pub cause: String,
}

impl InputError {
    pub fn new(file: impl AsRef<Path>, place: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { file: file.as_ref().display().to_string(), place: place.into(), cause: cause.into() }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place.as_str() {
            "" => write!(f, "{}: {}", self.file, self.cause),
            place => write!(f, "{}, {place}: {}", self.file, self.cause),
        }
    }
}
