//! For each site, the set of flows that may still use it.

use crate::prepared::Prepared;

/// The default lists nothing and bars nothing. Only a search over whole flows needs more.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Pairs {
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

    pub fn are_listed(&self) -> bool {
        !self.bits.is_empty()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.bits[..])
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
    pub(super) fn retain(&mut self, site: usize, mut keep: impl FnMut(usize) -> bool) {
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
