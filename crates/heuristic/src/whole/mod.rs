//! Plans in which no flow is split: the split routing is rounded, then repaired and improved by ejection chains.

mod chains;
mod enlarge;
mod largest_first;
mod open_site;
mod oscillation;

use chains::Chains;
use conloc_engine::{Clock, Level, Prepared, Routed, Routing, Solution};
use enlarge::{homeless_flow, one_size_up, with_room_for};
use largest_first::rounded_in_stages;
use oscillation::Oscillation;

/// Sizes that the flows do not fit into are enlarged up to this many times: at first by one size, and then by room for
/// a whole flow.
const MAX_ENLARGEMENTS: usize = 8;
const SMALL_ENLARGEMENTS: usize = 2;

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
    NotPacked {
        overloaded: Vec<usize>,
        largest_flow: Option<usize>,
    },
    /// Not even split flows give a plan below the limit, or time is up.
    Hopeless,
}

#[derive(Clone)]
pub struct WholePlans<'a> {
    routing: Routing<'a>,
    oscillation: Oscillation,
}

impl<'a> WholePlans<'a> {
    pub fn new(prepared: &'a Prepared<'a>) -> Self {
        Self { routing: Routing::new(prepared), oscillation: Oscillation::default() }
    }

    /// Gives each flow one site. A flow starts at its site in `hint` if it has one there that is open. Without
    /// hints, the split routing is rounded.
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
        let rounded = hint.is_empty().then(|| rounded_in_stages(&self.routing, levels, clock));
        let hint = rounded.as_deref().unwrap_or(hint);
        let mut sites = Vec::with_capacity(prepared.amounts.len());
        for scenario in 0..prepared.scenarios.len() {
            let mut chains = Chains::new(&self.routing, scenario, levels, hint, clock);
            match self.oscillation.search(&mut chains, effort.patience, allowed_loss, clock) {
                Some(found) => sites.extend(found),
                None => {
                    let largest_flow =
                        chains.largest_flow_in_overload().map(|flow| prepared.scenarios[scenario].start + flow);
                    return Assigned::NotPacked { overloaded: chains.overloaded_sites(), largest_flow };
                }
            }
        }
        Solution::of_whole_flows(prepared, &sites)
            .or_else(|| Solution::of_whole_flows_at(prepared, levels, &sites))
            .map_or(Assigned::NotPacked { overloaded: Vec::new(), largest_flow: None }, Assigned::Plan)
    }

    /// The same, but buys more capacity while the flows do not fit.
    pub fn assign_or_enlarge(&mut self, levels: &[Level], effort: Effort, clock: &Clock) -> Option<Solution> {
        let (prepared, mut levels) = (self.routing.prepared, levels.to_vec());
        while let Some(flow) = homeless_flow(prepared, &levels) {
            levels = with_room_for(prepared, &levels, flow, 0.0)?;
        }
        for attempt in 0..=MAX_ENLARGEMENTS {
            match self.assign(&levels, &[], effort, clock) {
                Assigned::Plan(found) => return Some(found),
                Assigned::Hopeless => return None,
                Assigned::NotPacked { .. } if clock.expired() => return None,
                Assigned::NotPacked { overloaded, largest_flow } => {
                    let stubborn = largest_flow.filter(|_| attempt >= SMALL_ENLARGEMENTS);
                    levels = stubborn
                        .and_then(|flow| with_room_for(prepared, &levels, flow, 1.0))
                        .or_else(|| one_size_up(prepared, &levels, &overloaded))
                        .or_else(|| one_size_up(prepared, &levels, &Vec::from_iter(0..levels.len())))?;
                }
            }
        }
        None
    }
}
