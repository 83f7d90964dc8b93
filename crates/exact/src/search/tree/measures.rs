//! What the sites of a group can be counted by.
//!
//! Where all sites share a few sizes, an averaged solution mixes small and large ones to give a town just the capacity
//! that it needs. Neither one site's size nor the number of open sites rules that out.

use conloc_engine::{Blocks, Menu, Weights};

use crate::search::devices::{Device, Devices};

/// Sizes are counted only if the sites have at most this many different ones between them.
const MAX_SIZES: usize = 6;
/// The unit of capacity is the smallest size divided by one of these, if all sizes are then this near to whole numbers.
const DIVISORS: [f64; 4] = [1.0, 2.0, 3.0, 4.0];
const NEARLY_WHOLE: f64 = 0.15;

/// `weight` is given an open level's capacity.
fn weights(blocks: &Blocks, weight: impl Fn(f64) -> u8) -> Weights {
    let mut weights = Vec::with_capacity(blocks.level_count());
    for menu in &blocks.prepared.menus {
        weights.push(0);
        weights.extend(menu.capacity[1..].iter().map(|&capacity| weight(capacity)));
    }
    weights.into()
}

/// The open sites, and perhaps the sites of at least each size, and their capacity in whole units.
pub(in crate::search) fn measures(blocks: &Blocks, devices: Devices) -> Vec<Weights> {
    let mut measures = vec![weights(blocks, |_| 1)];
    let is_built = |menu: &&Menu| menu.connections.last().is_some_and(|&connections| connections > 0);
    let menus = blocks.prepared.menus.iter().filter(is_built);
    let mut sizes = Vec::from_iter(menus.flat_map(|menu| &menu.capacity[1..]).copied().filter(|&size| size > 0.0));
    sizes.sort_by(f64::total_cmp);
    sizes.dedup();
    if devices.has(Device::SizeGroups) && (2..=MAX_SIZES).contains(&sizes.len()) {
        measures.extend(sizes[1..].iter().map(|&least| weights(blocks, |capacity| u8::from(capacity >= least))));
        let divides_all =
            |unit: &f64| sizes.iter().all(|size| (size / unit - (size / unit).round()).abs() < NEARLY_WHOLE);
        let unit = DIVISORS.iter().map(|divisor| sizes[0] / divisor).find(divides_all).unwrap_or(sizes[0]);
        measures.push(weights(blocks, |capacity| (capacity / unit).round() as u8));
    }
    measures
}
