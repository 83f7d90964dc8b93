//! The steps of the flows' prices: running averages of their subgradients, each scaled by its signal against its noise.

use super::kernels::{Lanes, vectorised};

/// The weight of the newest subgradient in the mean square, and in the direction.
const NOISE_WEIGHT: f32 = 0.05;
const RECENCY: f32 = 0.22;
/// A flow's step is its direction times (1 + EMPHASIS |mean|) / (mean square + DAMPING).
const DAMPING: f32 = 0.015;
const EMPHASIS: f32 = 40.0;
/// It also grows with the root of the flow's price, as a multiple of the mean price within these limits.
const LEAST_RELATIVE_PRICE: f32 = 0.1;
const MAX_RELATIVE_PRICE: f32 = 1e4;

#[derive(Debug, Clone, Copy)]
struct Average {
    subgradient: Lanes,
    square: Lanes,
    step: Lanes,
    slope: Lanes,
    scale: Lanes,
}

vectorised! {
    /// Returns the part of the slope that the ceilings block.
    fn advance(from: &[Lanes], averages: &[Average], length: f32, lowest: f32, ceilings: &[Lanes], to: &mut [Lanes]) -> f32 {
        let (from, averages, ceilings) = (&from[..to.len()], &averages[..to.len()], &ceilings[..to.len()]);
        let mut blocked = Lanes::ZERO;
        for (block, to) in to.iter_mut().enumerate() {
            let wanted = from[block] + averages[block].step * Lanes::splat(length);
            blocked = blocked + wanted.if_above(ceilings[block], averages[block].slope);
            *to = wanted.min(ceilings[block]).max(Lanes::splat(lowest));
        }
        blocked.sum()
    }
}

vectorised! {
    /// Returns the subgradient's product with the old step, and the slope along the new one.
    fn blend(unserved: &[Lanes], amounts: &[Lanes], weight: f32, averages: &mut [Average]) -> (f32, f32) {
        let weight = Lanes::splat(weight);
        let noise_weight = Lanes::splat(NOISE_WEIGHT);
        let damping = Lanes::splat(DAMPING);
        let emphasis = Lanes::splat(EMPHASIS);
        let recency = Lanes::splat(RECENCY);
        let (mut agreement, mut slope) = (Lanes::ZERO, Lanes::ZERO);
        for ((&unserved, &amount), average) in unserved.iter().zip(amounts).zip(averages) {
            agreement = agreement + amount * unserved * average.step;
            // The offset keeps averages that decay towards 0 out of the slow subnormal range.
            let unserved = unserved + Lanes::splat(1e-9);
            let mean = average.subgradient + weight * (unserved - average.subgradient);
            let square = average.square + noise_weight * (unserved * unserved - average.square);
            let direction = mean + recency * (unserved - mean);
            let step = average.scale * direction * (Lanes::splat(1.0) + emphasis * mean.abs()) / (square + damping);
            *average = Average { subgradient: mean, square, step, slope: amount * direction * step, ..*average };
            slope = slope + average.slope;
        }
        (agreement.sum(), slope.sum())
    }
}

vectorised! {
    fn scale_by_price(prices: &[Lanes], amounts: &[Lanes], averages: &mut [Average]) {
        let (mut paid, mut total) = (Lanes::ZERO, Lanes::ZERO);
        for (&price, &amount) in prices.iter().zip(amounts) {
            (paid, total) = (paid + price.abs() * amount, total + amount);
        }
        let per_mean = Lanes::splat(total.sum() / paid.sum().max(1e-20));
        for (average, price) in averages.iter_mut().zip(prices) {
            let relative = (price.abs() * per_mean).min(Lanes::splat(MAX_RELATIVE_PRICE)) + Lanes::splat(LEAST_RELATIVE_PRICE);
            average.scale = Lanes(relative.0.map(f32::sqrt));
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct FlowSteps(Vec<Average>);

impl FlowSteps {
    pub fn new(blocks: usize) -> Self {
        Self(vec![
            Average {
                subgradient: Lanes::ZERO,
                square: Lanes::splat(1.0),
                step: Lanes::ZERO,
                slope: Lanes::ZERO,
                scale: Lanes::splat(1.0)
            };
            blocks
        ])
    }

    /// On a map, prices differ a hundredfold between town and country, and so must their steps.
    pub fn rescale(&mut self, prices: &[Lanes], amounts: &[Lanes]) {
        scale_by_price(prices, amounts, &mut self.0);
    }

    /// Mixes in a subgradient. Returns its product with the old step, and the slope along the new one.
    pub fn average(&mut self, unserved: &[Lanes], amounts: &[Lanes], weight: f32) -> (f32, f32) {
        blend(unserved, amounts, weight, &mut self.0)
    }

    /// Steps to prices between `lowest` and the `ceilings`. Returns the part of the slope that those block.
    pub fn take(&self, from: &[Lanes], length: f32, lowest: f32, ceilings: &[Lanes], to: &mut [Lanes]) -> f32 {
        advance(from, &self.0, length, lowest, ceilings, to)
    }
}
