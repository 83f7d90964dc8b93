//! One site's continuous knapsack in one scenario, for all its sizes at once, without sorting.
//!
//! The best profit V(c) is concave in the capacity c. A probe at threshold t takes every flow
//! whose unit profit exceeds t, and gives a point of V with the tangent there. Tangents bound V
//! from above, which keeps the Lagrangian value on the safe side; chords bound it from below.
//!
//! With a load cost g, a size earns the most of V(load) - g(load). A probe then bounds that by its surplus plus g*(t), and
//! the best threshold is where the amount taken is the load that g wants. A least load can make it negative.

use std::ops::Range;

use super::blocks::MAX_PRICE;
use super::kernels::{self, Candidates, Lanes};
use super::probe::{Probe, Prospect, Size, best_load};
use crate::load_cost::LoadCost;

const MAX_PROBES: usize = 24;

#[derive(Debug, Clone, Default)]
pub(super) struct Knapsack {
    /// Its part of the relaxation's candidate lists.
    pub list: Range<usize>,
    /// By level.
    pub sizes: Vec<Size>,
    /// By level, in scaled units. Empty where sizes are capacities and nothing more.
    pub load_costs: Vec<LoadCost>,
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
        let lower = |size: &mut Size, profit: f32| {
            if profit < size.profit {
                (size.profit, size.threshold) = (profit, threshold);
            }
        };
        if self.load_costs.is_empty() {
            self.sizes[levels].iter_mut().for_each(|size| lower(size, probe.tangent(size.capacity)));
        } else {
            for (size, load_cost) in self.sizes[levels.clone()].iter_mut().zip(&self.load_costs[levels]) {
                lower(size, surplus + load_cost.conjugate(threshold.into()) as f32);
            }
        }
    }

    /// The nearest probes that took too much, and that did not.
    fn bracket(&self, took_too_much: impl Fn(Probe) -> bool) -> (Option<Probe>, Probe) {
        let (mut over, mut under) = (None::<Probe>, Probe::NOTHING);
        for &probe in &self.probes {
            if took_too_much(probe) {
                over = over.filter(|over| over.threshold > probe.threshold).or(Some(probe));
            } else if probe.threshold < under.threshold {
                under = probe;
            }
        }
        (over, under)
    }

    fn bracket_of(&self, level: usize) -> (Option<Probe>, Probe) {
        let capacity = self.sizes[level].capacity;
        match self.load_costs.get(level) {
            None => self.bracket(|probe| probe.taken > capacity),
            Some(cost) => self.bracket(|probe| probe.taken > cost.most_wanted(probe.threshold.into()) as f32),
        }
    }

    /// Probes once more for `level`, unless its profit is known within `tolerance`: then returns false.
    pub fn refine(&mut self, market: &Market, levels: Range<usize>, level: usize, tolerance: f32) -> bool {
        let size = self.sizes[level];
        let (over, under) = self.bracket_of(level);
        let (Prospect { error, next }, lowest) = match self.load_costs.get(level) {
            None => (size.prospect(over, under), 0.0),
            Some(cost) => (size.prospect_with(cost, over, under), if cost.least > 0.0 { -MAX_PRICE } else { 0.0 }),
        };
        let inside = |threshold: f32| {
            threshold >= lowest && threshold < under.threshold && over.is_none_or(|over| threshold > over.threshold)
        };
        let next = if inside(size.settled) { size.settled } else { next };
        if error > tolerance && inside(next) && self.probes.len() < MAX_PROBES + 2 * levels.len() {
            self.probe(market, levels, next);
            return true;
        }
        let Size { drift, threshold, settled, .. } = size;
        self.sizes[level].drift =
            (0.75 * drift + 0.5 * (threshold - settled).abs()).max(1e-5 * threshold.abs()).max(1e-12);
        self.sizes[level].settled = threshold;
        false
    }

    /// Subtracts from `unserved` a load that fits `level`: the chord's mix of the two nearest probes.
    pub fn serve(&self, market: &Market, level: usize, unserved: &mut [Lanes]) {
        let (over, under) = self.bracket_of(level);
        let (low, share) = over.map_or((under.threshold, 0.0), |over| {
            let load =
                self.load_costs.get(level).map_or(self.sizes[level].capacity, |cost| best_load(cost, over, under));
            (
                over.threshold,
                if over.taken > under.taken { (load - under.taken) / (over.taken - under.taken) } else { 0.0 },
            )
        });
        kernels::serve(self.candidates(market), market.prices, low, under.threshold, share, unserved);
    }

    /// The blocks read since the restart, with an allowance for each probe's overhead.
    pub fn work(&self) -> u64 {
        (self.probes.len() * (self.list.len() + 40)) as u64
    }
}
