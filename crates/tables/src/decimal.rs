//! The two ways to write a fraction.

/// The character between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub(crate) fn named(name: &str) -> Option<Self> {
        [("point", Self::Point), ("comma", Self::Comma)]
            .into_iter()
            .find_map(|(own, mark)| (own == name).then_some(mark))
    }

    pub(crate) fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }
}
