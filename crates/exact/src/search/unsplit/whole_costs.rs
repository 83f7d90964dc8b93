//! Where every plan costs a whole number, a bound can be rounded up.

use conloc_engine::Prepared;

/// Costs count as whole numbers if no plan's is further than this from one.
const MAX_ERROR: f64 = 1e-4;

#[derive(Debug, Clone, Copy)]
pub(super) struct WholeCosts {
    /// No plan's cost, without the base cost, is further than this from a whole number.
    error: f64,
}

fn largest_error(costs: impl Iterator<Item = f64>) -> f64 {
    let error = |cost: f64| (cost - cost.round()).abs() + f64::EPSILON * cost;
    costs.filter(|cost| cost.is_finite()).map(error).fold(0.0, f64::max)
}

impl WholeCosts {
    pub fn detect(prepared: &Prepared) -> Option<Self> {
        if prepared.problem.operation().has_queues() {
            return None;
        }
        let building = prepared.menus.iter().map(|menu| largest_error(menu.cost.iter().copied()));
        let flows = prepared.amounts.iter().enumerate();
        let moving = flows.map(|(flow, amount)| largest_error(prepared.row(flow).iter().map(|cost| amount * cost)));
        let add = |sum: f64, error: f64| Some(sum + 2.0 * error).filter(|&sum| sum < MAX_ERROR);
        building.chain(moving).try_fold(0.0, add).map(|error| Self { error })
    }

    pub fn round_up(self, bound: f64) -> f64 {
        bound.max((bound - self.error).ceil() - self.error)
    }

    /// A low bound that still rounds up to `cutoff`.
    pub fn least_reaching(self, cutoff: f64) -> f64 {
        cutoff.min((cutoff + self.error).ceil() - 1.0 + 2.0 * self.error + MAX_ERROR)
    }
}
