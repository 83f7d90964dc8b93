//! Plans in which no flow is split: the split routing is rounded, then repaired and improved by ejection chains.

mod chains;
mod oscillation;

use chains::Chains;
use conloc_engine::{Clock, Level, Prepared, Routed, Routing, Solution};
use oscillation::Oscillation;

/// Sizes that the flows do not fit into are enlarged up to this many times.
const MAX_ENLARGEMENTS: usize = 8;

/// How hard to try for one choice of sizes.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    /// Sizes whose split routing costs this much, with building, are not tried.
    pub limit: f64,
    /// A plan that costs at most this is not improved further.
    pub enough: f64,
    /// The search ends after this many feasible local optima without a better one.
    pub patience: usize,
}

#[derive(Debug)]
pub enum Assigned {
    Plan(Solution),
    /// The flows fit if they are split, but no way was found to fit them whole.
    NotPacked,
    /// Not even split flows give a plan below the limit, or time is up.
    Hopeless,
}

pub struct WholePlans<'a> {
    routing: Routing<'a>,
    oscillation: Oscillation,
}

impl<'a> WholePlans<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        Self { routing: Routing::new(prepared), oscillation: Oscillation::default() }
    }

    /// Gives each flow one site. A flow starts at its site in `hint` if it has one there that is open.
    pub fn assign(&mut self, levels: &[Level], hint: &[usize], effort: Effort, clock: &Clock) -> Assigned {
        let prepared = self.routing.prepared;
        let building = prepared.building_cost(levels);
        let Routed::Optimal(moving) = self.routing.solve(levels, effort.limit - building, clock) else {
            return Assigned::Hopeless;
        };
        if building + moving >= effort.limit {
            return Assigned::Hopeless;
        }
        let allowed_loss = (effort.enough - building - moving).max(0.0) / prepared.scenarios.len() as f64;
        let mut sites = Vec::with_capacity(prepared.amounts.len());
        for scenario in 0..prepared.scenarios.len() {
            let mut chains = Chains::new(&self.routing, scenario, levels, hint, clock);
            match self.oscillation.search(&mut chains, effort.patience, allowed_loss, clock) {
                Some(found) => sites.extend(found),
                None => return Assigned::NotPacked,
            }
        }
        Solution::of_whole_flows(prepared, &sites)
            .or_else(|| Solution::of_whole_flows_at(prepared, levels, &sites))
            .map_or(Assigned::NotPacked, Assigned::Plan)
    }

    /// The same, but buys more capacity while the flows do not fit.
    pub fn assign_or_enlarge(&mut self, levels: &[Level], effort: Effort, clock: &Clock) -> Option<Solution> {
        let mut levels = levels.to_vec();
        for _ in 0..=MAX_ENLARGEMENTS {
            match self.assign(&levels, &[], effort, clock) {
                Assigned::Plan(found) => return Some(found),
                Assigned::Hopeless => return None,
                Assigned::NotPacked => levels = cheapest_enlargement(self.routing.prepared, &levels)?,
            }
        }
        None
    }
}

/// The sizes with one site a level higher, within the rules.
fn cheapest_enlargement(prepared: &Prepared, levels: &[Level]) -> Option<Vec<Level>> {
    let raised = |site: usize| {
        let mut larger = levels.to_vec();
        larger[site] += 1;
        larger
    };
    (0..levels.len())
        .filter(|&site| levels[site] < prepared.menus[site].highest())
        .map(raised)
        .filter(|larger| prepared.obeys_rules(larger))
        .min_by(|a, b| prepared.building_cost(a).total_cmp(&prepared.building_cost(b)))
}
