//! What each level of each site is worth at given prices: its cost less its knapsacks' profits.

use std::ops::Range;

use super::blocks::Blocks;
use super::domain::Domain;
use super::kernels::{self, Lanes, vectorised};
use super::knapsack::{Effort, Knapsack};
use super::probe::{Size, Stage};
use super::shortlists::Shortlists;
use super::sleep::{LastLook, Odometer};
use super::terms::{Care, Terms};
use crate::load_cost::LoadCost;
use crate::menu::Level;

/// A site that may open in the present node.
#[derive(Debug, Clone)]
pub(super) struct Contender {
    pub site: usize,
    pub levels: Range<usize>,
    may_close: bool,
    /// Its only level holds all the flow, so it simply takes whatever pays.
    is_ample: bool,
    last_look: LastLook,
}

#[derive(Debug, Clone)]
pub(super) struct Sites<'a> {
    blocks: &'a Blocks<'a>,
    pub lists: Shortlists,
    pub contenders: Vec<Contender>,
    /// By site, then scenario, then level.
    sizes: Vec<Size>,
    /// The same, in scaled units. Empty if all sizes are capacities and nothing more.
    load_costs: Vec<LoadCost>,
    /// By site: whether its sizes are that, and the open level that looked best last time.
    is_plain: Vec<bool>,
    favourites: Vec<Level>,
    /// By site and level: cost less profit.
    pub values: Vec<f64>,
    odometer: Odometer,
    /// The number of sites that served last.
    pub serving: usize,
    pub effort: Effort,
}

/// Where a knapsack's sizes and load costs lie.
#[inline(always)]
fn span(blocks: &Blocks, site: usize, scenario: usize) -> Range<usize> {
    let (start, end) = (blocks.level_starts[site], blocks.level_starts[site + 1]);
    let first = start * blocks.scenarios.len() + scenario * (end - start);
    first..first + end - start
}

vectorised! {
    fn value_all(sites: &mut Sites, terms: &Terms) {
        let is_quick = terms.care == Care::Quick;
        for index in 0..sites.contenders.len() {
            if !is_quick || !sites.may_sleep(index, terms) {
                let shortfall = sites.value(index, terms);
                let charge = sites.charge(sites.contenders[index].site, terms);
                sites.odometer.record(&mut sites.contenders[index].last_look, shortfall, charge);
            }
        }
        sites.odometer.run_on(is_quick);
    }
}

vectorised! {
    fn serve_all(sites: &mut Sites, terms: &Terms, levels: &[Level], unserved: &mut [Lanes]) {
        unserved.fill(Lanes::splat(1.0));
        sites.serving = 0;
        for index in 0..sites.contenders.len() {
            let level = levels[sites.contenders[index].site] as usize;
            if level > 0 {
                sites.serve(index, level, terms, unserved);
                sites.serving += 1;
            }
        }
    }
}

impl<'a> Sites<'a> {
    pub fn new(blocks: &'a Blocks<'a>) -> Self {
        let prepared = blocks.prepared;
        let (mut sizes, mut load_costs) = (Vec::new(), Vec::new());
        for (site, menu) in prepared.menus.iter().enumerate() {
            for scenario in 0..blocks.scenarios.len() {
                sizes.extend(menu.capacity.iter().map(|capacity| Size::new((capacity / blocks.amount_unit) as f32)));
                if prepared.has_load_costs {
                    let costs = (0..=menu.highest()).map(|level| prepared.load_cost(scenario, site, level));
                    load_costs.extend(costs.map(|cost| cost.in_units(blocks.amount_unit, blocks.value_unit())));
                }
            }
        }
        Self {
            blocks,
            lists: Shortlists::new(blocks),
            contenders: Vec::new(),
            sizes,
            load_costs,
            is_plain: prepared.menus.iter().map(|menu| menu.is_plain()).collect(),
            favourites: vec![1; prepared.site_count()],
            values: vec![0.0; blocks.level_count()],
            odometer: Odometer::default(),
            serving: 0,
            effort: Effort::default(),
        }
    }

    pub fn restrict(&mut self, domains: &[Domain]) {
        let prepared = self.blocks.prepared;
        let contender = |(site, domain): (usize, &Domain)| Contender {
            site,
            levels: domain.low as usize..domain.high as usize + 1,
            may_close: domain.may_close,
            is_ample: domain.low == domain.high
                && self.is_plain[site]
                && prepared.menus[site].capacity[domain.low as usize] >= prepared.demand,
            last_look: LastLook::NEVER,
        };
        self.contenders.clear();
        self.contenders.extend(domains.iter().enumerate().filter(|(_, domain)| domain.may_open()).map(contender));
        for Contender { site, levels, .. } in self.contenders.iter().filter(|contender| contender.is_ample) {
            self.favourites[*site] = levels.start as Level;
            for scenario in 0..self.blocks.scenarios.len() {
                // Its threshold is 0, whatever other sizes' probes left there.
                let size = &mut self.sizes[span(self.blocks, *site, scenario).start + levels.start];
                *size = Size::new(size.capacity);
            }
        }
    }

    pub fn renew_lists(&mut self, prices: &[Lanes]) {
        let sites = self.contenders.iter().map(|contender| contender.site);
        let threshold = |site: usize, scenario: usize| {
            self.sizes[span(self.blocks, site, scenario)]
                .get(usize::from(self.favourites[site]))
                .map_or(0.0, |size| size.settled)
        };
        self.effort.work += self.lists.renew(self.blocks, prices, sites, threshold);
        self.effort.below_floor = 0;
    }

    /// Whether reading past the lists has taken as much work as renewing them would.
    pub fn thresholds_outgrew_lists(&self) -> bool {
        self.effort.below_floor > self.contenders.len() * self.blocks.amounts.len()
    }

    pub fn value_all(&mut self, terms: &Terms) {
        self.odometer.note_prices(self.blocks, terms.flows);
        value_all(self, terms);
    }

    /// Sets, by flow, 1 less the shares that these levels serve.
    pub fn serve_all(&mut self, terms: &Terms, levels: &[Level], unserved: &mut [Lanes]) {
        serve_all(self, terms, levels, unserved);
    }

    /// By level, as of the last valuation.
    pub fn sizes(&self, site: usize, scenario: usize) -> &[Size] {
        &self.sizes[span(self.blocks, site, scenario)]
    }

    /// By level, or none.
    pub fn load_costs(&self, site: usize, scenario: usize) -> &[LoadCost] {
        if self.is_plain[site] { &[] } else { &self.load_costs[span(self.blocks, site, scenario)] }
    }

    #[inline(always)]
    fn knapsack<'k>(&'k mut self, index: usize, scenario: usize, terms: &Terms<'k>) -> Knapsack<'k> {
        let Contender { site, ref levels, .. } = self.contenders[index];
        let span = span(self.blocks, site, scenario);
        Knapsack {
            markets: self.lists.markets(self.blocks, site, scenario, terms.flows),
            effort: &mut self.effort,
            load_costs: if self.is_plain[site] { &[] } else { &self.load_costs[span.clone()] },
            sizes: &mut self.sizes[span],
            levels: levels.clone(),
        }
    }

    /// Whether a site is so far from opening that its last values will do.
    #[inline(always)]
    fn may_sleep(&self, index: usize, terms: &Terms) -> bool {
        let Contender { site, may_close, ref last_look, .. } = self.contenders[index];
        let repriced = || self.reduced_value(site, self.favourites[site].into(), terms);
        may_close && self.odometer.lets_sleep(last_look, self.charge(site, terms), terms.margin, repriced)
    }

    /// What the quotas charge for the level that looked best.
    #[inline(always)]
    fn charge(&self, site: usize, terms: &Terms) -> f64 {
        terms.charges[self.blocks.key(site, self.favourites[site])]
    }

    /// A level's last value, at the cover's prices.
    #[inline(always)]
    fn reduced_value(&self, site: usize, level: usize, terms: &Terms) -> f64 {
        let key = self.blocks.level_starts[site] + level;
        let facts = &self.blocks.levels[key];
        self.values[key] - terms.capacity * facts.capacity + terms.connection * facts.connections
    }

    /// Returns by how much the site misses opening.
    #[inline(always)]
    fn value(&mut self, index: usize, terms: &Terms) -> f64 {
        let Contender { site, ref levels, may_close, is_ample, .. } = self.contenders[index];
        let (levels, scenarios) = (levels.clone(), self.blocks.scenarios.len());
        if is_ample {
            let mut profit = 0.0;
            for scenario in 0..scenarios {
                let market = self.lists.markets(self.blocks, site, scenario, terms.flows).for_threshold(0.0);
                profit += kernels::all_profit(market);
                self.effort.work += market.blocks.len() as u64 + 10;
            }
            return self.set_value(site, levels.start, profit, terms);
        }
        let mut favourite = (self.favourites[site] as usize).clamp(levels.start, levels.end - 1);
        for scenario in 0..scenarios {
            let mut knapsack = self.knapsack(index, scenario, terms);
            knapsack.forget();
            knapsack.begin(favourite);
        }
        // Values only rise with more probes, so only the level that looks best needs them.
        loop {
            let mut shortfall = f64::INFINITY;
            for level in levels.clone() {
                let reduced = self.set_value(site, level, self.profit(site, level, Size::likely_profit), terms);
                if reduced < shortfall {
                    (favourite, shortfall) = (level, reduced);
                }
            }
            self.favourites[site] = favourite as Level;
            let (stage, stays_closed) = (self.stage(site, favourite), may_close && shortfall > terms.reach());
            if stage != Stage::Finished && !stays_closed {
                self.finish(index, favourite, terms);
                continue;
            }
            if stage == Stage::Begun {
                // Without probing again, this moves the threshold the right way for the next time.
                (0..scenarios).for_each(|scenario| self.knapsack(index, scenario, terms).sizes[favourite].follow());
            }
            if matches!(terms.care, Care::Close { .. }) && levels.len() > 1 {
                self.finish_rivals(index, if may_close { shortfall.min(0.0) } else { shortfall }, terms);
            }
            return shortfall;
        }
    }

    /// Solves each level that the probes so far leave close to the `best` reduced value.
    #[inline(always)]
    fn finish_rivals(&mut self, index: usize, best: f64, terms: &Terms) {
        let site = self.contenders[index].site;
        for level in self.contenders[index].levels.clone().rev() {
            let reduced = self.set_value(site, level, self.profit(site, level, |size| size.profit), terms);
            if self.stage(site, level) != Stage::Finished && reduced < best + terms.reach() {
                self.finish(index, level, terms);
                self.set_value(site, level, self.profit(site, level, |size| size.profit), terms);
            }
        }
    }

    #[inline(always)]
    fn stage(&self, site: usize, level: usize) -> Stage {
        self.sizes[span(self.blocks, site, 0).start + level].stage
    }

    /// Over all scenarios.
    #[inline(always)]
    fn profit(&self, site: usize, level: usize, of_size: impl Fn(&Size) -> f32) -> f32 {
        let (span, mut profit) = (span(self.blocks, site, 0), 0.0);
        for scenario in 0..self.blocks.scenarios.len() {
            profit += of_size(&self.sizes[span.start + scenario * span.len() + level]);
        }
        profit
    }

    /// Returns the value at the cover's prices.
    #[inline(always)]
    fn set_value(&mut self, site: usize, level: usize, profit: f32, terms: &Terms) -> f64 {
        let key = self.blocks.level_starts[site] + level;
        let cost = self.blocks.levels[key].cost * terms.building + terms.charges[key];
        self.values[key] = cost - f64::from(profit) * self.blocks.value_unit();
        self.reduced_value(site, level, terms)
    }

    #[inline(always)]
    fn finish(&mut self, index: usize, level: usize, terms: &Terms) {
        for scenario in 0..self.blocks.scenarios.len() {
            self.knapsack(index, scenario, terms).finish(level, terms.tolerance);
        }
    }

    #[inline(always)]
    fn serve(&mut self, index: usize, level: usize, terms: &Terms, unserved: &mut [Lanes]) {
        let contender = &mut self.contenders[index];
        let (site, is_ample) = (contender.site, contender.is_ample);
        contender.last_look.wake();
        if !is_ample && self.stage(site, level) != Stage::Finished {
            self.finish(index, level, terms);
        }
        for scenario in 0..self.blocks.scenarios.len() {
            let mut knapsack = self.knapsack(index, scenario, terms);
            if is_ample {
                kernels::serve(knapsack.markets.for_threshold(0.0), 0.0, 0.0, 0.0, unserved);
            } else {
                knapsack.serve(level, unserved);
            }
        }
    }
}
