//! How long and how boldly to ascend, which depends on the problem's shape.

use conloc_engine::Prepared;

#[derive(Debug, Clone, Copy)]
pub(super) struct Tempo {
    /// The share of the distance to the goal that an ascent's first step aims to gain.
    pub first_pace: f64,
    /// A node takes rounds of this many steps, until one closes less than a share `stall` of the gap.
    pub node_steps: usize,
    pub stall: f64,
    /// The steps with which a child is tried.
    pub trial_steps: usize,
}

const USUAL: Tempo = Tempo { first_pace: 0.23, node_steps: 10, stall: 0.2, trial_steps: 20 };
/// Among this many flows a short ascent cannot tell a gain from noise, but the noise of a step evens out.
const MANY_FLOWS: usize = 1000;
const WITH_MANY_FLOWS: Tempo = Tempo { first_pace: 0.33, node_steps: 30, trial_steps: 50, ..USUAL };
/// Without capacities one site's choice swings many flows, and steps cost little beside the rest of a node's work.
const WITHOUT_CAPACITIES: Tempo = Tempo { first_pace: 0.11, stall: 0.04, ..USUAL };

impl Tempo {
    pub fn of(prepared: &Prepared) -> Self {
        if prepared.amounts.len() > MANY_FLOWS {
            WITH_MANY_FLOWS
        } else if prepared.capacity_never_binds() {
            WITHOUT_CAPACITIES
        } else {
            USUAL
        }
    }
}
