//! The ways in which an input could be read, each with the flags that say so.

use std::fmt;

use crate::area::Area;

/// Some cells of a file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    pub file: String,
    /// `None` in a CSV file.
    pub sheet: Option<String>,
    pub area: Area,
}

/// One reading of an input that has several.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    pub meaning: String,
    /// The flags that settle on this reading.
    pub flags: Vec<Flag>,
    /// The block or column that this reading takes, if it is about one.
    pub location: Option<Location>,
}

impl Choice {
    #[doc(hidden)]
    pub fn new(flag: Flag, meaning: impl Into<String>) -> Self {
        Self::of_flags([flag], meaning)
    }

    #[doc(hidden)]
    pub fn of_flags(flags: impl IntoIterator<Item = Flag>, meaning: impl Into<String>) -> Self {
        Self { meaning: meaning.into(), flags: flags.into_iter().collect(), location: None }
    }

    #[doc(hidden)]
    pub fn at(self, location: Location) -> Self {
        Self { location: Some(location), ..self }
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flags: Vec<_> = self.flags.iter().map(Flag::to_string).collect();
        write!(f, "{}: {}", self.meaning, flags.join(" "))
    }
}

/// A setting with its value. It prints as it is typed into a shell.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flag {
    /// Without the leading dashes.
    pub name: &'static str,
    pub value: String,
}

impl Flag {
    #[doc(hidden)]
    pub fn new(name: &'static str, value: impl Into<String>) -> Self {
        Self { name, value: value.into() }
    }
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.value.chars().all(|c| c.is_alphanumeric() || "=._-:,+/@%".contains(c)) {
            write!(f, "--{} {}", self.name, self.value)
        } else {
            write!(f, "--{} '{}'", self.name, self.value.replace('\'', r"'\''"))
        }
    }
}
