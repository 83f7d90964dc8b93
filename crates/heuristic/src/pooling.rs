//! On a map, an averaged solution opens a little of each of many neighbours, and plain rounding would open none of them.

use std::sync::Arc;

use conloc_engine::{Blocks, Domain};

/// A site counts as closed, or as open, within this share.
const DECIDED: f32 = 1e-3;

/// Within each of the `groups`, smallest first, the sites that are open most take over the shares of those open least.
pub fn pooled(frequencies: &[f32], groups: &[Arc<[usize]>], domains: &[Domain], blocks: &Blocks) -> Vec<f32> {
    let mut frequencies = frequencies.to_vec();
    for group in groups {
        let closed = |frequencies: &[f32], site: usize| frequencies[blocks.key(site, 0)];
        let is_undecided =
            |&site: &usize| domains[site].may_open() && (DECIDED..1.0 - DECIDED).contains(&closed(&frequencies, site));
        let mut sites: Vec<_> = group.iter().copied().filter(is_undecided).collect();
        sites.sort_by(|&a, &b| closed(&frequencies, a).total_cmp(&closed(&frequencies, b)));
        let mut left = &sites[..];
        while let [taker, .., giver] = *left {
            let (room, offered) = (closed(&frequencies, taker), 1.0 - closed(&frequencies, giver));
            hand_over(&mut frequencies, giver, taker, (room / offered).min(1.0), domains[taker], blocks);
            left = if room <= offered { &left[1..] } else { &left[..left.len() - 1] };
        }
    }
    frequencies
}

/// Moves a `share` of each open level of `giver` to the level of `taker` that holds as much.
fn hand_over(frequencies: &mut [f32], giver: usize, taker: usize, share: f32, domain: Domain, blocks: &Blocks) {
    let menus = &blocks.prepared.menus;
    for level in 1..=menus[giver].highest() {
        let moved = share * frequencies[blocks.key(giver, level)];
        let alike = menus[taker].fitting(menus[giver].capacity[level as usize]).clamp(domain.low, domain.high);
        frequencies[blocks.key(giver, level)] -= moved;
        frequencies[blocks.key(giver, 0)] += moved;
        frequencies[blocks.key(taker, alike)] += moved;
        frequencies[blocks.key(taker, 0)] -= moved;
    }
}
