//! A short search of a part of the problem, on the calling thread.

use std::sync::Arc;

use conloc_engine::{Blocks, Level, Prepared, Solution};

use crate::search::context::Context;
use crate::search::devices::Device;
use crate::search::run::{LAYOUT_WORK, search_split_flows};
use crate::search::settings::SearchSettings;
use crate::search::standing::{Routes, Standing};

/// A part aims for this share of the requested gap: for a plan, and for a bound.
const PLAN_GAP_SHARE: f64 = 0.3;
const BOUND_GAP_SHARE: f64 = 0.1;
/// For a bound, this share of the gap that still stands is close enough too.
const STANDING_GAP_SHARE: f64 = 0.005;
/// A bound starts from a good plan, and branching finds the rest sooner than these would.
const NOT_FOR_A_BOUND: [Device; 3] = [Device::Dives, Device::LocalSearch, Device::Neighbourhoods];

#[derive(Clone, Copy)]
pub(super) enum Purpose<'p> {
    Plan,
    /// The ascent begins at these prices of the part's flows.
    Bound {
        first_prices: &'p [f64],
    },
}

pub(super) struct Findings {
    pub best: Option<Arc<Solution>>,
    /// Valid for the part, without the base cost.
    pub bound: f64,
}

/// Starts from the sizes `start`, and ends after about `effort` work per flow-site pair.
pub(super) fn search_part(
    part: &Prepared,
    start: Vec<Level>,
    purpose: Purpose,
    effort: u64,
    outer: &Context,
) -> Findings {
    let began_at = outer.clock.spent();
    let Some(blocks) = Blocks::new(part, &outer.clock) else { return Findings { best: None, bound: 0.0 } };
    outer.clock.spend(LAYOUT_WORK * part.costs.len() as u64);
    let devices = outer.devices.without_all([Device::Regions, Device::Districts]);
    let (devices, gap, prices) = match purpose {
        Purpose::Plan => (devices, PLAN_GAP_SHARE * outer.standing.gap, None),
        Purpose::Bound { first_prices } => {
            let standing_gap = super::gap(outer) / (outer.standing.upper() + outer.prepared().base_cost);
            let gap = (BOUND_GAP_SHARE * outer.standing.gap).max(STANDING_GAP_SHARE * standing_gap);
            (devices.without_all(NOT_FOR_A_BOUND), gap, Some(first_prices))
        }
    };
    let standing = Standing::new(part, Routes::Split, gap, devices);
    let mut context = Context { began_at, ..Context::new(&blocks, outer.clock.clone(), devices, standing) };
    let most_work = effort.saturating_mul(part.costs.len() as u64);
    let mut watch = |context: &mut Context, _| context.work() < most_work && !context.clock.expired();
    let ending = search_split_flows(&mut context, Some(&start), prices, SearchSettings::default(), &mut watch);
    Findings { bound: ending.bound.min(context.standing.upper()), best: context.standing.best }
}
