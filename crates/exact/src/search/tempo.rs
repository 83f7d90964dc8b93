//! How long and how boldly to ascend, which depends on the problem's shape.

use conloc_engine::{Blocks, Pace, Prices};

#[derive(Debug, Clone, Copy)]
pub(super) struct Tempo {
    pub pace: Pace,
    /// A node takes rounds of this many steps, until one closes less than a share `stall` of the gap.
    pub node_steps: usize,
    pub stall: f64,
    /// The steps with which a child is tried.
    pub trial_steps: usize,
}

const USUAL: Tempo = Tempo { pace: Pace::HASTY, node_steps: 10, stall: 0.2, trial_steps: 20 };
/// Among this many flows a short ascent cannot tell a gain from noise, but the noise of a step evens out.
const MANY_FLOWS: usize = 1000;
const WITH_MANY_FLOWS: Tempo =
    Tempo { pace: Pace { first: 0.33, ..Pace::HASTY }, node_steps: 30, trial_steps: 50, ..USUAL };
/// On a map, a change of prices takes many steps to spread.
const ON_A_LARGE_MAP: Tempo = Tempo { pace: Pace::PATIENT, ..WITH_MANY_FLOWS };
/// There, fewer flows count as many if what they pay is this uneven, as between cities and villages.
const MANY_UNEVEN_FLOWS: usize = 200;
const UNEVEN: f64 = 0.8;
/// Without capacities one site's choice swings many flows, and steps cost little beside the rest of a node's work.
const WITHOUT_CAPACITIES: Tempo = Tempo { pace: Pace { first: 0.11, ..Pace::HASTY }, stall: 0.04, ..USUAL };

/// The coefficient of variation of what the flows pay at the first prices.
fn unevenness(blocks: &Blocks) -> f64 {
    let (prices, amounts) = (Prices::initial(blocks), &blocks.prepared.amounts);
    let payments = || amounts.iter().enumerate().map(|(flow, amount)| amount * prices.of_flow(blocks, flow));
    let mean = payments().sum::<f64>() / amounts.len() as f64;
    (payments().map(|payment| (payment / mean - 1.0).powi(2)).sum::<f64>() / amounts.len() as f64).sqrt()
}

impl Tempo {
    pub const WHOLE_FLOWS: Self = Self { pace: Pace::HASTY, node_steps: 20, stall: 0.1, trial_steps: 30 };

    pub fn of_split_flows(blocks: &Blocks) -> Self {
        let (prepared, flows) = (blocks.prepared, blocks.prepared.amounts.len());
        let is_map = !prepared.trips_are_long();
        if is_map && (flows > MANY_FLOWS || (flows > MANY_UNEVEN_FLOWS && unevenness(blocks) > UNEVEN)) {
            ON_A_LARGE_MAP
        } else if flows > MANY_FLOWS {
            WITH_MANY_FLOWS
        } else if prepared.capacity_never_binds() {
            WITHOUT_CAPACITIES
        } else {
            USUAL
        }
    }
}
