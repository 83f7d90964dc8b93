//! The levels that a site may still take.

use std::ops::RangeInclusive;

use crate::menu::{Level, Menu};

/// "Closed" if `may_close`, and the open levels from `low` to `high`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Domain {
    pub may_close: bool,
    pub low: Level,
    pub high: Level,
}

impl Domain {
    pub fn whole(menu: &Menu) -> Self {
        Self { may_close: menu.lowest == 0, low: 1, high: menu.highest() }
    }

    pub fn only(level: Level) -> Self {
        Self { may_close: level == 0, low: level.max(1), high: level }
    }

    pub fn open_levels(self) -> RangeInclusive<Level> {
        self.low..=self.high
    }

    pub fn levels(self) -> impl Iterator<Item = Level> + Clone {
        self.may_close.then_some(0).into_iter().chain(self.low..self.high + 1)
    }

    pub fn may_open(self) -> bool {
        self.low <= self.high
    }

    pub fn contains(self, level: Level) -> bool {
        if level == 0 { self.may_close } else { self.open_levels().contains(&level) }
    }

    pub fn lowest(self) -> Level {
        if self.may_close { 0 } else { self.low }
    }

    pub fn highest(self) -> Level {
        if self.may_open() { self.high } else { 0 }
    }

    pub fn is_empty(self) -> bool {
        !self.may_close && !self.may_open()
    }

    pub fn is_fixed(self) -> bool {
        self.lowest() == self.highest()
    }

    /// Without the unwanted levels, as far as they are "closed" or lie at the ends of the range.
    pub fn trimmed(mut self, unwanted: impl Fn(Level) -> bool) -> Self {
        self.may_close = self.may_close && !unwanted(0);
        while self.may_open() && unwanted(self.high) {
            self.high -= 1;
        }
        while self.may_open() && unwanted(self.low) {
            self.low += 1;
        }
        self
    }

    /// The levels below `level`, and the rest.
    pub fn split_at(self, level: Level) -> [Self; 2] {
        [
            Self { high: self.high.min(level - 1), ..self },
            Self { may_close: false, low: self.low.max(level), high: self.high },
        ]
    }
}
