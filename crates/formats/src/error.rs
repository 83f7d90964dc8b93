//! What is wrong with a file, and where.

use std::fmt;
use std::path::Path;

use crate::reading::Choice;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct InputError {
    pub file: String,
    /// A line, a cell or a JSON path; empty when the file as a whole is at fault.
    pub place: String,
    pub cause: String,
    /// Where the file can be read in several ways, or only if the user says so: each way, with the flags that settle it.
    pub choices: Vec<Choice>,
}

impl InputError {
    pub fn new(file: impl AsRef<Path>, place: impl Into<String>, cause: impl Into<String>) -> Self {
        let file = file.as_ref().display().to_string();
        Self { file, place: place.into(), cause: cause.into(), choices: Vec::new() }
    }

    /// Turns the error into a question.
    pub(crate) fn asking(mut self, choices: impl IntoIterator<Item = Choice>) -> Self {
        const MAX_CHOICES: usize = 24;
        self.choices.extend(choices.into_iter().take(MAX_CHOICES));
        self
    }

    /// The same place with another cause.
    pub(crate) fn because(&self, cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), ..self.clone() }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place.as_str() {
            "" => write!(f, "{}: {}", self.file, self.cause)?,
            place => write!(f, "{}, {place}: {}", self.file, self.cause)?,
        }
        if !self.choices.is_empty() {
            write!(f, "\nSay what is meant, with a flag or as a row of the settings table:")?;
        }
        self.choices.iter().try_for_each(|choice| write!(f, "\n  {choice}"))
    }
}

/// A note with only the names of these files and of the files in these folders, for a page that may be passed on.
pub fn without_folders(note: &str, paths: &[&Path]) -> String {
    let folders = paths
        .iter()
        .flat_map(|path| [Some(*path), path.parent()])
        .flatten()
        .filter(|folder| !folder.as_os_str().is_empty());
    let mut prefixes: Vec<_> = folders.map(|folder| folder.join("").display().to_string()).collect();
    prefixes.sort_by_key(|prefix| std::cmp::Reverse(prefix.len()));
    // A note about a whole folder starts with its path and a colon.
    let own_name = |path: &&Path| {
        let name = std::path::absolute(path).ok()?.file_name()?.to_string_lossy().into_owned();
        Some(name + ":" + note.strip_prefix(&format!("{}:", path.display()))?)
    };
    let rest = || prefixes.iter().find_map(|prefix| note.strip_prefix(prefix)).unwrap_or(note).into();
    paths.iter().find_map(own_name).unwrap_or_else(rest)
}
