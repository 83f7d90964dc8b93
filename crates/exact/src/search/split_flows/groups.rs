//! Groups of sites that can stand in for each other. Closing one of them gains little, so the search branches on their number.

use std::sync::Arc;

use conloc_engine::{Domain, SplitAscent};

/// The flows that describe a site: a sample, evenly spread over the list.
const SAMPLE: usize = 512;
/// A site that the averaged solution opens this often starts a group. Each other site joins the one it is most like.
const MIN_FREQUENCY: f32 = 0.02;
/// Gains count from this share of a site's threshold, so that the flows it nearly takes count too.
const THRESHOLD_SHARE: f64 = 0.7;
/// Sites that are less alike than this, on a scale from 0 to 1, form no group.
const MIN_LIKENESS: f32 = 0.05;
/// The most sites that start a group, which keeps the merging quick.
const MAX_SEEDS: usize = 250;

struct Group {
    sites: Vec<usize>,
    /// How many of them the averaged solution opens.
    weight: f32,
}

/// What a site gains from each flow of the sample, scaled to length 1.
fn gains(ascent: &SplitAscent, site: usize, flows: &[(usize, f64)]) -> Vec<f32> {
    let (lagrangian, prepared) = (&ascent.lagrangian, ascent.lagrangian.blocks.prepared);
    let threshold = THRESHOLD_SHARE * lagrangian.site_price(0, site, lagrangian.choices.domains[site].high);
    let gain = |&(flow, price): &(usize, f64)| (price - prepared.row(flow)[site] - threshold).max(0.0);
    let gains: Vec<_> = flows.iter().map(gain).collect();
    let length = gains.iter().map(|gain| gain * gain).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    gains.iter().map(|gain| (gain / length) as f32).collect()
}

/// Smallest first. Any two are disjoint, or one holds the other, and the last holds all undecided sites.
pub(super) fn group_sites(ascent: &SplitAscent, domains: &[Domain]) -> Vec<Arc<[usize]>> {
    let (blocks, prepared) = (ascent.lagrangian.blocks, ascent.lagrangian.blocks.prepared);
    let frequency = |site: usize| 1.0 - ascent.frequencies[blocks.level_starts[site]];
    let mut sites: Vec<_> =
        (0..domains.len()).filter(|&site| domains[site].may_open() && domains[site].may_close).collect();
    sites.sort_by(|&a, &b| frequency(b).total_cmp(&frequency(a)));
    let seeds = sites.partition_point(|&site| frequency(site) >= MIN_FREQUENCY).min(MAX_SEEDS);
    let sample = (0..prepared.amounts.len()).step_by(prepared.amounts.len().div_ceil(SAMPLE.max(8 * seeds)));
    let flows: Vec<_> = sample.map(|flow| (flow, ascent.prices.of_flow(blocks, flow))).collect();
    let seed_gains: Vec<_> = sites[..seeds].iter().map(|&site| gains(ascent, site, &flows)).collect();
    let by_flow: Vec<Vec<f32>> =
        (0..flows.len()).map(|flow| seed_gains.iter().map(|gains| gains[flow]).collect()).collect();
    let likeness_to_seeds = |gains: &[f32]| {
        let mut likeness = vec![0.0; seeds];
        for (gain, of_seeds) in gains.iter().zip(&by_flow).filter(|(gain, _)| **gain > 0.0) {
            likeness.iter_mut().zip(of_seeds).for_each(|(sum, other)| *sum += gain * other);
        }
        likeness
    };
    let mut groups: Vec<_> =
        sites[..seeds].iter().map(|&site| Group { sites: vec![site], weight: frequency(site) }).collect();
    for &site in &sites[seeds..] {
        let likeness = likeness_to_seeds(&gains(ascent, site, &flows));
        let nearest = (0..seeds).max_by(|&a, &b| likeness[a].total_cmp(&likeness[b]));
        if let Some(seed) = nearest.filter(|&seed| likeness[seed] >= MIN_LIKENESS) {
            groups[seed].sites.push(site);
        }
    }
    let mut found = merge_all(groups, seed_gains.iter().map(|gains| likeness_to_seeds(gains)).collect());
    if found.iter().all(|group| group.len() < sites.len()) {
        sites.sort_unstable();
        found.push(sites.into());
    }
    found.retain(|sites| sites.len() > 1);
    found.sort_by_key(|sites| sites.len());
    found
}

/// Merges the two groups that are most alike on average, again and again. Returns every group on the way, its sites in order.
fn merge_all(mut groups: Vec<Group>, mut likeness: Vec<Vec<f32>>) -> Vec<Arc<[usize]>> {
    groups.iter_mut().for_each(|group| group.sites.sort_unstable());
    let mut found: Vec<Arc<[usize]>> = groups.iter().map(|group| group.sites[..].into()).collect();
    let mut left: Vec<_> = (0..groups.len()).collect();
    loop {
        let pairs = left.iter().enumerate().flat_map(|(position, &a)| left[..position].iter().map(move |&b| (a, b)));
        let nearest = pairs.max_by(|&(a, b), &(c, d)| likeness[a][b].total_cmp(&likeness[c][d]));
        let Some((gone, kept)) = nearest.filter(|&(a, b)| likeness[a][b] >= MIN_LIKENESS) else { return found };
        left.retain(|&group| group != gone);
        let share = groups[gone].weight / (groups[gone].weight + groups[kept].weight);
        for &other in &left {
            likeness[kept][other] += share * (likeness[gone][other] - likeness[kept][other]);
            likeness[other][kept] = likeness[kept][other];
        }
        let moved = std::mem::take(&mut groups[gone].sites);
        groups[kept].weight += groups[gone].weight;
        groups[kept].sites.extend(moved);
        groups[kept].sites.sort_unstable();
        found.push(groups[kept].sites[..].into());
    }
}
