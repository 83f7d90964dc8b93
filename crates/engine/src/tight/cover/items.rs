//! The sites that are still free, with their levels side by side in one list.

use std::ops::Range;

use crate::menu::Level;
use crate::prepared::Prepared;

use crate::tight::domain::Domain;

/// The value of each level of each site, in one list.
#[derive(Clone, Copy)]
pub struct LevelValues<'a> {
    pub values: &'a [f64],
    pub starts: &'a [usize],
}

/// One level of a free site.
#[derive(Debug, Clone, Copy)]
pub(super) struct Offer {
    pub capacity: f64,
    pub value: f64,
    pub connections: i32,
    pub level: Level,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct FreeSite {
    pub site: u32,
    /// Positions in the list of offers, which rise in capacity.
    first: u32,
    end: u32,
    pub chosen: u32,
}

impl FreeSite {
    pub fn offers(&self) -> Range<usize> {
        self.first as usize..self.end as usize
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Items {
    pub sites: Vec<FreeSite>,
    pub offers: Vec<Offer>,
    /// The sites that are fixed at an open level, and their value.
    fixed: Vec<(usize, Level)>,
    pub fixed_value: f64,
    /// What the free sites must add to the fixed ones.
    pub needed: f64,
    /// The most connections that they may add. Negative if no choice is allowed.
    pub most_count: i32,
    /// Whether any choice can break that limit.
    pub counts_matter: bool,
    /// Whether every free site has one number of connections when open, or adds exactly one by opening.
    pub counts_by_ones: bool,
    /// A shortfall of capacity that rounding alone can cause.
    pub rounding: f64,
    pub work: u64,
}

impl Items {
    pub fn load(&mut self, prepared: &Prepared, domains: &[Domain], max_sites: usize) {
        self.sites.clear();
        self.offers.clear();
        self.fixed.clear();
        self.needed = prepared.needed_capacity();
        self.rounding = 1e-14 * prepared.demand;
        self.counts_by_ones = true;
        // Connections are counted above each site's lowest level.
        let (mut unavoidable, mut possible) = (0, 0);
        for (site, (domain, menu)) in domains.iter().zip(&prepared.menus).enumerate() {
            let lowest = domain.lowest() as usize;
            unavoidable += menu.connections[lowest];
            if domain.is_fixed() {
                self.needed -= menu.capacity[lowest];
                self.fixed.extend((lowest > 0).then_some((site, domain.lowest())));
                continue;
            }
            let first = self.offers.len() as u32;
            for level in domain.levels() {
                let connections = (menu.connections[level as usize] - menu.connections[lowest]) as i32;
                self.counts_by_ones &= connections == i32::from(domain.may_close && level > 0);
                self.offers.push(Offer { capacity: menu.capacity[level as usize], value: 0.0, connections, level });
            }
            possible += menu.connections[domain.high as usize] - menu.connections[lowest];
            self.sites.push(FreeSite { site: site as u32, first, end: self.offers.len() as u32, chosen: first });
        }

        self.most_count = max_sites.checked_sub(unavoidable).map_or(-1, |room| room.min(possible) as i32);
        self.counts_matter = self.most_count < possible as i32;
        if self.counts_matter
            && self.counts_by_ones
            && self.most_count >= 0
            && self.most_capacity() < self.needed - self.rounding
        {
            self.most_count = -1;
        }
    }

    /// That of the largest sites that the limit on connections allows.
    fn most_capacity(&self) -> f64 {
        let largest = self.sites.iter().map(|site| &self.offers[site.offers().end - 1]);
        let uncounted: f64 = largest.clone().filter(|offer| offer.connections == 0).map(|offer| offer.capacity).sum();
        let mut counted: Vec<_> = largest.filter(|offer| offer.connections > 0).map(|offer| offer.capacity).collect();
        counted.sort_unstable_by(|a, b| b.total_cmp(a));
        uncounted + counted.iter().take(self.most_count as usize).sum::<f64>()
    }

    pub fn set_values(&mut self, LevelValues { values, starts }: LevelValues) {
        self.fixed_value = self.fixed.iter().map(|&(site, level)| values[starts[site] + level as usize]).sum();
        for site in &self.sites {
            let values = &values[starts[site.site as usize]..];
            for offer in &mut self.offers[site.offers()] {
                offer.value = values[offer.level as usize];
            }
        }
        self.work += 2 * self.offers.len() as u64;
    }

    /// The chosen offers taken together.
    pub fn total(&self) -> Offer {
        let mut total = Offer { capacity: 0.0, value: self.fixed_value, connections: 0, level: 0 };
        for offer in self.sites.iter().map(|site| &self.offers[site.chosen as usize]) {
            total.capacity += offer.capacity;
            total.value += offer.value;
            total.connections += offer.connections;
        }
        total
    }
}
