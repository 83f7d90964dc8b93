//! A set of choices of sizes: what one node of the search still allows.

use std::sync::Arc;

use super::blocks::Blocks;
use super::domain::Domain;
use super::pairs::Pairs;
use crate::menu::Level;
use crate::prepared::Prepared;

/// By site and level: what it counts as in a quota. A closed site counts as 0, and no level as less than a lower one.
pub type Weights = Arc<[u8]>;

/// The sites of a group count as at least, or at most, this much.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Quota {
    pub sites: Arc<[usize]>,
    pub weights: Weights,
    pub count: usize,
    pub at_least: bool,
}

impl Quota {
    /// 1 for "at most", and -1 for "at least".
    pub(super) fn sign(&self) -> f64 {
        if self.at_least { -1.0 } else { 1.0 }
    }

    /// By how much a choice breaks it; negative if there is room.
    pub fn excess(&self, levels: &[Level], blocks: &Blocks) -> f64 {
        self.sign() * (self.total(|site| levels[site], blocks) as f64 - self.count as f64)
    }

    pub fn total(&self, level: impl Fn(usize) -> Level, blocks: &Blocks) -> usize {
        self.sites.iter().map(|&site| usize::from(self.weights[blocks.key(site, level(site))])).sum()
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Choices {
    /// By site.
    pub domains: Vec<Domain>,
    pub quotas: Vec<Quota>,
    pub pairs: Pairs,
}

impl Choices {
    pub fn all(prepared: &Prepared) -> Self {
        Self {
            domains: prepared.menus.iter().map(Domain::whole).collect(),
            quotas: Vec::new(),
            pairs: Pairs::default(),
        }
    }

    pub fn lowest_levels(&self) -> Vec<Level> {
        self.domains.iter().map(|domain| domain.lowest()).collect()
    }

    /// The sites that may open.
    pub fn contenders(&self) -> impl Iterator<Item = usize> {
        (0..self.domains.len()).filter(|&site| self.domains[site].may_open())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.domains[..]) + size_of_val(&self.quotas[..]) + self.pairs.bytes()
    }

    /// Whether one choice of sizes is left.
    pub fn is_single(&self) -> bool {
        self.domains.iter().all(|domain| domain.is_fixed())
    }
}
