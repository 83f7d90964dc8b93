//! Removing the sizes and assignments that cannot be part of a plan below the cutoff.

use super::lagrangian::WholeLagrangian;
use super::penalties::{Penalty, Tables};
use crate::menu::Level;
use crate::tight::choices::Choices;
use crate::tight::domain::Domain;

#[derive(Debug, Clone, Default)]
pub struct Fixer {
    tables: Tables,
    /// By site and level: the bound if the site has that level.
    level_bounds: Vec<f64>,
    /// For the items of the sites whose size is fixed, in the order of sites, scenarios and items.
    penalties: Vec<Penalty>,
    /// By flow: what those sites together lose if none of them may take it.
    left_by_all: Vec<f64>,
}

impl Fixer {
    /// Narrows the choices by the last estimate, which gave `bound`. Returns the least bound of what was removed.
    pub fn fix(
        &mut self,
        lagrangian: &mut WholeLagrangian,
        choices: &mut Choices,
        bound: f64,
        cutoff: f64,
        tolerance: f64,
    ) -> f64 {
        self.bound_levels(lagrangian, bound, tolerance);
        self.price_fixed_sites(lagrangian, choices.is_single());
        let floor = self.remove_pairs(lagrangian, choices, cutoff).min(self.remove_levels(lagrangian, choices, cutoff));
        lagrangian.work += std::mem::take(&mut self.tables.work);
        floor
    }

    fn bound_levels(&mut self, lagrangian: &mut WholeLagrangian, bound: f64, tolerance: f64) {
        let mut domains = lagrangian.subproblem.choices.domains.clone();
        self.level_bounds.clear();
        self.level_bounds.resize(lagrangian.blocks.level_starts[domains.len()], bound);
        for site in 0..domains.len() {
            let domain = domains[site];
            let chosen = lagrangian.levels[site];
            for level in domain.levels().filter(|&level| level != chosen) {
                domains[site] = Domain::only(level);
                let forced = lagrangian.bound_within(&domains, tolerance);
                self.level_bounds[lagrangian.blocks.level_starts[site] + level as usize] = forced.max(bound);
            }
            domains[site] = domain;
        }
    }

    fn price_fixed_sites(&mut self, lagrangian: &WholeLagrangian, with_tables: bool) {
        let subproblem = &lagrangian.subproblem;
        self.penalties.clear();
        self.left_by_all.clear();
        self.left_by_all.resize(subproblem.homes.len(), 0.0);
        for &site in subproblem.sites.iter().filter(|&&site| subproblem.choices.domains[site].is_fixed()) {
            let level = subproblem.choices.domains[site].high;
            for (scenario, bin) in subproblem.bins_of(site).iter().enumerate() {
                let (packing, start) = (&lagrangian.packings(site, level)[scenario], self.penalties.len());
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
    fn remove_pairs(&self, lagrangian: &WholeLagrangian, choices: &mut Choices, cutoff: f64) -> f64 {
        let subproblem = &lagrangian.subproblem;
        let mut floor = f64::INFINITY;
        let mut next_penalty = 0;
        for &site in &subproblem.sites {
            let (domain, level_bounds) =
                (subproblem.choices.domains[site], &self.level_bounds[lagrangian.blocks.level_starts[site]..]);
            for (scenario, bin) in subproblem.bins_of(site).iter().enumerate() {
                for item in &bin.items {
                    let left = self.left_by_all[item.flow] * (1.0 - 1e-12);
                    let bound = if domain.is_fixed() {
                        let penalty = self.penalties[next_penalty];
                        next_penalty += 1;
                        level_bounds[domain.high as usize] + penalty.if_taken + (left - penalty.if_left).max(0.0)
                    } else {
                        let at_level = |level: Level| {
                            let packing = &lagrangian.packings(site, level)[scenario];
                            level_bounds[level as usize] + Penalty::by_threshold(item, packing).if_taken
                        };
                        domain.open_levels().map(at_level).fold(f64::INFINITY, f64::min) + left
                    };
                    if bound >= cutoff {
                        choices.pairs.remove(item.flow, site);
                        floor = floor.min(bound);
                    }
                }
            }
        }
        floor
    }

    fn remove_levels(&self, lagrangian: &WholeLagrangian, choices: &mut Choices, cutoff: f64) -> f64 {
        let mut floor = f64::INFINITY;
        for (domain, &start) in choices.domains.iter_mut().zip(&lagrangian.blocks.level_starts) {
            let bound = |level: Level| self.level_bounds[start + level as usize];
            let narrowed = domain.trimmed(|level| bound(level) >= cutoff);
            floor = domain.levels().filter(|&level| !narrowed.contains(level)).map(bound).fold(floor, f64::min);
            *domain = narrowed;
        }
        floor
    }
}
