//! One filled cell.

use unicode_normalization::UnicodeNormalization;

#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    /// Trimmed, and never empty.
    Text(Box<str>),
    Number(f64),
    /// Neither a name nor a number. It holds what it is instead, such as "a date".
    Unusable(&'static str),
}

impl Cell {
    /// Invisible differences go, so that names which look equal are equal.
    pub fn from_text(text: &str) -> Option<Self> {
        let text =
            text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{200b}' | '\u{feff}' | '\u{1a}'));
        match text {
            "" => None,
            _ if text.is_ascii() => Some(Self::Text(text.into())),
            _ => Some(Self::Text(text.nfc().map(|c| if c == '\u{a0}' { ' ' } else { c }).collect())),
        }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.to_string(),
            Self::Number(number) => number.to_string(),
            Self::Unusable(what) => (*what).into(),
        }
    }

    /// For a message: quoted, and cut if long.
    pub fn quoted(&self) -> String {
        match self {
            Self::Text(text) if text.chars().count() > 60 => {
                format!("{:?}...", text.chars().take(60).collect::<String>())
            }
            Self::Text(text) => format!("{text:?}"),
            other => other.text(),
        }
    }

    fn is_one_of(&self, words: &[&str]) -> bool {
        matches!(self, Self::Text(text) if words.iter().any(|word| text.eq_ignore_ascii_case(word)))
    }

    /// What R, pandas and databases write for an empty cell.
    pub fn is_null(&self) -> bool {
        self.is_one_of(&["na", "nan", "<na>", "null", "#n/a"])
    }

    /// That, or what people write for a value that they do not have.
    pub fn is_missing(&self) -> bool {
        self.is_null() || self.is_one_of(&["n/a", "n.a."])
    }

    /// Written in a chart where there is no flow, or no way through.
    pub fn is_struck_out(&self) -> bool {
        self.is_dash() || self.is_one_of(&["x", "×", "\\", "/", "."])
    }

    pub fn means_no_way(&self) -> bool {
        self.is_struck_out() || self.is_missing() || self.is_one_of(&["none", "inf", "infinity", "∞"])
    }

    pub fn is_dash(&self) -> bool {
        matches!(self, Self::Text(text) if text.chars().all(|c| "-\u{2013}\u{2014}\u{2212}".contains(c)))
    }
}
