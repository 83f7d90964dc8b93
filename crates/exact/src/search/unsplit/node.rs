//! Open nodes of the search over whole flows.

use std::cmp::Ordering;
use std::rc::Rc;

use conloc_engine::{Domain, Prepared};

/// For each site, the set of flows that may still use it.
#[derive(Debug, Clone)]
pub(super) struct Pairs {
    words_per_site: usize,
    bits: Vec<u64>,
}

impl Pairs {
    /// All pairs that the problem does not forbid.
    pub fn usable(prepared: &Prepared) -> Self {
        let words_per_site = prepared.amounts.len().div_ceil(64);
        let mut bits = vec![0; words_per_site * prepared.site_count()];
        for flow in 0..prepared.amounts.len() {
            for (site, cost) in prepared.row(flow).iter().enumerate() {
                bits[site * words_per_site + flow / 64] |= u64::from(cost.is_finite()) << (flow % 64);
            }
        }
        Self { words_per_site, bits }
    }

    pub fn contains(&self, flow: usize, site: usize) -> bool {
        self.bits[site * self.words_per_site + flow / 64] >> (flow % 64) & 1 == 1
    }

    pub fn remove(&mut self, flow: usize, site: usize) {
        self.bits[site * self.words_per_site + flow / 64] &= !(1 << (flow % 64));
    }

    /// Leaves the flow no other site.
    pub fn assign(&mut self, flow: usize, site: usize) {
        for other in (0..self.bits.len() / self.words_per_site).filter(|&other| other != site) {
            self.remove(flow, other);
        }
    }

    /// Visits a site's flows in order, and removes those for which `keep` is false.
    pub fn retain(&mut self, site: usize, mut keep: impl FnMut(usize) -> bool) {
        for (index, word) in self.bits[site * self.words_per_site..][..self.words_per_site].iter_mut().enumerate() {
            let mut left = *word;
            while left != 0 {
                let bit = left.trailing_zeros() as usize;
                left &= left - 1;
                if !keep(64 * index + bit) {
                    *word &= !(1 << bit);
                }
            }
        }
    }
}

/// The branch that made a node.
#[derive(Debug, Clone, Copy)]
pub(super) struct Origin {
    /// Names the site or flow that was branched on.
    pub key: usize,
    pub side: usize,
    /// How much of the parent's averaged solution the branch cut off.
    pub distance: f64,
    pub parent_value: f64,
}

#[derive(Debug, Clone)]
pub(super) struct Node {
    /// Valid for every plan within `domains` and `pairs`, without the base cost.
    pub bound: f64,
    pub domains: Vec<Domain>,
    pub pairs: Pairs,
    /// Where the ascent starts. Siblings share them.
    pub prices: Rc<[f64]>,
    pub depth: u32,
    /// Until the branch's effect has been recorded.
    pub origin: Option<Origin>,
}

impl Node {
    pub fn has_fixed_sizes(&self) -> bool {
        self.domains.iter().all(|domain| domain.is_fixed())
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.domains[..])
            + size_of_val(&self.pairs.bits[..])
            + size_of_val(&self.prices[..])
    }
}

/// The greatest node is the one to take next: least bound, then deepest.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
