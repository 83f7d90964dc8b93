//! The steps of the prices of the budget and of a node's quotas.

use super::prices::Prices;
use super::relaxation::Relaxation;

/// The least weight of the newest excess in its mean square.
const NOISE_WEIGHT: f64 = 0.04;
/// The budget weighs as much as this share of all flow, and a quota as much as this many sites' loads.
const BUDGET_WEIGHT: f64 = 0.3;
const QUOTA_WEIGHT: f64 = 20.0;
/// Excesses below this share of the budget, and mean squares below this many sites, move a price less than in full.
const BUDGET_DAMPING: f64 = 1e-3;
const QUOTA_DAMPING: f64 = 0.3;

/// One limit's running averages. Its price moves by its mean excess over its mean square excess, whatever its units.
#[derive(Debug, Clone, Copy, Default)]
struct Limit {
    excess: f64,
    square: f64,
    /// The change of the price, per unit of a flow's change.
    step: f64,
}

impl Limit {
    /// The limit weighs as much as an `amount` of flow. Returns the slope along its new step.
    fn average(&mut self, excess: f64, weight: f64, price: f64, amount: f64, damping: f64) -> f64 {
        self.excess += weight * (excess - self.excess);
        self.square += weight.max(NOISE_WEIGHT) * (excess * excess - self.square);
        let can_move = self.excess > 0.0 || price > 0.0;
        self.step = if can_move { amount * self.excess / (self.square + damping) } else { 0.0 };
        self.excess * self.step
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct LimitSteps {
    budget: Limit,
    quotas: Vec<Limit>,
}

impl LimitSteps {
    /// Mixes the last estimate's excesses into the averages. Returns the slope along the new steps, as an amount of flow.
    pub fn average(&mut self, relaxation: &Relaxation, at: &Prices, weight: f64) -> f64 {
        let (prepared, quotas, levels) =
            (relaxation.blocks.prepared, &relaxation.choices.quotas, &relaxation.cover.levels);
        let mut slope = 0.0;
        if prepared.budget.is_normal() {
            let excess = prepared.building_cost(levels) - prepared.budget;
            let damping = (BUDGET_DAMPING * prepared.budget).powi(2);
            slope += self.budget.average(excess, weight, at.budget, BUDGET_WEIGHT * prepared.demand, damping);
        }
        self.quotas.resize(quotas.len(), Limit::default());
        let amount = QUOTA_WEIGHT * prepared.demand / relaxation.sites.serving.max(1) as f64;
        for ((limit, quota), &price) in self.quotas.iter_mut().zip(quotas).zip(&at.quotas) {
            slope += limit.average(quota.excess(levels), weight, price, amount, QUOTA_DAMPING);
        }
        slope
    }

    /// `length` is in money per unit of flow.
    pub fn take(&self, from: &Prices, length: f64, to: &mut Prices) {
        to.budget = (from.budget + length * self.budget.step).max(0.0);
        to.quotas.clear();
        to.quotas
            .extend(from.quotas.iter().zip(&self.quotas).map(|(price, limit)| (price + length * limit.step).max(0.0)));
    }
}
