//! A second bound for the last digits of a gap: the Lagrangian at the prices of the best plan's routing, all in `f64`.
//!
//! Where capacity is priced by the unit, a great many choices of sizes can tie with the best plan. An ascent in `f32` stops
//! a few digits short of their common cost, and the tree would have to list them all. The routing's prices reach it exactly.

use conloc_engine::{Blocks, Choices, Clock, Cover, LevelValues, Routed, Routing, Solution, Thoroughness};

/// Rounding is below this share of the terms that make up the bound.
const ROUNDING: f64 = 1e-12;
/// Tied choices differ only in their spare capacity, and each amount of that is a state.
const STATES: usize = 4000;

#[derive(Clone)]
pub(super) struct ExactPrices {
    /// That of the plan whose prices these are.
    pub cost: f64,
    /// What the flows pay.
    revenue: f64,
    /// By site and level: cost less profit.
    values: Vec<f64>,
    cover: Cover,
}

/// The most that a capacity earns from (gain per unit, amount), best first.
fn profit(gains: &[(f64, f64)], mut capacity: f64) -> f64 {
    let mut earned = 0.0;
    for &(gain, amount) in gains {
        earned += gain * amount.min(capacity);
        if amount >= capacity {
            break;
        }
        capacity -= amount;
    }
    earned
}

impl ExactPrices {
    /// `None` with load costs, or if time runs out.
    pub fn of(plan: &Solution, blocks: &Blocks, clock: &Clock) -> Option<Self> {
        let prepared = blocks.prepared;
        if prepared.has_load_costs {
            return None;
        }
        // A cold start gives the least prices, which promise the least from other sizes.
        let mut routing = Routing::new(prepared);
        if !matches!(routing.solve(&plan.levels, f64::INFINITY, clock), Routed::Optimal(_)) {
            return None;
        }
        let open: Vec<_> = (0..plan.levels.len()).filter(|&site| plan.levels[site] > 0).collect();
        let mut values: Vec<_> = prepared.menus.iter().flat_map(|menu| menu.cost.iter().copied()).collect();
        let mut revenue = 0.0;
        for (transport, flows) in routing.transports.iter().zip(&prepared.scenarios) {
            let mut gains = vec![Vec::new(); prepared.site_count()];
            for flow in flows.clone() {
                let (row, amount) = (prepared.row(flow), prepared.amounts[flow]);
                let price = open.iter().map(|&site| row[site] + transport.price(site)).fold(f64::INFINITY, f64::min);
                revenue += price * amount;
                gains
                    .iter_mut()
                    .zip(row)
                    .filter(|(_, cost)| **cost < price)
                    .for_each(|(gains, cost)| gains.push((price - cost, amount)));
            }
            for ((gains, menu), &start) in gains.iter_mut().zip(&prepared.menus).zip(&blocks.level_starts) {
                gains.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
                for (value, &capacity) in values[start..].iter_mut().zip(&menu.capacity) {
                    *value -= profit(gains, capacity * (1.0 + ROUNDING)) * (1.0 + ROUNDING);
                }
                clock.spend((flows.len() + 30 * gains.len()) as u64);
            }
        }
        Some(Self { cost: plan.cost, revenue, values, cover: Cover::default() })
    }

    /// Valid for every plan among the choices, without the base cost. It need not be shown to be above `goal`.
    pub fn bound(&mut self, blocks: &Blocks, choices: &Choices, goal: f64, clock: &Clock) -> f64 {
        let prepared = blocks.prepared;
        self.cover.restrict(prepared, &choices.domains, prepared.max_sites);
        let values = LevelValues { values: &self.values, starts: &blocks.level_starts };
        // The plan's own cost lies just past the goal, and leaves room for the margin.
        let enough = goal.max(self.cost) - self.revenue;
        let least = self.cover.minimise(values, Thoroughness { enough, states: STATES, ..Thoroughness::within(0.0) });
        clock.spend(std::mem::take(&mut self.cover.work));
        let terms = self.revenue + self.cover.magnitude(prepared);
        if least.is_finite() { self.revenue + least - ROUNDING * terms } else { least }
    }
}
