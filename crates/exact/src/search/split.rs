//! A way to divide a node: a site's levels below some level, against the rest.

use conloc_engine::{Blocks, Domain, Level};

#[derive(Debug, Clone, Copy)]
pub(super) struct Split {
    pub site: usize,
    /// The first level of the upper child. The lowest open level splits closed from open.
    pub level: Level,
    /// Names the split among all sites' splits.
    pub key: usize,
    /// How often the relaxation chose a level of the upper child.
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

#[derive(Debug, Clone, Copy)]
pub(super) struct Branch {
    pub split: Split,
    pub side: usize,
    pub parent_value: f64,
}

/// Every way to split the domains, with `frequencies` as the averaged solution.
pub(super) fn splits(blocks: &Blocks, domains: &[Domain], frequencies: &[f32]) -> Vec<Split> {
    let mut splits = Vec::new();
    for (site, &domain) in domains.iter().enumerate().filter(|(_, domain)| !domain.is_fixed()) {
        let start = blocks.level_starts[site];
        let frequency = |level: Level| f64::from(frequencies[start + level as usize]);
        let total: f64 = domain.levels().map(frequency).sum();
        let mut upper = 0.0;
        for level in domain.open_levels().rev().filter(|&level| level > domain.lowest()) {
            upper += frequency(level);
            let key = if level == domain.low { start } else { start + level as usize };
            splits.push(Split { site, level, key, upper_share: (upper / total.max(1e-30)).min(1.0) });
        }
    }
    splits
}
