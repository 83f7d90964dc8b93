//! The prices at which sites are valued, and how carefully.

use super::kernels::Lanes;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Care {
    /// Sites that were far from opening keep their last values.
    Quick,
    /// Every site is valued.
    Full,
    /// Besides, every level that comes this near the margin is solved.
    Close { within: f64 },
}

#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub flows: &'a [Lanes],
    /// What a unit of building cost counts as.
    pub building: f64,
    /// By site and level.
    pub charges: &'a [f64],
    /// The cover's last prices, and how far its optimum lay above its LP's. They only tell which sites need a close look.
    pub capacity: f64,
    pub connection: f64,
    pub margin: f64,
    pub care: Care,
    /// For one knapsack's profit, in scaled units.
    pub tolerance: f32,
}

impl Terms<'_> {
    /// A level that misses being chosen by more than this needs no more probes.
    #[inline(always)]
    pub fn reach(&self) -> f64 {
        if let Care::Close { within } = self.care { self.margin + within } else { self.margin }
    }
}
