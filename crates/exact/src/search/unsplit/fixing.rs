//! Removing the sizes and assignments that cannot be part of a plan below the cutoff.

use conloc_engine::{Domain, Level};

use super::node::Node;
use super::penalties::{Penalty, Tables};
use super::relaxation::Relaxation;

#[derive(Default)]
pub(super) struct Fixer {
    tables: Tables,
    /// By site and level: the bound if the site has that level.
    level_bounds: Vec<f64>,
    /// For the items of the sites whose size is fixed, in the order of sites, scenarios and items.
    penalties: Vec<Penalty>,
    /// By flow: what those sites together lose if none of them may take it.
    left_by_all: Vec<f64>,
}

fn only(level: Level) -> Domain {
    Domain { may_close: level == 0, low: level.max(1), high: level }
}

impl Fixer {
    /// Narrows the node by the relaxation's last evaluation, which gave `bound`. Returns the least bound of what was removed.
    pub fn fix(
        &mut self,
        relaxation: &mut Relaxation,
        node: &mut Node,
        bound: f64,
        cutoff: f64,
        tolerance: f64,
    ) -> f64 {
        self.bound_levels(relaxation, bound, tolerance);
        self.price_fixed_sites(relaxation, node.has_fixed_sizes());
        let floor = self.remove_pairs(relaxation, node, cutoff).min(self.remove_levels(relaxation, node, cutoff));
        relaxation.work += std::mem::take(&mut self.tables.work);
        floor
    }

    fn bound_levels(&mut self, relaxation: &mut Relaxation, bound: f64, tolerance: f64) {
        let mut domains = relaxation.subproblem.domains.clone();
        self.level_bounds.clear();
        self.level_bounds.resize(relaxation.level_starts[domains.len()], bound);
        for site in 0..domains.len() {
            let domain = domains[site];
            let chosen = relaxation.levels[site];
            for level in domain.levels().filter(|&level| level != chosen) {
                domains[site] = only(level);
                let forced = relaxation.bound_within(&domains, tolerance);
                self.level_bounds[relaxation.level_starts[site] + level as usize] = forced.max(bound);
            }
            domains[site] = domain;
        }
    }

    fn price_fixed_sites(&mut self, relaxation: &Relaxation, with_tables: bool) {
        let subproblem = &relaxation.subproblem;
        self.penalties.clear();
        self.left_by_all.clear();
        self.left_by_all.resize(subproblem.homes.len(), 0.0);
        for &site in subproblem.sites.iter().filter(|&&site| subproblem.domains[site].is_fixed()) {
            let level = subproblem.domains[site].high;
            for (scenario, bin) in subproblem.bins_of(site).iter().enumerate() {
                let (packing, start) = (&relaxation.packings(site, level)[scenario], self.penalties.len());
                self.penalties.extend(bin.items.iter().map(|item| Penalty::by_threshold(item, packing)));
                if with_tables {
                    let load_cost = subproblem.prepared.load_cost(scenario, site, level);
                    self.tables.sharpen(bin, &load_cost, packing, &mut self.penalties[start..]);
                }
                for (item, penalty) in bin.items.iter().zip(&self.penalties[start..]) {
                    self.left_by_all[item.flow] += penalty.if_left;
                }
            }
        }
    }

    /// A flow that uses one site is taken there, and left by all the others.
    fn remove_pairs(&self, relaxation: &Relaxation, node: &mut Node, cutoff: f64) -> f64 {
        let subproblem = &relaxation.subproblem;
        let mut floor = f64::INFINITY;
        let mut next_penalty = 0;
        for &site in &subproblem.sites {
            let (domain, level_bounds) =
                (subproblem.domains[site], &self.level_bounds[relaxation.level_starts[site]..]);
            for (scenario, bin) in subproblem.bins_of(site).iter().enumerate() {
                for item in &bin.items {
                    let left = self.left_by_all[item.flow] * (1.0 - 1e-12);
                    let bound = if domain.is_fixed() {
                        let penalty = self.penalties[next_penalty];
                        next_penalty += 1;
                        level_bounds[domain.high as usize] + penalty.if_taken + (left - penalty.if_left).max(0.0)
                    } else {
                        let at_level = |level: Level| {
                            let packing = &relaxation.packings(site, level)[scenario];
                            level_bounds[level as usize] + Penalty::by_threshold(item, packing).if_taken
                        };
                        domain.open_levels().map(at_level).fold(f64::INFINITY, f64::min) + left
                    };
                    if bound >= cutoff {
                        node.pairs.remove(item.flow, site);
                        floor = floor.min(bound);
                    }
                }
            }
        }
        floor
    }

    fn remove_levels(&self, relaxation: &Relaxation, node: &mut Node, cutoff: f64) -> f64 {
        let mut floor = f64::INFINITY;
        for (domain, &start) in node.domains.iter_mut().zip(&relaxation.level_starts) {
            let bound = |level: Level| self.level_bounds[start + level as usize];
            let narrowed = domain.trimmed(|level| bound(level) >= cutoff);
            floor = domain.levels().filter(|&level| !narrowed.contains(level)).map(bound).fold(floor, f64::min);
            *domain = narrowed;
        }
        floor
    }
}
