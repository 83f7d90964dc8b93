//! Crossing the border of feasibility back and forth: a site's fine rises while its load is out of bounds, and all
//! fines fall once every load is within them.

use conloc_engine::Clock;

use super::chains::Chains;

/// The search gives up after this many local optima in a row that are infeasible.
const MAX_INFEASIBLE_ROUNDS: usize = 60;
/// After this many of them the lowest fine rises too, since an overload may be going round from site to site.
const CALM_ROUNDS: usize = 3;
const GENERAL_RISE: f64 = 1.4;
/// The first fines come to at least this share of the loss allowed, since low fines are slow to give a plan.
const HASTE: f64 = 0.5;
/// The same for the few units that are still out of bounds after the calm rounds.
const LATE_HASTE: f64 = 0.2;
/// Fines are multiplied by a random factor from these ranges, which keeps the search from cycling.
const RISE: (f64, f64) = (1.2, 2.0);
const FALL: (f64, f64) = (0.1, 0.6);

#[derive(Clone, Default)]
pub(super) struct Oscillation {
    draws: u64,
}

impl Oscillation {
    /// Each flow's site in the best feasible assignment met. Stops early at one within `allowed_loss` of the split routing.
    pub fn search(
        &mut self,
        chains: &mut Chains,
        patience: usize,
        allowed_loss: f64,
        clock: &Clock,
    ) -> Option<Vec<usize>> {
        let mut best = None;
        let mut least_loss = f64::INFINITY;
        let (mut infeasible_rounds, mut fruitless_rounds) = (0, 0);
        chains.raise_fines_to(HASTE * allowed_loss);
        while infeasible_rounds < MAX_INFEASIBLE_ROUNDS {
            chains.descend(clock);
            if chains.is_feasible() {
                infeasible_rounds = 0;
                fruitless_rounds += 1;
                let loss = chains.loss();
                if loss < least_loss * (1.0 - 1e-9) {
                    best = Some(chains.assignment());
                    least_loss = loss;
                    fruitless_rounds = 0;
                }
                if least_loss <= allowed_loss || fruitless_rounds >= patience {
                    break;
                }
                chains.scale_fines(|_| Some(self.draw(FALL)));
            } else {
                infeasible_rounds += 1;
                if infeasible_rounds >= CALM_ROUNDS {
                    chains.raise_low_fines(GENERAL_RISE);
                    chains.raise_fines_to(LATE_HASTE * allowed_loss);
                }
                chains.scale_fines(|is_out_of_bounds| is_out_of_bounds.then(|| self.draw(RISE)));
            }
            if clock.expired() {
                break;
            }
        }
        best
    }

    /// The next of a fixed sequence, spread evenly over the range by the golden ratio.
    fn draw(&mut self, (low, high): (f64, f64)) -> f64 {
        self.draws = self.draws.wrapping_add(0x9E37_79B9_7F4A_7C15);
        low + (high - low) * (self.draws as f64 / u64::MAX as f64)
    }
}
