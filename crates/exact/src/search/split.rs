//! A way to divide a node: a quantity below some whole number, against the rest.

use std::sync::Arc;

use conloc_engine::{Blocks, Choices, Domain, Level, Quota};

#[derive(Debug, Clone)]
pub(super) enum Divide {
    /// By a site's level. The lowest open level divides closed from open.
    Site { site: usize, level: Level },
    /// By the number of open sites in a group.
    Group { sites: Arc<[usize]>, count: usize },
}

impl Divide {
    /// Keeps the choices below the dividing number for side 0, and the others for side 1.
    pub fn narrow(&self, choices: &mut Choices, side: usize) {
        match *self {
            Self::Site { site, level } => choices.domains[site] = choices.domains[site].split_at(level)[side],
            Self::Group { ref sites, count } => {
                choices.quotas.push(Quota { sites: sites.clone(), count: count + side - 1, at_least: side == 1 });
            }
        }
    }

    pub fn narrow_unless_empty(&self, choices: &mut Choices, side: usize) {
        if !matches!(*self, Self::Site { site, level } if choices.domains[site].split_at(level)[side].is_empty()) {
            self.narrow(choices, side);
        }
    }
}

/// Splits of one kind stand in for those that have no history yet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Opening,
    Size,
    Group,
}

#[derive(Debug, Clone)]
pub(super) struct Split {
    pub divide: Divide,
    /// Names the split among all splits.
    pub key: usize,
    pub kind: Kind,
    /// How much of the averaged solution lies in the upper child.
    pub upper_share: f64,
}

impl Split {
    /// How much of the averaged solution each child cuts off.
    pub fn distances(&self) -> [f64; 2] {
        [self.upper_share, 1.0 - self.upper_share].map(|share| share.max(0.02))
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

/// More than any split's key.
pub(super) fn key_count(blocks: &Blocks) -> usize {
    blocks.level_count() + 2 * blocks.prepared.site_count()
}

/// Every way to split one site's domain, with `frequencies` as the averaged solution.
pub(super) fn site_splits(blocks: &Blocks, domains: &[Domain], frequencies: &[f32]) -> Vec<Split> {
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
            splits.push(Split { divide: Divide::Site { site, level }, key, kind, upper_share });
        }
    }
    splits
}

/// The splits by the number of open sites in each of the `groups`.
pub(super) fn group_splits(
    blocks: &Blocks,
    choices: &Choices,
    groups: &[Arc<[usize]>],
    frequencies: &[f32],
) -> Vec<Split> {
    let mut splits = Vec::new();
    let openness = |site: usize| match choices.domains[site] {
        domain if !domain.may_open() => 0.0,
        domain if !domain.may_close => 1.0,
        _ => (1.0 - f64::from(frequencies[blocks.level_starts[site]])).max(0.0),
    };
    let is_undecided = |site: &&usize| choices.domains[**site].may_open() && choices.domains[**site].may_close;
    // Groups come smallest first, and one that adds no undecided site to an earlier one is the same split.
    let mut seen = Vec::new();
    for (index, sites) in groups.iter().enumerate() {
        let mean: f64 = sites.iter().map(|&site| openness(site)).sum();
        let count = mean as usize + 1;
        let divides_it = |quota: &Quota| {
            Arc::ptr_eq(&quota.sites, sites) && if quota.at_least { quota.count >= count } else { quota.count < count }
        };
        let undecided = (sites.iter().find(is_undecided), sites.iter().filter(is_undecided).count());
        if undecided.1 > 1 && !seen.contains(&undecided) && !choices.quotas.iter().any(divides_it) {
            seen.push(undecided);
            let (divide, key) = (Divide::Group { sites: sites.clone(), count }, blocks.level_count() + index);
            splits.push(Split { divide, key, kind: Kind::Group, upper_share: mean.fract() });
        }
    }
    splits
}
