//! A short search of a part of the problem, on the calling thread.

use std::sync::Arc;

use conloc_engine::{Blocks, Level, Prepared, Solution};

use crate::search::context::Context;
use crate::search::devices::Device;
use crate::search::run::{LAYOUT_WORK, search_split_flows};
use crate::search::settings::SearchSettings;
use crate::search::standing::{Routes, Standing};

pub(super) struct Findings {
    pub best: Option<Arc<Solution>>,
    /// Valid for the part, without the base cost.
    pub bound: f64,
}

/// Starts from the sizes `start` and any `prices` of its flows, and aims for a share of the `outer` search's gap. Ends after about `work` per flow-site pair.
pub(super) fn search_part(
    part: &Prepared,
    start: Vec<Level>,
    prices: Option<&[f64]>,
    gap_share: f64,
    work: u64,
    outer: &Context,
) -> Findings {
    let stop_at = outer.clock.spent().saturating_add(work * part.costs.len() as u64);
    let Some(blocks) = Blocks::new(part, &outer.clock) else { return Findings { best: None, bound: 0.0 } };
    outer.clock.spend(LAYOUT_WORK * part.costs.len() as u64);
    let devices = outer.devices.without_all([Device::Regions, Device::Districts]);
    let standing = Standing::new(part, Routes::Split, gap_share * outer.standing.gap, devices);
    let mut context = Context::new(&blocks, outer.clock.clone(), devices, standing);
    let mut watch = |context: &mut Context, _| context.clock.spent() < stop_at && !context.clock.expired();
    let ending = search_split_flows(&mut context, Some(&start), prices, SearchSettings::default(), &mut watch);
    Findings { bound: ending.bound.min(context.standing.upper()), best: context.standing.best }
}
