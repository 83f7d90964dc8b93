//! How the cost changes with one limit.

use crate::outcome::Outcome;

/// The limit that a sweep varies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum SweepOver {
    MaxSites,
    Budget,
    MaxUse,
    MaxDistance,
}

impl SweepOver {
    pub const ALL: &[Self] = &[Self::MaxSites, Self::Budget, Self::MaxUse, Self::MaxDistance];

    /// The name of its flag.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::MaxSites => "max-sites",
            Self::Budget => "budget",
            Self::MaxUse => "max-use",
            Self::MaxDistance => "max-distance",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|over| over.as_str() == name)
    }
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SweepPoint {
    pub value: f64,
    pub outcome: Outcome,
}

impl SweepPoint {
    pub fn new(value: f64, outcome: Outcome) -> Self {
        Self { value, outcome }
    }
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Sweep {
    pub over: SweepOver,
    /// By ascending value.
    pub points: Vec<SweepPoint>,
}

impl Sweep {
    pub fn new(over: SweepOver, points: Vec<SweepPoint>) -> Self {
        Self { over, points }
    }
}
