//! A 0-1 knapsack for each site, size and scenario, under the covering knapsack. Every estimate is a valid bound.

use super::bin::Packing;
use super::knapsack::Knapsack;
use super::subproblem::Subproblem;
use crate::clock::Clock;
use crate::menu::Level;
use crate::tight::blocks::{Blocks, MAX_PRICE};
use crate::tight::choices::Choices;
use crate::tight::cover::{Cover, LevelValues, Thoroughness};
use crate::tight::domain::Domain;
use crate::tight::kernels::{LANES, Lanes};
use crate::tight::lagrangian::Lagrangian;
use crate::tight::prices::Prices;
use crate::tight::terms::Care;

/// A site that was chosen within this many evaluations gets its 0-1 knapsacks at once. Others wait until they are chosen.
const RECENT: u64 = 5;
/// The error allowed in the cover, as a share of an estimate's tolerance.
const COVER_TOLERANCE: f64 = 0.1;

#[derive(Debug, Clone)]
pub struct WholeLagrangian<'a> {
    pub(super) blocks: &'a Blocks<'a>,
    pub(super) subproblem: Subproblem<'a>,
    /// The last solution's sizes.
    pub(super) levels: Vec<Level>,
    /// The summed weights of all solutions of this ascent. Later ones weigh more.
    pub(super) total_weight: f64,
    pub(super) work: u64,
    /// Each flow's site in a relaxed solution that happened to serve every flow once.
    pub assignment: Option<Vec<usize>>,
    /// By flow, in money.
    flow_prices: Vec<f64>,
    /// By site and level: what the quotas charge for it.
    charges: Vec<f64>,
    unserved: Vec<Lanes>,
    ceilings: Vec<Lanes>,
    /// By site and level, then scenario.
    packings: Vec<Packing>,
    /// By site and level: its cost with the limits' prices, less what it earns.
    values: Vec<f64>,
    /// The part of the bound that does not depend on the sizes, and the sum of its terms' magnitudes.
    constant: f64,
    magnitude: f64,
    /// What a unit of building cost counts as.
    building: f64,
    evaluations: u64,
    /// By site and level: the last evaluation that chose it, and the last that made its packings whole.
    chosen_at: Vec<u64>,
    whole_at: Vec<u64>,
    knapsack: Knapsack,
    cover: Cover,
}

impl<'a> WholeLagrangian<'a> {
    pub fn new(blocks: &'a Blocks<'a>) -> Self {
        let (prepared, level_count) = (blocks.prepared, blocks.level_count());
        Self {
            blocks,
            subproblem: Subproblem::new(prepared),
            levels: Vec::new(),
            total_weight: 0.0,
            work: 0,
            assignment: None,
            flow_prices: vec![0.0; prepared.amounts.len()],
            charges: vec![0.0; level_count],
            unserved: vec![Lanes::ZERO; blocks.amounts.len()],
            ceilings: vec![Lanes::splat(MAX_PRICE); blocks.amounts.len()],
            packings: vec![Packing::default(); level_count * prepared.scenarios.len()],
            values: vec![0.0; level_count],
            constant: 0.0,
            magnitude: 0.0,
            building: 1.0,
            evaluations: 0,
            chosen_at: vec![0; level_count],
            whole_at: vec![0; level_count],
            knapsack: Knapsack::new(&prepared.amounts),
            cover: Cover::default(),
        }
    }

    /// Narrows the choices by what their assignments imply. False if they hold no plan. Each ascent must follow this.
    pub fn narrow(&mut self, choices: &mut Choices, clock: &Clock) -> bool {
        let holds_plans = self.subproblem.load(choices);
        clock.spend(std::mem::take(&mut self.subproblem.work));
        holds_plans
    }

    /// Each flow's site, if none has a choice left.
    pub fn only_assignment(&self) -> Option<&[usize]> {
        self.subproblem.free_flows.is_empty().then_some(&self.subproblem.homes)
    }

    /// Each flow at its cheapest site, and each site at its cheapest size. Unlike an ascent, it meets a tie to the last digit.
    pub fn plain_bound(&self) -> f64 {
        let (subproblem, prepared) = (&self.subproblem, self.blocks.prepared);
        let mut cheapest = vec![f64::INFINITY; prepared.amounts.len()];
        let mut bound = subproblem.assigned_cost;
        for &site in &subproblem.sites {
            let bins = subproblem.bins_of(site);
            for item in bins.iter().flat_map(|bin| &bin.items) {
                cheapest[item.flow] = cheapest[item.flow].min(item.amount * item.unit_cost);
            }
            let cost = |level: Level| {
                let waiting =
                    |scenario: usize| prepared.load_cost(scenario, site, level).value(bins[scenario].assigned);
                prepared.menus[site].cost[level as usize] + (0..bins.len()).map(waiting).sum::<f64>()
            };
            bound += subproblem.choices.domains[site].levels().map(cost).fold(f64::INFINITY, f64::min);
        }
        bound += subproblem.free_flows.iter().map(|&flow| cheapest[flow]).sum::<f64>();
        bound * (1.0 - self.rounding())
    }

    /// A sum over all flows and sites is off by less than this share of its terms.
    fn rounding(&self) -> f64 {
        (self.flow_prices.len() + self.blocks.prepared.site_count() + 8) as f64 * f64::EPSILON
    }

    /// A level's packings at the last prices, by scenario.
    pub(super) fn packings(&self, site: usize, level: Level) -> &[Packing] {
        let count = self.blocks.scenarios.len();
        &self.packings[self.blocks.key(site, level) * count..][..count]
    }

    fn price_site(&mut self, site: usize) {
        let prepared = self.blocks.prepared;
        let menu = &prepared.menus[site];
        for bin in self.subproblem.bins_of_mut(site) {
            bin.price(&self.flow_prices, menu.least_load() > 0.0);
            self.work += 40 + 2 * bin.items.len() as u64 + 10 * bin.ranked as u64;
        }
        for level in self.subproblem.choices.domains[site].open_levels() {
            let key = self.blocks.key(site, level);
            self.values[key] = self.building * menu.cost[level as usize] + self.charges[key];
            for (scenario, bin) in self.subproblem.bins_of(site).iter().enumerate() {
                let packing = bin.pack_split(&prepared.load_cost(scenario, site, level));
                self.values[key] -= packing.value;
                self.packings[key * prepared.scenarios.len() + scenario] = packing;
                self.work += 20 + bin.ranked as u64;
            }
            if self.chosen_at[key] + RECENT >= self.evaluations {
                self.make_whole(site, level);
            }
        }
    }

    fn make_whole(&mut self, site: usize, level: Level) {
        let (prepared, key) = (self.blocks.prepared, self.blocks.key(site, level));
        self.whole_at[key] = self.evaluations;
        for (scenario, bin) in self.subproblem.bins_of(site).iter().enumerate() {
            let packing = &mut self.packings[key * prepared.scenarios.len() + scenario];
            self.knapsack.make_whole(bin, &prepared.load_cost(scenario, site, level), packing);
            self.values[key] += packing.split_value - packing.value;
        }
    }

    /// False if all of the cover's choices had whole packings already.
    fn make_chosen_whole(&mut self) -> bool {
        let mut changed = false;
        for index in 0..self.subproblem.sites.len() {
            let site = self.subproblem.sites[index];
            let level = self.cover.levels[site];
            let key = self.blocks.key(site, level);
            self.chosen_at[key] = self.evaluations;
            if level > 0 && self.whole_at[key] != self.evaluations {
                self.make_whole(site, level);
                changed = true;
            }
        }
        changed
    }

    /// A valid bound at the last prices, for some of the subproblem's levels.
    pub(super) fn bound_within(&mut self, domains: &[Domain], tolerance: f64) -> f64 {
        self.cover.restrict(self.blocks.prepared, domains, self.blocks.prepared.max_sites);
        self.solve_cover(tolerance)
    }

    fn solve_cover(&mut self, tolerance: f64) -> f64 {
        let prepared = self.blocks.prepared;
        let values = LevelValues { values: &self.values, starts: &self.blocks.level_starts };
        let least = self.cover.minimise(values, Thoroughness::within(tolerance));
        self.work += std::mem::take(&mut self.cover.work);
        if least == f64::INFINITY {
            return least;
        }
        let mut magnitude = self.magnitude + least.abs() + self.cover.magnitude(prepared);
        for &site in &self.subproblem.sites {
            let (menu, level) = (&prepared.menus[site], self.cover.levels[site]);
            magnitude += self.values[self.blocks.key(site, level)].abs() + self.building * menu.cost[level as usize];
            magnitude += self.cover.price * menu.largest();
        }
        self.constant + least - self.rounding() * magnitude
    }

    /// Visits each item of the last solution with its site and the share taken.
    fn for_each_taken(&mut self, mut visit: impl FnMut(&mut super::bin::Item, usize, f64)) {
        let scenarios = self.blocks.scenarios.len();
        for &site in self.subproblem.sites.iter().filter(|&&site| self.levels[site] > 0) {
            let bins = &mut self.subproblem.bins[site * scenarios..][..scenarios];
            let packings = &self.packings[self.blocks.key(site, self.levels[site]) * scenarios..];
            for (bin, packing) in bins.iter_mut().zip(packings) {
                bin.for_each_taken(packing, |item, share| visit(item, site, share));
            }
        }
    }
}

impl Lagrangian for WholeLagrangian<'_> {
    fn blocks(&self) -> &Blocks<'_> {
        self.blocks
    }

    fn choices(&self) -> &Choices {
        &self.subproblem.choices
    }

    fn restrict(&mut self, choices: &Choices, _: &Prices) {
        assert!(*choices == self.subproblem.choices, "the choices were not narrowed before the ascent");
        self.subproblem.bins.iter_mut().flat_map(|bin| &mut bin.items).for_each(|item| item.taken = 0.0);
        self.charges.fill(0.0);
        self.unserved.fill(Lanes::ZERO);
        self.total_weight = 0.0;
    }

    fn ceilings(&self) -> &[Lanes] {
        &self.ceilings
    }

    fn estimate(&mut self, prices: &Prices, _: Care, tolerance: f64, _: f64) -> f64 {
        let (blocks, tolerance) = (self.blocks, COVER_TOLERANCE * tolerance);
        self.evaluations += 1;
        let (allowance, magnitude) = prices.charge(blocks, &self.subproblem.choices.quotas, &mut self.charges);
        self.building = 1.0 + prices.budget;
        self.constant = self.subproblem.assigned_cost - allowance;
        self.magnitude = self.subproblem.assigned_cost + magnitude;
        for &flow in &self.subproblem.free_flows {
            self.flow_prices[flow] = prices.of_flow(blocks, flow);
            let paid = blocks.prepared.amounts[flow] * self.flow_prices[flow];
            self.constant += paid;
            self.magnitude += paid.abs();
        }
        for index in 0..self.subproblem.sites.len() {
            self.price_site(self.subproblem.sites[index]);
        }
        self.cover.restrict(blocks.prepared, &self.subproblem.choices.domains, blocks.prepared.max_sites);
        let mut bound = self.solve_cover(tolerance);
        while bound.is_finite() && self.make_chosen_whole() {
            bound = self.solve_cover(tolerance);
        }
        self.levels.clone_from(&self.cover.levels);
        self.work += 20 * self.subproblem.free_flows.len() as u64 + std::mem::take(&mut self.knapsack.work);
        bound
    }

    fn levels(&self) -> &[Level] {
        &self.levels
    }

    fn unserved(&self) -> &[Lanes] {
        &self.unserved
    }

    fn average(&mut self, share: f64) {
        let weight = if share < 1.0 { self.total_weight * share / (1.0 - share) } else { 1.0 };
        self.total_weight += weight;
        let positions = &self.blocks.positions;
        let lane = |flow: usize| (positions[flow] / LANES, positions[flow] % LANES);
        let (mut unserved, mut homes) =
            (std::mem::take(&mut self.unserved), std::mem::take(&mut self.subproblem.homes));
        for (block, lane) in self.subproblem.free_flows.iter().map(|&flow| lane(flow)) {
            unserved[block].0[lane] = 1.0;
        }
        self.for_each_taken(|item, site, share| {
            let (block, lane) = lane(item.flow);
            unserved[block].0[lane] -= share as f32;
            homes[item.flow] = site;
            item.taken += weight * share;
        });
        if unserved.iter().all(|&block| block == Lanes::ZERO) {
            self.assignment = Some(homes.clone());
        }
        (self.unserved, self.subproblem.homes) = (unserved, homes);
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}
