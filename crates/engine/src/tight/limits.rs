//! The steps of the prices of the budget and of a node's quotas.

use super::lagrangian::Lagrangian;
use super::prices::Prices;

/// The least weight of the newest excess in its mean square.
const NOISE_WEIGHT: f64 = 0.04;
/// A step of the budget's price aims for this share of what the flows' step does. The two are set apart, since that price
/// may have to rise a hundredfold, and would starve the flows' steps meanwhile.
const BUDGET_PACE: f64 = 0.05;
/// The weight of the newest excess in the direction of that step, which damps its swings.
const BUDGET_RECENCY: f64 = 0.2;
/// A quota weighs as much as this many sites' loads.
const QUOTA_WEIGHT: f64 = 20.0;
/// Excesses below this share of the budget, and mean squares below this many sites, move a price less than in full.
const BUDGET_DAMPING: f64 = 1e-3;
const QUOTA_DAMPING: f64 = 0.3;

/// One limit's running averages. Its price moves by its mean excess over its mean square excess, whatever its units.
#[derive(Debug, Clone, Copy, Default)]
struct Limit {
    excess: f64,
    square: f64,
    step: f64,
}

impl Limit {
    fn average(&mut self, excess: f64, weight: f64) {
        self.excess += weight * (excess - self.excess);
        self.square += weight.max(NOISE_WEIGHT) * (excess * excess - self.square);
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct LimitSteps {
    budget: Limit,
    quotas: Vec<Limit>,
}

impl LimitSteps {
    /// Mixes the last estimate's excesses into the averages. Returns the slope along the quotas' new steps, as an amount of flow.
    pub fn average(&mut self, lagrangian: &impl Lagrangian, at: &Prices, weight: f64) -> f64 {
        let (prepared, quotas, levels) =
            (lagrangian.blocks().prepared, &lagrangian.choices().quotas, lagrangian.levels());
        if prepared.budget.is_normal() {
            let (budget, excess) = (&mut self.budget, prepared.building_cost(levels) - prepared.budget);
            budget.average(excess, weight);
            let direction = budget.excess + BUDGET_RECENCY * (excess - budget.excess);
            budget.step = BUDGET_PACE * direction / (budget.square + (BUDGET_DAMPING * prepared.budget).powi(2));
        }
        self.quotas.resize(quotas.len(), Limit::default());
        if quotas.is_empty() {
            return 0.0;
        }
        let amount = QUOTA_WEIGHT * prepared.demand / levels.iter().filter(|&&level| level > 0).count().max(1) as f64;
        let mut slope = 0.0;
        for ((limit, quota), &price) in self.quotas.iter_mut().zip(quotas).zip(&at.quotas) {
            limit.average(quota.excess(levels, lagrangian.blocks()), weight);
            let can_move = limit.excess > 0.0 || price > 0.0;
            limit.step = if can_move { amount * limit.excess / (limit.square + QUOTA_DAMPING) } else { 0.0 };
            slope += limit.excess * limit.step;
        }
        slope
    }

    /// The flows' step aims to gain `aim`, and has this `length` in money per unit of flow.
    pub fn take(&self, from: &Prices, aim: f64, length: f64, to: &mut Prices) {
        to.budget = (from.budget + aim * self.budget.step).max(0.0);
        to.quotas.clear();
        to.quotas
            .extend(from.quotas.iter().zip(&self.quotas).map(|(price, limit)| (price + length * limit.step).max(0.0)));
    }
}
