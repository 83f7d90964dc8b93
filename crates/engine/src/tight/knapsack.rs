//! One site's continuous knapsack in one scenario, for all its sizes at once, without sorting.
//!
//! The best profit V(c) is concave in the capacity c. A probe at threshold t takes every flow
//! whose unit profit exceeds t, and gives a point of V with the tangent there. Tangents bound V
//! from above, and chords from below.
//!
//! With a load cost g, a size earns the most of V(load) - g(load). A probe then bounds that by its surplus plus g*(t), and
//! the best threshold is where the amount taken is the load that g wants. A least load can make it negative.

use std::ops::Range;

use super::blocks::MAX_PRICE;
use super::kernels::{self, Lanes, Probe};
use super::probe::{Prospect, Size, Stage, best_load};
use super::shortlists::Markets;
use crate::load_cost::LoadCost;

const MAX_PROBES: usize = 24;
/// The true profit lies between tangent and chord, and is taken to be this far along.
const TOWARDS_CHORD: f32 = 0.45;
/// A size's flattery fades by this factor with each valuation, so that it gets another look in time.
const FLATTERY_KEPT: f32 = 0.97;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Effort {
    pub work: u64,
    /// The blocks that were read because a threshold lay below its list's floor.
    pub below_floor: usize,
}

/// Everything here is inlined into its vectorised caller.
pub(super) struct Knapsack<'a> {
    pub markets: Markets<'a>,
    pub effort: &'a mut Effort,
    /// By level.
    pub sizes: &'a mut [Size],
    /// By level, in scaled units. Empty where sizes are capacities and nothing more.
    pub load_costs: &'a [LoadCost],
    /// The levels in the site's domain.
    pub levels: Range<usize>,
}

impl Knapsack<'_> {
    /// Drops what is known from the last prices.
    #[inline(always)]
    pub fn forget(&mut self) {
        for size in &mut self.sizes[self.levels.clone()] {
            size.profit = f32::INFINITY;
            size.stage = Stage::Untried;
            size.flattery *= FLATTERY_KEPT;
        }
    }

    #[inline(always)]
    fn lowest_threshold(&self, level: usize) -> f32 {
        if self.load_costs.get(level).is_some_and(|cost| cost.least > 0.0) { -MAX_PRICE } else { 0.0 }
    }

    /// Probes on both sides of where `level` last had its threshold, in one pass.
    #[inline(always)]
    pub fn begin(&mut self, level: usize) {
        let size = &mut self.sizes[level];
        size.over = None;
        size.under = Probe::NOTHING;
        size.stage = Stage::Begun;
        let low = (size.settled - size.drift).max(self.markets.floor);
        let probes = kernels::probe_twice(self.markets.listed, low, size.settled.max(low) + size.drift);
        probes.into_iter().for_each(|probe| self.record(level, probe));
        self.effort.work += 2 * self.markets.listed.blocks.len() as u64 + 40;
    }

    #[inline(always)]
    fn record(&mut self, level: usize, probe: Probe) {
        for other in self.levels.clone() {
            let size = &mut self.sizes[other];
            let profit = match self.load_costs.get(other) {
                None => probe.tangent(size.capacity),
                Some(cost) => probe.surplus + cost.conjugate(probe.threshold.into()) as f32,
            };
            let is_lower = profit < size.profit && size.stage != Stage::Finished;
            size.threshold = std::hint::select_unpredictable(is_lower, probe.threshold, size.threshold);
            size.profit = std::hint::select_unpredictable(is_lower, profit, size.profit);
        }
        let size = &mut self.sizes[level];
        let wanted =
            self.load_costs.get(level).map_or(size.capacity, |cost| cost.most_wanted(probe.threshold.into()) as f32);
        if probe.taken > wanted {
            size.over = Some(probe);
        } else if probe.threshold < size.under.threshold {
            size.under = probe;
        }
    }

    /// Probes until the profit of a level is known within `tolerance`.
    #[inline(always)]
    pub fn finish(&mut self, level: usize, tolerance: f32) {
        let lowest = self.lowest_threshold(level);
        let Size { stage, profit: by_others, .. } = self.sizes[level];
        if stage == Stage::Untried {
            self.begin(level);
        }
        let mut probes = 0;
        loop {
            let size = &mut self.sizes[level];
            let Prospect { error, next } = match self.load_costs.get(level) {
                None => size.prospect(),
                Some(cost) => size.prospect_with(cost),
            };
            let inside =
                next >= lowest && next < size.under.threshold && size.over.is_none_or(|over| next > over.threshold);
            if !(error > tolerance && inside && probes < MAX_PROBES) {
                size.settle(if inside { next } else { size.threshold });

                if error <= tolerance && error > 0.0 {
                    size.profit -= TOWARDS_CHORD * error;
                }
                size.stage = Stage::Finished;
                if stage == Stage::Untried && by_others.is_finite() {
                    size.flattery = by_others - size.profit;
                }
                return;
            }
            probes += 1;
            let next = if size.under.threshold > self.markets.floor { next.max(self.markets.floor) } else { next };
            let market = self.markets.for_threshold(next);
            self.effort.work += market.blocks.len() as u64 + 40;
            self.effort.below_floor += market.blocks.len() - self.markets.listed.blocks.len();
            let probe = kernels::probe(market, next);
            self.record(level, probe);
        }
    }

    /// Subtracts from `unserved` a load that fits a finished level: the chord's mix of the two nearest probes.
    #[inline(always)]
    pub fn serve(&mut self, level: usize, unserved: &mut [Lanes]) {
        let Size { over, under, capacity, .. } = self.sizes[level];
        let (low, share) = over.map_or((under.threshold, 0.0), |over| {
            let load = self.load_costs.get(level).map_or(capacity, |cost| best_load(cost, over, under));
            (
                over.threshold,
                if over.taken > under.taken { (load - under.taken) / (over.taken - under.taken) } else { 0.0 },
            )
        });
        let market = self.markets.for_threshold(low);
        self.effort.work += market.blocks.len() as u64 + 10;
        kernels::serve(market, low, under.threshold, share, unserved);
    }
}
