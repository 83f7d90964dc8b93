//! A doubt that stands beside the answer.

use std::fmt;

use conloc_sheets::{Choice, Flag, InputError};
use serde_json::{Value, json};

/// Further readings would only hide the first.
const MAX_READINGS: usize = 3;

/// The likely reading was taken, but the user may well have meant another, which gives another answer.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// Where, what, and what to do about it.
    pub message: String,
    /// Those that give the other reading. Empty where only a change to the file does.
    pub flags: Vec<Flag>,
}

impl Warning {
    pub(crate) fn of(doubt: &InputError) -> Self {
        let advice = |choice: &Choice| {
            let flags: Vec<_> = choice.flags.iter().map(Flag::to_string).collect();
            format!("; if {}, give {}", choice.meaning, flags.join(" "))
        };
        let advice: String = doubt.choices.iter().take(MAX_READINGS).map(advice).collect();
        let flags = doubt.choices.first().map_or_else(Vec::new, |choice| choice.flags.clone());
        Self { message: format!("{}{advice}", doubt.bare()), flags }
    }

    /// As in a plan, where the flags are the words of a command line.
    #[doc(hidden)]
    pub fn to_json(&self) -> Value {
        let words = self.flags.iter().flat_map(|flag| [format!("--{}", flag.name), flag.value.clone()]);
        json!({ "message": self.message, "flags": Vec::from_iter(words) })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
