//! The multipliers of the tight Lagrangian.

use super::blocks::{Blocks, MAX_PRICE, power_of_two_near};
use super::choices::Quota;
use super::kernels::{LANES, Lanes, vectorised};

/// As a share of the largest price.
const FINEST_GRID: f64 = 1e-15;
const TIGHT_BUDGET_EFFORT: usize = 10;

vectorised! {
    fn mix(prices: &mut [Lanes], others: &[Lanes], share: f32) {
        for (price, &other) in prices.iter_mut().zip(others) {
            *price = *price + Lanes::splat(share) * (other - *price);
        }
    }
}

#[derive(Debug)]
pub struct Prices {
    /// Lambda, for each flow.
    pub(super) flows: Vec<Lanes>,
    /// Per unit of money spent on building.
    pub budget: f64,
    /// Per open site, for each of the node's quotas.
    pub quotas: Vec<f64>,
}

/// By hand, since the derived `clone_from` would allocate at every step of an ascent.
impl Clone for Prices {
    fn clone(&self) -> Self {
        Self { flows: self.flows.clone(), budget: self.budget, quotas: self.quotas.clone() }
    }

    fn clone_from(&mut self, other: &Self) {
        self.flows.clone_from(&other.flows);
        self.budget = other.budget;
        self.quotas.clone_from(&other.quotas);
    }
}

impl Prices {
    pub fn initial(blocks: &Blocks) -> Self {
        Self { flows: blocks.first_prices.clone(), budget: 0.0, quotas: Vec::new() }
    }

    /// Whether building costs count more than double. Few covers are then affordable, and they are hard to find.
    pub fn budget_is_tight(&self) -> bool {
        self.budget > 1.0
    }

    /// The states that a search for a cover should keep at these prices, if it usually keeps `usual`.
    pub fn cover_states(&self, usual: usize) -> usize {
        if self.budget_is_tight() { TIGHT_BUDGET_EFFORT * usual } else { usual }
    }

    /// Per unit of the flow, in money.
    pub fn of_flow(&self, blocks: &Blocks, flow: usize) -> f64 {
        let position = blocks.positions[flow];
        f64::from(self.flows[position / LANES].0[position % LANES]) * blocks.price_unit
    }

    /// The reverse of [`of_flow`](Self::of_flow), for every flow.
    pub fn set_flows(&mut self, blocks: &Blocks, price: impl Fn(usize) -> f64) {
        for (flow, position) in blocks.positions.iter().enumerate() {
            let scaled = (price(flow) / blocks.price_unit) as f32;
            self.flows[position / LANES].0[position % LANES] = scaled.clamp(-MAX_PRICE, MAX_PRICE);
        }
    }

    pub(super) fn are_below(&self, ceilings: &[Lanes]) -> bool {
        !self.flows.iter().zip(ceilings).any(|(price, &ceiling)| price.any_above(ceiling))
    }

    pub(super) fn keep_below(&mut self, ceilings: &[Lanes]) {
        self.flows.iter_mut().zip(ceilings).for_each(|(price, &ceiling)| *price = price.min(ceiling));
    }

    pub(super) fn move_towards(&mut self, other: &Self, share: f64) {
        mix(&mut self.flows, &other.flows, share as f32);
        self.budget += share * (other.budget - self.budget);
        self.quotas.iter_mut().zip(&other.quotas).for_each(|(price, other)| *price += share * (other - *price));
    }

    /// Rounds the flows' prices to multiples of a power of two, which is at most `step` unless the multiples would then
    /// be too large for a whole number. Returns it, in money.
    pub fn round_to_grid(&mut self, blocks: &Blocks, step: f64) -> f64 {
        let largest = self.flows.iter().flat_map(|block| block.0).fold(1.0, |largest, price| price.abs().max(largest));
        let grid =
            power_of_two_near((step / blocks.price_unit).clamp(f64::from(largest) * FINEST_GRID, f64::from(largest)));
        let on_grid =
            |price: f32| ((f64::from(price) / grid + 0.5f64.copysign(price.into())) as i64 as f64 * grid) as f32;
        self.flows.iter_mut().for_each(|block| block.0 = block.0.map(on_grid));
        grid * blocks.price_unit
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.flows[..])
    }

    /// Sets what the quotas charge for each level of each site. Returns what the limits' prices take off the value,
    /// and the sum of the sizes of all these terms.
    pub(super) fn charge(&self, blocks: &Blocks, quotas: &[Quota], charges: &mut [f64]) -> (f64, f64) {
        let mut allowance = if self.budget > 0.0 { self.budget * blocks.prepared.budget } else { 0.0 };
        let mut magnitude = allowance.abs();
        if !quotas.is_empty() {
            charges.fill(0.0);
        }
        for (quota, &price) in quotas.iter().zip(&self.quotas).filter(|(_, price)| **price > 0.0) {
            let (signed, mut heaviest) = (quota.sign() * price, 0);
            for &site in quota.sites.iter() {
                let keys = blocks.level_starts[site] + 1..blocks.level_starts[site + 1];
                heaviest += usize::from(quota.weights[keys.end - 1]);
                keys.for_each(|key| charges[key] += signed * f64::from(quota.weights[key]));
            }
            allowance += quota.sign() * price * quota.count as f64;
            magnitude += price * heaviest.max(quota.count) as f64;
        }
        (allowance, magnitude)
    }
}
