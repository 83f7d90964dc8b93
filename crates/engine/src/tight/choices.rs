//! A set of choices of sizes: what one node of the search still allows.

use std::sync::Arc;

use super::domain::Domain;
use crate::menu::Level;
use crate::prepared::Prepared;

/// At least, or at most, this many of a group of sites are open.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Quota {
    pub sites: Arc<[usize]>,
    pub count: usize,
    pub at_least: bool,
}

impl Quota {
    /// 1 for "at most", and -1 for "at least".
    pub(super) fn sign(&self) -> f64 {
        if self.at_least { -1.0 } else { 1.0 }
    }

    /// By how much a choice breaks it; negative if there is room.
    pub fn excess(&self, levels: &[Level]) -> f64 {
        let open = self.sites.iter().filter(|&&site| levels[site] > 0).count();
        self.sign() * (open as f64 - self.count as f64)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Choices {
    /// By site.
    pub domains: Vec<Domain>,

    pub quotas: Vec<Quota>,
}

impl Choices {
    pub fn all(prepared: &Prepared) -> Self {
        Self { domains: prepared.menus.iter().map(Domain::whole).collect(), quotas: Vec::new() }
    }

    pub fn lowest_levels(&self) -> Vec<Level> {
        self.domains.iter().map(|domain| domain.lowest()).collect()
    }

    pub fn is_single(&self) -> bool {
        self.domains.iter().all(|domain| domain.is_fixed())
    }
}
