//! Where the search stands: the best plan, and what it has given up. Costs and bounds are without the base cost.

use std::sync::Arc;

use conloc_engine::{Domain, Level, Menu, Prepared, Solution, greatest};

use super::cost_step::CostStep;
use super::devices::{Device, Devices};

/// A step between costs is not worth confirming if it is below this share of the gap allowed.
const USEFUL_STEP: f64 = 0.05;

/// The plans that count.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Routes {
    Split,
    Whole,
}

#[derive(Clone)]
pub(super) struct Standing {
    pub best: Option<Arc<Solution>>,
    /// The least bound of anything discarded.
    floor: f64,
    /// No plan costs less: the best that the tree, or work beside it, has shown.
    pub known_bound: f64,
    /// A bound that suffices whatever `best` costs, since it proves a plan of whole flows.
    pub sufficient: f64,
    /// More than any plan costs. A node whose bound reaches it is infeasible.
    ceiling: f64,
    pub gap: f64,
    base_cost: f64,
    step: Option<CostStep>,
}

fn dearest_plan(prepared: &Prepared) -> f64 {
    let dearest = |flow: usize| greatest(prepared.row(flow), |cost| cost);
    let moving: f64 = prepared.amounts.iter().enumerate().map(|(flow, amount)| amount * dearest(flow)).sum();
    let fullest = |menu: &Menu| menu.load_costs.iter().map(|cost| cost.value(cost.most)).fold(0.0, f64::max);
    let waiting: f64 = prepared.menus.iter().map(fullest).sum();
    moving + waiting + prepared.building_cost(&prepared.highest_levels()).min(prepared.budget)
}

impl Standing {
    pub fn new(prepared: &Prepared, routes: Routes, gap: f64, devices: Devices) -> Self {
        let detect = || CostStep::detect(prepared, routes == Routes::Whole, USEFUL_STEP * gap * prepared.base_cost);
        let step = devices.has(Device::CostStep).then(detect).flatten();
        let ceiling = 1.01 * dearest_plan(prepared) + f64::MIN_POSITIVE;
        Self {
            best: None,
            floor: f64::INFINITY,
            known_bound: 0.0,
            sufficient: f64::INFINITY,
            ceiling,
            gap,
            base_cost: prepared.base_cost,
            step,
        }
    }

    pub fn cost(&self) -> Option<f64> {
        self.best.as_ref().map(|best| best.cost)
    }

    pub fn upper(&self) -> f64 {
        self.cost().unwrap_or(self.ceiling)
    }

    /// A node whose bound reaches this, once it is rounded up, cannot improve on the best plan by the requested gap.
    pub fn cutoff(&self) -> f64 {
        // A hair less than the gap, so that rounding cannot lose the proof.
        let slack = |cost: f64| 0.999 * self.gap * (cost + self.base_cost);
        let unrounded = |needed: f64| self.step.map_or(needed, |step| step.least_reaching(needed));
        self.best.as_ref().map_or(self.ceiling, |best| unrounded(best.cost - slack(best.cost))).min(self.sufficient)
    }

    /// No best routing costs between a bound and this.
    fn round_up(&self, bound: f64) -> f64 {
        self.step.map_or(bound, |step| step.round_up(bound))
    }

    /// The highest cost for which this bound proves the requested gap.
    pub fn cost_proved_by(&self, bound: f64) -> f64 {
        bound + 0.999 * self.gap * (bound + self.base_cost)
    }

    pub fn discard(&mut self, bound: f64) {
        self.floor = self.floor.min(self.round_up(bound));
    }

    /// Whether something with this bound may hold a plan worth finding. If not, it counts as discarded.
    pub fn may_improve(&mut self, bound: f64) -> bool {
        let may_improve = bound < self.cutoff();
        if !may_improve {
            self.discard(bound);
        }
        may_improve
    }

    /// Without the levels whose `bound` reaches the cutoff, which count as discarded.
    pub fn trimmed(&mut self, domain: Domain, bound: impl Fn(Level) -> f64) -> Domain {
        let cutoff = self.cutoff();
        let narrowed = domain.trimmed(|level| bound(level) >= cutoff);
        domain.levels().filter(|&level| !narrowed.contains(level)).for_each(|level| self.discard(bound(level)));
        narrowed
    }

    /// Every plan lies in something discarded, or in a node that is unsolved and has at least this bound.
    pub fn overall_bound(&self, unsolved: f64) -> f64 {
        self.round_up(unsolved).min(self.floor).max(self.known_bound).min(self.cost().unwrap_or(f64::INFINITY))
    }

    /// Takes the other's plan if it is better.
    pub fn adopt_plan(&mut self, other: &Self) {
        if other.cost().is_some_and(|cost| self.cost().is_none_or(|own| cost < own)) {
            self.best.clone_from(&other.best);
        }
    }

    /// Leaves both with what either knows.
    pub fn synchronise(&mut self, other: &mut Self) {
        self.adopt_plan(other);
        other.best.clone_from(&self.best);
        self.floor = self.floor.min(other.floor);
        self.known_bound = self.known_bound.max(other.known_bound);
        (other.floor, other.known_bound) = (self.floor, self.known_bound);
    }

    pub fn offer(&mut self, found: Solution) {
        if self.best.as_ref().is_none_or(|best| found.cost < best.cost) {
            self.best = Some(Arc::new(found));
        }
    }
}
