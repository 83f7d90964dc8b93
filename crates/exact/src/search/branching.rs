//! Where to split a node: a site's levels below some level, against the rest.

use conloc_heuristic::internal::{Blocks, Domain, Level};

use super::node::Node;
use super::worker::Worker;

/// Keeps a side that gains nothing from hiding what the other gains.
const MIN_GAIN: f64 = 0.01;
/// Splits with less balance come last.
const DECIDED: f64 = 0.03;
/// A split between sizes, against one between closed and open.
const SIZE_SPLIT_WEIGHT: f64 = 0.3;
/// The splits compared at a node, and the steps with which a child is tried.
const CANDIDATES: usize = 8;
const TRIAL_STEPS: usize = 50;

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

/// The product rule. `room` is the distance to the cutoff, beyond which a gain is worth no more.
fn score(gains: [f64; 2], room: f64) -> f64 {
    gains.map(|gain| (gain / room).min(1.0) + MIN_GAIN).iter().product()
}

fn children(node: &Node, split: Split, parent_value: f64) -> [Node; 2] {
    [0, 1].map(|side| {
        let mut child =
            Node { depth: node.depth + 1, origin: Some(Branch { split, side, parent_value }), ..node.clone() };
        child.domains[split.site] = node.domains[split.site].split_at(split.level)[side];
        child
    })
}

impl Worker<'_> {
    /// The splits worth a look, best first, by the ascent just made.
    pub fn rank_splits(&self, node: &Node) -> Vec<Split> {
        let room = self.room(self.ascent.value);
        let promise = |split: &Split| {
            let expected = self.pseudo_costs.expected_gains(split).map_or(split.balance(), |gains| score(gains, room));
            let opens = split.key == self.blocks.level_starts[split.site];
            let undecided = if split.balance() < DECIDED { 1e-6 * (split.balance() + 1e-6) } else { 1.0 };
            expected * undecided * if opens { 1.0 } else { SIZE_SPLIT_WEIGHT }
        };
        let mut ranked: Vec<_> = splits(self.blocks, &node.domains, &self.ascent.frequencies)
            .into_iter()
            .map(|split| (promise(&split), split))
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.into_iter().take(CANDIDATES).map(|(_, split)| split).collect()
    }

    fn room(&self, value: f64) -> f64 {
        (self.cutoff() - value).abs().max(f64::MIN_POSITIVE)
    }

    /// Reliability branching: a split with too little history is tried on both sides first.
    /// Returns the children, the likelier one last.
    pub fn branch(&mut self, node: Node, value: f64, ranked: &[Split]) -> Vec<Node> {
        let mut best: Option<(f64, Split, Option<[Node; 2]>)> = None;

        for &split in ranked {
            let reliable = self.pseudo_costs.has_seen_both_sides(&split);
            let (gains, tried) = match self.pseudo_costs.expected_gains(&split) {
                Some(gains) if reliable => (gains, None),
                _ => {
                    let mut pair = children(&node, split, value);
                    let mut gains = [0.0; 2];
                    for side in [1 - split.likelier_side(), split.likelier_side()] {
                        if !self.try_child(&mut pair[side]) {
                            return vec![pair[1 - side].clone()];
                        }
                        gains[side] = (self.ascent.value - value).max(0.0);
                    }

                    (gains, Some(pair))
                }
            };
            let merit = score(gains, self.room(value));
            if best.as_ref().is_none_or(|best| merit > best.0) {
                best = Some((merit, split, tried));
            }
            if self.clock.expired() {
                break;
            }
        }
        let Some((_, split, tried)) = best else { return vec![node] };
        let mut pair = tried.unwrap_or_else(|| children(&node, split, value));
        pair.swap(split.likelier_side(), 1);
        pair.into()
    }

    /// A short ascent, which the child keeps. False if it cuts the child off.
    fn try_child(&mut self, child: &mut Node) -> bool {
        self.ascend(&child.prices, &child.domains, TRIAL_STEPS);
        self.keep_ascent(child);
        self.ascent.value < self.cutoff() || self.certify_and_fix(child)
    }
}
