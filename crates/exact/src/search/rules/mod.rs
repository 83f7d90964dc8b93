//! What follows from a node's own choices, before any bound.

mod budget;
mod limits;
mod twins;

use budget::Budget;
use conloc_engine::{Blocks, Choices, Clock};
use limits::{narrow_to_limits, narrow_to_quotas};
use twins::Twins;

use super::devices::{Device, Devices};

#[derive(Clone)]
pub(super) struct Rules<'a> {
    blocks: &'a Blocks<'a>,
    pub budget: Budget<'a>,
    pub twins: Twins,
}

impl<'a> Rules<'a> {
    pub fn new(blocks: &'a Blocks<'a>, devices: Devices) -> Self {
        let twins = if devices.has(Device::Twins) { Twins::find(blocks.prepared) } else { Twins::default() };
        Self { blocks, budget: Budget::new(blocks), twins }
    }

    /// Removes the levels that would break a rule or a quota. False if nothing is left.
    /// If one choice is left, it obeys them all.
    pub fn narrow(&mut self, choices: &mut Choices, devices: Devices, clock: &Clock) -> bool {
        let has_budget = self.blocks.prepared.budget.is_finite() && devices.has(Device::BudgetCover);
        self.narrow_by_counting(choices, devices)
            && (!has_budget || self.budget.narrow(choices, clock) && self.narrow_by_counting(choices, devices))
    }

    /// Each of these can open a site that breaks another, so they repeat until none changes anything.
    fn narrow_by_counting(&self, choices: &mut Choices, devices: Devices) -> bool {
        loop {
            let before = choices.domains.clone();
            if devices.has(Device::Twins) {
                self.twins.narrow(&mut choices.domains);
            }
            if !narrow_to_limits(&mut choices.domains, self.blocks.prepared) || !narrow_to_quotas(choices, self.blocks)
            {
                return false;
            } else if choices.domains == before {
                return true;
            }
        }
    }
}
