//! What is wrong with a file, and where.

use std::fmt;
use std::path::Path;

use crate::choice::Choice;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct InputError {
    pub file: String,
    /// A line, a cell or a JSON path; empty when the file as a whole is at fault.
    pub place: String,
    pub cause: String,
    /// Where the file can be read in several ways, or only if the user says so: each way, with the flags that settle it.
    pub choices: Vec<Choice>,
    /// How many steps of reading were done before it. A flag that leads to an earlier step is of no help.
    #[doc(hidden)]
    pub step: usize,
}

impl InputError {
    pub fn new(file: impl AsRef<Path>, place: impl Into<String>, cause: impl Into<String>) -> Self {
        let file = file.as_ref().display().to_string();
        Self { file, place: place.into(), cause: cause.into(), choices: Vec::new(), step: 0 }
    }

    /// Turns the error into a question.
    #[doc(hidden)]
    pub fn asking(mut self, choices: impl IntoIterator<Item = Choice>) -> Self {
        const MAX_CHOICES: usize = 24;
        for choice in choices.into_iter().take(MAX_CHOICES) {
            if self.choices.iter().all(|earlier| earlier.flags != choice.flags) {
                self.choices.push(choice);
            }
        }
        self
    }

    #[doc(hidden)]
    pub fn at_step(self, step: usize) -> Self {
        Self { step, ..self }
    }

    /// With its cause and its choices in other words.
    #[doc(hidden)]
    pub fn reworded(mut self, reword: fn(&str) -> String) -> Self {
        self.cause = reword(&self.cause);
        self.choices.iter_mut().for_each(|choice| choice.meaning = reword(&choice.meaning));
        self
    }

    /// The same without its choices.
    #[doc(hidden)]
    pub fn bare(&self) -> Self {
        Self::new(&self.file, &self.place, &self.cause)
    }

    /// The same place with another cause.
    #[doc(hidden)]
    pub fn because(&self, cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), ..self.clone() }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place.as_str() {
            "" if self.file.is_empty() => f.write_str(&self.cause)?,
            "" => write!(f, "{}: {}", self.file, self.cause)?,
            place => write!(f, "{}, {place}: {}", self.file, self.cause)?,
        }
        if !self.choices.is_empty() {
            write!(f, "\nSay what is meant, with a flag or as a row of the settings table:")?;
        }
        self.choices.iter().try_for_each(|choice| write!(f, "\n  {choice}"))
    }
}
