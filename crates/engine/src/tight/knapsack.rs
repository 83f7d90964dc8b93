//! One site's continuous knapsack in one scenario, for all its sizes at once, without sorting.
//!
//! The best profit V(c) is concave in the capacity c. A probe at threshold t takes every flow
//! whose unit profit exceeds t, and gives a point of V with the tangent there. Tangents bound V
//! from above, which keeps the Lagrangian value on the safe side; chords bound it from below.

use std::ops::Range;

use super::kernels::{self, Candidates, Lanes};

const MAX_PROBES: usize = 24;

#[derive(Debug, Clone, Copy)]
struct Probe {
    threshold: f32,
    taken: f32,
    surplus: f32,
}

impl Probe {
    const NOTHING: Self = Self { threshold: f32::INFINITY, taken: 0.0, surplus: 0.0 };

    fn tangent(self, capacity: f32) -> f32 {
        self.surplus + self.threshold * capacity
    }
}

/// What is remembered about one size from one evaluation to the next.
#[derive(Debug, Clone, Copy)]
pub(super) struct Size {
    pub capacity: f32,
    /// The threshold of the lowest tangent, and that tangent's value.
    pub threshold: f32,
    pub profit: f32,
    /// How far the threshold moved lately.
    drift: f32,
    /// The threshold when the size was last solved closely.
    settled: f32,
}

impl Size {
    pub fn new(capacity: f32) -> Self {
        Self { capacity, threshold: 0.0, profit: 0.0, drift: 0.1, settled: 0.0 }
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Knapsack {
    /// Its part of the relaxation's candidate lists.
    pub list: Range<usize>,
    /// By level.
    pub sizes: Vec<Size>,
    probes: Vec<Probe>,
}

/// The data that probes read.
#[derive(Clone, Copy)]
pub(super) struct Market<'a> {
    pub blocks: &'a [u32],
    pub costs: &'a [Lanes],
    pub prices: &'a [Lanes],
    pub amounts: &'a [Lanes],
}

impl Knapsack {
    pub fn new(capacities: impl Iterator<Item = f32>) -> Self {
        Self { sizes: capacities.map(Size::new).collect(), ..Self::default() }
    }

    fn candidates<'a>(&self, market: &Market<'a>) -> Candidates<'a> {
        Candidates { blocks: &market.blocks[self.list.clone()], costs: &market.costs[self.list.clone()] }
    }

    /// Starts afresh at new prices, with one probe where `level` last had its threshold.
    pub fn restart(&mut self, market: &Market, levels: Range<usize>, level: usize) {
        self.probes.clear();
        self.sizes[levels.clone()].iter_mut().for_each(|size| size.profit = f32::INFINITY);
        self.probe(market, levels, self.sizes[level].settled);
    }

    fn probe(&mut self, market: &Market, levels: Range<usize>, threshold: f32) {
        let (taken, surplus) = kernels::probe(self.candidates(market), market.prices, market.amounts, threshold);
        let probe = Probe { threshold, taken, surplus };
        self.probes.push(probe);
        for size in &mut self.sizes[levels] {
            if probe.tangent(size.capacity) < size.profit {
                (size.profit, size.threshold) = (probe.tangent(size.capacity), threshold);
            }
        }
    }

    /// The nearest probes that took more than `capacity`, and that did not.
    fn bracket(&self, capacity: f32) -> (Option<Probe>, Probe) {
        let (mut over, mut under) = (None::<Probe>, Probe::NOTHING);
        for &probe in &self.probes {
            if probe.taken > capacity {
                over = over.filter(|over| over.threshold > probe.threshold).or(Some(probe));
            } else if probe.threshold < under.threshold {
                under = probe;
            }
        }
        (over, under)
    }

    /// Probes once more for `level`, unless its profit is known within `tolerance`: then returns false.
    pub fn refine(&mut self, market: &Market, levels: Range<usize>, level: usize, tolerance: f32) -> bool {
        let Size { capacity, profit, drift, settled, threshold } = self.sizes[level];
        let (over, under) = self.bracket(capacity);
        let stride = |from: f32| drift + 2.0 * (from - settled).abs();
        let (error, next) = match over {
            None => (under.threshold * (capacity - under.taken), (under.threshold - stride(under.threshold)).max(0.0)),
            Some(over) if under.threshold.is_infinite() => (
                profit - capacity * (over.threshold + over.surplus / over.taken),
                over.threshold + stride(over.threshold).min(over.surplus / over.taken),
            ),
            Some(over) => {
                // The mean profit of the flows between the probes is the chord's slope.
                let between = over.surplus - under.surplus - (under.threshold - over.threshold) * under.taken;
                let slope = over.threshold + between / (over.taken - under.taken);
                let error = ((under.threshold - slope) * (capacity - under.taken))
                    .min((slope - over.threshold) * (over.taken - capacity));
                (error, slope)
            }
        };
        let inside = |threshold: f32| {
            threshold >= 0.0 && threshold < under.threshold && over.is_none_or(|over| threshold > over.threshold)
        };
        let next = if inside(settled) { settled } else { next };
        if error > tolerance && inside(next) && self.probes.len() < MAX_PROBES + 2 * levels.len() {
            self.probe(market, levels, next);
            return true;
        }
        let size = &mut self.sizes[level];
        size.drift = (0.75 * drift + 0.5 * (threshold - settled).abs()).max(1e-5 * threshold).max(1e-12);
        size.settled = threshold;
        false
    }

    /// Subtracts from `unserved` a load that fits `level`: the chord's mix of the two nearest probes.
    pub fn serve(&self, market: &Market, level: usize, unserved: &mut [Lanes]) {
        let capacity = self.sizes[level].capacity;
        let (over, under) = self.bracket(capacity);
        let (low, share) = over.map_or((under.threshold, 0.0), |over| {
            (over.threshold, (capacity - under.taken) / (over.taken - under.taken))
        });
        kernels::serve(self.candidates(market), market.prices, low, under.threshold, share, unserved);
    }

    /// The blocks read since the restart, with an allowance for each probe's overhead.
    pub fn work(&self) -> u64 {
        (self.probes.len() * (self.list.len() + 40)) as u64
    }
}
