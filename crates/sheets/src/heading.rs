//! A heading or a caption, taken apart into its words and its unit.

use crate::unit::Unit;
use crate::words::{is_among, words_of};

#[derive(Debug, Clone, Default)]
pub struct Heading {
    /// The words before any bracket, `/` or "per".
    pub stem: Vec<String>,
    /// All words, those in brackets too.
    pub words: Vec<String>,
    pub unit: Unit,
    /// The stem in one piece.
    pub key: String,
}

impl Heading {
    pub fn of(text: &str) -> Self {
        // Most cells that are asked about are numbers.
        if !text.contains(char::is_alphabetic) {
            return Self::default();
        }
        let words = words_of(text);
        let from_first_word = words.iter().skip_while(|word| *word == "(" || *word == "#");
        let stem: Vec<_> = from_first_word.take_while(|word| *word != "(" && *word != "per").cloned().collect();
        Self { key: stem.concat(), stem, unit: Unit::in_heading(&words), words }
    }

    /// Whether all that follows the stem is a unit, as in "(pallets/day)" but not in "(year)" or "(postal)".
    pub fn adds_only_a_unit(&self) -> bool {
        let rest = &self.words[self.stem.len()..];
        let is_period = |word: &str| is_among(word, "day hour week month year shift");
        rest.iter().enumerate().all(|(index, word)| {
            is_among(word, "( per unit units")
                || rest[..index].iter().any(|earlier| earlier == "per")
                || Unit::explains(word) && !is_period(word)
        })
    }

    pub fn mentions(&self, list: &str) -> bool {
        self.words.iter().any(|word| is_among(word, list))
    }
}
