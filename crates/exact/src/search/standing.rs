//! Where the search stands: the best plan, and what it has given up. Costs and bounds are without the base cost.

use std::sync::Arc;

use conloc_engine::{Menu, Prepared, Solution};

use super::cost_step::CostStep;

#[derive(Clone)]
pub(super) struct Standing {
    pub best: Option<Arc<Solution>>,
    /// The least bound of anything discarded.
    pub floor: f64,
    /// A bound that suffices whatever `best` costs, since it proves a plan of whole flows.
    pub sufficient: f64,
    /// More than any plan costs. A node whose bound reaches it is infeasible.
    ceiling: f64,
    pub gap: f64,
    base_cost: f64,
    step: Option<CostStep>,
}

fn dearest_plan(prepared: &Prepared) -> f64 {
    let dearest = |flow: usize| {
        prepared.row(flow).iter().fold(0.0, |most, &cost| if cost > most && cost.is_finite() { cost } else { most })
    };
    let moving: f64 = prepared.amounts.iter().enumerate().map(|(flow, amount)| amount * dearest(flow)).sum();
    let fullest = |menu: &Menu| menu.load_costs.iter().map(|cost| cost.value(cost.most)).fold(0.0, f64::max);
    let waiting: f64 = prepared.menus.iter().map(fullest).sum();
    moving + waiting + prepared.building_cost(&prepared.highest_levels()).min(prepared.budget)
}

impl Standing {
    pub fn new(prepared: &Prepared, gap: f64, step: Option<CostStep>) -> Self {
        let ceiling = 1.01 * dearest_plan(prepared) + f64::MIN_POSITIVE;
        Self {
            best: None,
            floor: f64::INFINITY,
            sufficient: f64::INFINITY,
            ceiling,
            gap,
            base_cost: prepared.base_cost,
            step,
        }
    }

    pub fn upper(&self) -> f64 {
        self.best.as_ref().map_or(self.ceiling, |best| best.cost)
    }

    /// A node whose bound reaches this, once it is rounded up, cannot improve on the best plan by the requested gap.
    pub fn cutoff(&self) -> f64 {
        // A hair less than the gap, so that rounding cannot lose the proof.
        let slack = |cost: f64| 0.999 * self.gap * (cost + self.base_cost);
        let unrounded = |needed: f64| self.step.map_or(needed, |step| step.least_reaching(needed));
        self.best.as_ref().map_or(self.ceiling, |best| unrounded(best.cost - slack(best.cost))).min(self.sufficient)
    }

    /// No best routing costs between a bound and this.
    pub fn round_up(&self, bound: f64) -> f64 {
        self.step.map_or(bound, |step| step.round_up(bound))
    }

    /// The highest cost for which this bound proves the requested gap.
    pub fn cost_proved_by(&self, bound: f64) -> f64 {
        bound + 0.999 * self.gap * (bound + self.base_cost)
    }

    pub fn discard(&mut self, bound: f64) {
        self.floor = self.floor.min(self.round_up(bound));
    }

    pub fn offer(&mut self, found: Solution) {
        if self.best.as_ref().is_none_or(|best| found.cost < best.cost) {
            self.best = Some(Arc::new(found));
        }
    }
}
