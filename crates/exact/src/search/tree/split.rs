//! A way to divide a node: a quantity below some whole number, against the rest.

use std::sync::Arc;

use conloc_engine::{Blocks, Choices, Domain, Level, Quota, Weights};

use crate::search::context::Context;

/// A group's count must be at least this undecided.
const MIN_GROUP_BALANCE: f64 = 0.1;

#[derive(Debug, Clone)]
pub(in crate::search) enum Divide {
    /// By a site's level. The lowest open level divides closed from open.
    Site { site: usize, level: Level },
    /// By the number of open sites in a group, or by another measure of them.
    Group { sites: Arc<[usize]>, weights: Weights, count: usize },
    /// By whether a flow that may not be split uses a site.
    Flow { flow: usize, site: usize },
}

impl Divide {
    /// Keeps the choices below the dividing number for side 0, and the others for side 1.
    pub fn narrow(&self, choices: &mut Choices, side: usize) {
        match *self {
            Self::Site { site, level } => choices.domains[site] = choices.domains[site].split_at(level)[side],
            Self::Group { ref sites, ref weights, count } => {
                choices.quotas.push(Quota {
                    sites: sites.clone(),
                    weights: weights.clone(),
                    count: count + side - 1,
                    at_least: side == 1,
                });
            }
            Self::Flow { flow, site } if side == 0 => choices.pairs.remove(flow, site),
            Self::Flow { flow, site } => choices.pairs.assign(flow, site),
        }
    }
}

/// Splits of one kind stand in for those that have no history yet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Opening,
    Size,
    Group,
    GroupSize,
    Flow,
}

impl Kind {
    pub const COUNT: usize = 5;
}

#[derive(Debug, Clone)]
pub(in crate::search) struct Split {
    pub divide: Divide,
    /// Names the split among all splits.
    pub(super) key: usize,
    pub(super) kind: Kind,
    /// How much of the averaged solution lies in the upper child.
    pub upper_share: f64,
    /// How much it is expected to gain, beside others of its kind.
    scale: f64,
}

impl Split {
    /// The averaged solution sends this `share` of the flow to the site.
    pub fn of_flow(blocks: &Blocks, flow: usize, site: usize, share: f64) -> Self {
        let (key, scale) = (blocks.level_count() + flow, blocks.prepared.amounts[flow].sqrt());
        Self { divide: Divide::Flow { flow, site }, key, kind: Kind::Flow, upper_share: share, scale }
    }

    /// How much of the averaged solution each child cuts off.
    pub fn distances(&self) -> [f64; 2] {
        [self.upper_share, 1.0 - self.upper_share].map(|share| share.max(0.02) * self.scale)
    }

    /// 1/4 for an even split, 0 for one that the relaxation has decided.
    pub fn balance(&self) -> f64 {
        self.upper_share * (1.0 - self.upper_share)
    }

    pub fn likelier_side(&self) -> usize {
        usize::from(self.upper_share >= 0.5)
    }
}

#[derive(Debug, Clone)]
pub(super) struct Branch {
    pub split: Split,
    pub side: usize,
    pub parent_value: f64,
}

/// The keys of levels come first, then those of flows, and then those of the groups in each measure.
fn first_group_key(blocks: &Blocks, measure: usize) -> usize {
    let prepared = blocks.prepared;
    let flows = if prepared.problem.operation().no_split { prepared.amounts.len() } else { 0 };
    blocks.level_count() + flows + 2 * prepared.site_count() * measure
}

/// More than any split's key.
pub(super) fn key_count(blocks: &Blocks, measures: usize) -> usize {
    first_group_key(blocks, measures)
}

/// The splits by one site's level and by a group's count, with `frequencies` as the averaged solution.
pub(in crate::search) fn size_splits(choices: &Choices, frequencies: &[f32], context: &Context) -> Vec<Split> {
    let mut by_group = group_splits(choices, frequencies, context);
    if context.devices.eager && !by_group.is_empty() {
        return by_group;
    }
    by_group.retain(|split| split.balance() >= MIN_GROUP_BALANCE);
    [site_splits(context.blocks, &choices.domains, frequencies), by_group].concat()
}

/// Every way to split one site's domain, with `frequencies` as the averaged solution.
pub(in crate::search) fn site_splits(blocks: &Blocks, domains: &[Domain], frequencies: &[f32]) -> Vec<Split> {
    let mut splits = Vec::new();
    for (site, &domain) in domains.iter().enumerate().filter(|(_, domain)| !domain.is_fixed()) {
        let start = blocks.level_starts[site];
        let frequency = |level: Level| f64::from(frequencies[start + level as usize]);
        let total: f64 = domain.levels().map(frequency).sum();
        let mut upper = 0.0;
        for level in domain.open_levels().rev().filter(|&level| level > domain.lowest()) {
            upper += frequency(level);
            let (key, kind) =
                if level == domain.low { (start, Kind::Opening) } else { (start + level as usize, Kind::Size) };
            let upper_share = (upper / total.max(1e-30)).min(1.0);
            splits.push(Split { divide: Divide::Site { site, level }, key, kind, upper_share, scale: 1.0 });
        }
    }
    splits
}

/// The splits by what each group counts as, in each measure.
fn group_splits(choices: &Choices, frequencies: &[f32], context: &Context) -> Vec<Split> {
    let (blocks, mut splits) = (context.blocks, Vec::new());
    for (measure, weights) in context.measures.iter().enumerate() {
        let weight = |site: usize, level: Level| f64::from(weights[blocks.key(site, level)]);
        let ends = |site: usize| {
            [choices.domains[site].lowest(), choices.domains[site].highest()].map(|level| weight(site, level))
        };
        let mean_weight = |site: usize| {
            let share = |level: Level| f64::from(frequencies[blocks.key(site, level)]) * weight(site, level);
            let [least, most] = ends(site);
            choices.domains[site].open_levels().map(share).sum::<f64>().clamp(least, most)
        };
        let means = Vec::from_iter((0..choices.domains.len()).map(mean_weight));
        let is_undecided = Vec::from_iter((0..choices.domains.len()).map(ends).map(|[least, most]| least < most));
        // Groups come smallest first, and one that adds no undecided site to an earlier one is the same split.
        let mut seen = Vec::new();
        for (index, sites) in context.groups.iter().enumerate() {
            let mean: f64 = sites.iter().map(|&site| means[site]).sum();
            let count = mean as usize + 1;
            let divides_it = |quota: &Quota| {
                let is_alike = Arc::ptr_eq(&quota.sites, sites) && Arc::ptr_eq(&quota.weights, weights);
                is_alike && if quota.at_least { quota.count >= count } else { quota.count < count }
            };
            let mut undecided = sites.iter().filter(|&&site| is_undecided[site]);
            let (first, others) = (undecided.next(), undecided.count());
            if others > 0 && !seen.contains(&(first, others)) && !choices.quotas.iter().any(divides_it) {
                seen.push((first, others));
                let divide = Divide::Group { sites: sites.clone(), weights: weights.clone(), count };
                let key = first_group_key(blocks, measure) + index;
                let kind = if measure == 0 { Kind::Group } else { Kind::GroupSize };
                splits.push(Split { divide, key, kind, upper_share: mean.fract(), scale: 1.0 });
            }
        }
    }
    splits
}
