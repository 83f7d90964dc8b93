//! Rectangles of cells, written as spreadsheets write them: `A1:I9`.

use std::fmt;

/// Rows are counted from 1 and columns from 0. Both ends belong to the area.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Area {
    pub top: usize,
    pub left: usize,
    pub bottom: usize,
    pub right: usize,
}

/// A, B, ..., Z, AA, ...
pub fn column_letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_letters(column / 26 - 1)) }
}

pub fn column_of_letters(letters: &str) -> Option<usize> {
    let is_letters = (1..=5).contains(&letters.len()) && letters.bytes().all(|byte| byte.is_ascii_alphabetic());
    let digit = |letter: u8| usize::from(letter.to_ascii_uppercase() - b'A') + 1;
    is_letters.then(|| letters.bytes().fold(0, |number, letter| 26 * number + digit(letter)) - 1)
}

/// The row and column of `B7` or `$B$7`.
fn row_and_column(address: &str) -> Option<(usize, usize)> {
    let address = address.trim().replace('$', "");
    let (letters, digits) = address.split_at(address.find(|c: char| c.is_ascii_digit())?);
    Some((digits.parse().ok().filter(|&row| row > 0)?, column_of_letters(letters)?))
}

impl Area {
    #[doc(hidden)]
    pub fn parse(text: &str) -> Option<Self> {
        let (first, last) = text.split_once(':')?;
        let (first, last) = (row_and_column(first)?, row_and_column(last)?);
        Some(Self {
            top: first.0.min(last.0),
            left: first.1.min(last.1),
            bottom: first.0.max(last.0),
            right: first.1.max(last.1),
        })
    }

    #[doc(hidden)]
    pub fn overlaps(self, other: Self) -> bool {
        self.top <= other.bottom && other.top <= self.bottom && self.left <= other.right && other.left <= self.right
    }

    /// The smallest area that holds both.
    #[doc(hidden)]
    pub fn with(self, other: Self) -> Self {
        Self {
            top: self.top.min(other.top),
            left: self.left.min(other.left),
            bottom: self.bottom.max(other.bottom),
            right: self.right.max(other.right),
        }
    }
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}:{}{}", column_letters(self.left), self.top, column_letters(self.right), self.bottom)
    }
}
