//! What a reader has to say beside its result.

use crate::error::InputError;

/// More than anyone reads, and few enough to hold.
const MAX_KEPT: usize = 10_000;

/// Each has the form of an error: a place and a cause.
#[derive(Debug, Clone, Default)]
pub struct Notes {
    /// Bookkeeping that changes no answer.
    pub notes: Vec<InputError>,
    /// The likely reading was taken, and another would give another answer. The choices are those others.
    pub warnings: Vec<InputError>,
}

impl Notes {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn note(&mut self, note: InputError) {
        if self.notes.len() < MAX_KEPT {
            self.notes.push(note);
        }
    }

    pub fn warn(&mut self, warning: InputError) {
        if self.warnings.len() < MAX_KEPT {
            self.warnings.push(warning);
        }
    }
}
