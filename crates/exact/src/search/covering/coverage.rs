//! A set of open sites among the rings, with what each opening or closing would do to the weight of the rings met.

use std::sync::Arc;

use super::rings::{Ring, memberships};

#[derive(Clone)]
pub(super) struct Coverage {
    rings: Arc<[Ring]>,
    /// By site.
    memberships: Arc<[Vec<u32>]>,
    pub is_open: Vec<bool>,
    /// For a closed site, the weight of the unmet rings that it would meet. For an open one, of those that it alone meets.
    pub stakes: Vec<f64>,
    pub open: Vec<usize>,
    /// By ring: its weight, how many of its sites are open, and the sum of their numbers.
    weights: Vec<f64>,
    counts: Vec<u32>,
    sums: Vec<usize>,
    /// The rings that have sites and no open one, and by ring its place among them.
    pub unmet: Vec<usize>,
    places: Vec<usize>,
    pub unmet_weight: f64,
    pub work: u64,
}

impl Coverage {
    /// With every site closed.
    pub fn new(rings: Arc<[Ring]>, sites: usize, weights: &[f64]) -> Self {
        let mut coverage = Self {
            memberships: memberships(&rings, sites).into(),
            is_open: vec![false; sites],
            stakes: vec![0.0; sites],
            open: Vec::new(),
            weights: weights.to_vec(),
            counts: vec![0; rings.len()],
            sums: vec![0; rings.len()],
            unmet: Vec::new(),
            places: vec![0; rings.len()],
            unmet_weight: 0.0,
            work: 0,
            rings: rings.clone(),
        };
        (0..rings.len()).filter(|&ring| !rings[ring].sites.is_empty()).for_each(|ring| coverage.lose(ring));
        coverage
    }

    pub fn sites_of(&self, ring: usize) -> impl Iterator<Item = usize> + '_ {
        self.rings[ring].sites.iter().map(|&site| site as usize)
    }

    pub fn rings_of(&self, site: usize) -> &[u32] {
        &self.memberships[site]
    }

    pub fn open_site(&mut self, site: usize) {
        for index in 0..self.memberships[site].len() {
            let ring = self.memberships[site][index] as usize;
            if self.counts[ring] == 0 {
                self.meet(ring);
                self.stakes[site] += self.weights[ring];
            } else if self.counts[ring] == 1 {
                self.stakes[self.sums[ring]] -= self.weights[ring];
            }
            self.counts[ring] += 1;
            self.sums[ring] += site;
        }
        self.is_open[site] = true;
        self.open.push(site);
        self.work += 20 + 4 * self.memberships[site].len() as u64;
    }

    pub fn close_site(&mut self, site: usize) {
        for index in 0..self.memberships[site].len() {
            let ring = self.memberships[site][index] as usize;
            self.counts[ring] -= 1;
            self.sums[ring] -= site;
            if self.counts[ring] == 0 {
                self.stakes[site] -= self.weights[ring];
                self.lose(ring);
            } else if self.counts[ring] == 1 {
                self.stakes[self.sums[ring]] += self.weights[ring];
            }
        }
        self.is_open[site] = false;
        self.open.retain(|&other| other != site);
        self.work += (20 + 4 * self.memberships[site].len() + self.open.len()) as u64;
    }

    pub fn raise_unmet_weights(&mut self, rise: f64) {
        for index in 0..self.unmet.len() {
            self.weights[self.unmet[index]] += rise;
            self.add_to_stakes(self.unmet[index], rise);
        }
    }

    fn meet(&mut self, ring: usize) {
        self.unmet.swap_remove(self.places[ring]);
        if let Some(&moved) = self.unmet.get(self.places[ring]) {
            self.places[moved] = self.places[ring];
        }
        self.add_to_stakes(ring, -self.weights[ring]);
    }

    fn lose(&mut self, ring: usize) {
        self.places[ring] = self.unmet.len();
        self.unmet.push(ring);
        self.add_to_stakes(ring, self.weights[ring]);
    }

    /// For a ring that is unmet, or just was.
    fn add_to_stakes(&mut self, ring: usize, weight: f64) {
        let sites = &self.rings[ring].sites;
        sites.iter().for_each(|&site| self.stakes[site as usize] += weight);
        self.unmet_weight += weight;
        self.work += 5 + sites.len() as u64 / 2;
    }
}
