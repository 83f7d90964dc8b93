//! Filling a layout's scenarios from its certain flows.

use crate::error::{InvalidInstance, Item};
use crate::flow::Flow;
use crate::generator::Random;
use crate::layout::Layout;
use crate::problem::{MAX_SCENARIOS, Problem};
use crate::scenario::Scenario;

/// The most flows that [`Layout::vary_flows`] draws in all.
const MAX_DRAWN_FLOWS: usize = 5_000_000;

impl Layout {
    /// Where there are scenarios, moves the certain flows into each of them.
    pub fn add_flows_to_scenarios(&mut self) -> Result<(), InvalidInstance> {
        if self.flows.len() * self.scenarios.len() > MAX_DRAWN_FLOWS {
            let cause = format!(
                "{} flows in each of {} scenarios are more than the limit of {MAX_DRAWN_FLOWS}",
                self.flows.len(),
                self.scenarios.len()
            );
            return Err(InvalidInstance::new(Item::Scenarios, "", cause));
        }
        self.scenarios.iter_mut().for_each(|scenario| scenario.flows.extend_from_slice(&self.flows));
        self.flows.retain(|_| self.scenarios.is_empty());
        Ok(())
    }

    /// Replaces the flows by `count` equally likely scenarios, each flow within `percent` of its amount.
    ///
    /// Half of the swing is common to a scenario's flows, and evenly spaced over the scenarios. Half is
    /// each flow's own, and random. Independent swings alone would cancel out and leave the total fixed.
    pub fn vary_flows(&mut self, percent: f64, count: usize, seed: u64) -> Result<(), InvalidInstance> {
        let refuse = |cause: String| Err(InvalidInstance::new(Item::Whole, "", cause));
        if !self.scenarios.is_empty() {
            return refuse("the flows already come in scenarios, so they cannot also be varied".into());
        } else if !(0.0..=100.0).contains(&percent) {
            return refuse(format!("flows can vary by 0 to 100 percent, not by {percent}"));
        } else if !(1..=MAX_SCENARIOS).contains(&count) {
            return refuse(format!("the number of scenarios must be from 1 to {MAX_SCENARIOS}, not {count}"));
        } else if self.flows.len() * count > MAX_DRAWN_FLOWS {
            return refuse(format!(
                "{count} scenarios of {} flows are more than the limit of {MAX_DRAWN_FLOWS}",
                self.flows.len()
            ));
        }
        Problem::check_size(self.flows.len() * count, self.sites.len())?;
        let (mut flows, mut random) = (std::mem::take(&mut self.flows), Random::new(seed));
        // The same plant gives the same scenarios, in whatever order its flows are listed.
        flows.retain(|flow| flow.amount != 0.0);
        flows.sort_by(|a, b| (&a.from, &a.to, &a.kind).cmp(&(&b.from, &b.to, &b.kind)));
        for index in 0..count {
            let common = (2 * index + 1) as f64 / count as f64 - 1.0;
            let varied = |flow: &Flow| Flow {
                amount: flow.amount * (1.0 + percent / 200.0 * (common + random.uniform(-1.0, 1.0))),
                ..flow.clone()
            };
            self.scenarios.push(Scenario::new(
                format!("sample {}", index + 1),
                1.0 / count as f64,
                flows.iter().map(varied).collect(),
            ));
        }
        Ok(())
    }
}
