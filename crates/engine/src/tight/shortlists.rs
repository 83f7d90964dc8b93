//! For each site and scenario, the blocks that prices and thresholds near the present ones can make worth taking.

use std::ops::Range;

use super::blocks::{Blocks, MAX_PRICE};
use super::kernels::{self, Lanes, Market, vectorised};

/// At a slack of 1, a list covers prices higher by this share of themselves, plus this share of the mean price.
const REACH_FACTOR: f32 = 0.07;
const REACH_MARGIN: f32 = 0.035;
/// With fewer blocks, lists are short anyway, and a floor saves less than it costs.
const MIN_BLOCKS_FOR_FLOORS: usize = 150;

#[derive(Debug, Clone, Default)]
struct List {
    /// Positions in the blocks and costs of all lists.
    entries: Range<usize>,
    /// It holds the flows whose unit profit may exceed this.
    floor: f32,
}

#[derive(Debug, Clone)]
pub(super) struct Shortlists {
    /// Site-major, by scenario.
    lists: Vec<List>,
    /// By site.
    is_listed: Vec<bool>,
    blocks: Vec<u32>,
    costs: Vec<Lanes>,
    /// Up to these prices, no pair outside the lists has a profit above its list's floor.
    pub ceilings: Vec<Lanes>,
    reach: Vec<Lanes>,
    /// 0, 1, 2 and so on, as the list of all blocks.
    all_blocks: Vec<u32>,
    scratch: Vec<u32>,
    /// How far the lists reach above the prices, and below the thresholds.
    price_slack: f32,
    threshold_slack: f32,
}

vectorised! {
    fn widen(prices: &[Lanes], factor: f32, margin: f32, reach: &mut [Lanes]) {
        for (reach, &price) in reach.iter_mut().zip(prices) {
            *reach = price * Lanes::splat(factor) + Lanes::splat(margin);
        }
    }
}

/// What ended a set of lists.
#[derive(Debug, Clone, Copy)]
pub(super) struct Wear {
    pub prices_outgrew_them: bool,
    pub thresholds_outgrew_them: bool,
}

impl Shortlists {
    pub fn new(blocks: &Blocks) -> Self {
        let (sites, lanes) = (blocks.prepared.site_count(), vec![Lanes::ZERO; blocks.amounts.len()]);
        Self {
            lists: vec![List::default(); sites * blocks.scenarios.len()],
            is_listed: vec![false; sites],
            blocks: Vec::new(),
            costs: Vec::new(),
            all_blocks: (0..lanes.len() as u32).collect(),
            scratch: vec![0; lanes.len() + 1],
            ceilings: lanes.clone(),
            reach: lanes,
            price_slack: 1.0,
            threshold_slack: 1.0,
        }
    }

    /// Where the lists were outgrown early they reach further next time, and otherwise less far.
    pub fn adapt(&mut self, wear: Wear) {
        let adapted = |slack: f32, outgrown: bool| (slack * if outgrown { 1.25 } else { 0.9 }).clamp(0.05, 30.0);
        self.price_slack = adapted(self.price_slack, wear.prices_outgrew_them);
        self.threshold_slack = adapted(self.threshold_slack, wear.thresholds_outgrew_them);
    }

    /// `threshold(site, scenario)` is where a knapsack is expected to have it. Returns the work done.
    pub fn renew(
        &mut self,
        blocks: &Blocks,
        prices: &[Lanes],
        sites: impl Iterator<Item = usize>,
        threshold: impl Fn(usize, usize) -> f32,
    ) -> u64 {
        let mean_price = kernels::revenue(prices, &blocks.exact_amounts) * blocks.amount_unit
            / (blocks.prepared.demand * blocks.scenarios.len() as f64);
        let margin = REACH_MARGIN * (mean_price as f32).max(0.5);
        widen(prices, 1.0 + self.price_slack * REACH_FACTOR, self.price_slack * margin, &mut self.reach);
        self.ceilings.fill(Lanes::splat(MAX_PRICE));
        self.is_listed.fill(false);
        self.blocks.clear();
        self.costs.clear();
        let mut work = 0;
        for site in sites {
            let costs = blocks.site_costs(site);
            // A site with a least load may have to take any flow, at a loss.
            let lists_all = blocks.has_least_loads && blocks.prepared.menus[site].least_load() > 0.0;
            for (scenario, range) in blocks.scenarios.iter().enumerate() {
                let expected = if range.len() >= MIN_BLOCKS_FOR_FLOORS { threshold(site, scenario) } else { 0.0 };
                let floor = (expected - self.threshold_slack * (REACH_FACTOR * expected + margin)).max(0.0);
                let listed = if lists_all {
                    &self.all_blocks[range.clone()]
                } else {
                    let (reach, ceilings) = (&self.reach[range.clone()], &mut self.ceilings[range.clone()]);
                    let first = range.start as u32;
                    let count =
                        kernels::shortlist(&costs[range.clone()], floor, reach, first, ceilings, &mut self.scratch);
                    &self.scratch[..count]
                };
                self.lists[site * blocks.scenarios.len() + scenario] = List {
                    entries: self.blocks.len()..self.blocks.len() + listed.len(),
                    floor: if lists_all { -MAX_PRICE } else { floor },
                };
                self.blocks.extend(listed);
                self.costs.extend(listed.iter().map(|&block| costs[block as usize]));
            }
            self.is_listed[site] = true;
            work += 2 * costs.len() as u64;
        }
        work
    }

    /// Whether they serve these sites at these prices.
    pub fn suffice(&self, prices: &[Lanes], mut sites: impl Iterator<Item = usize>) -> bool {
        sites.all(|site| self.is_listed[site])
            && !prices.iter().zip(&self.ceilings).any(|(price, &ceiling)| price.any_above(ceiling))
    }

    #[inline(always)]
    pub fn markets<'a>(&'a self, blocks: &'a Blocks, site: usize, scenario: usize, prices: &'a [Lanes]) -> Markets<'a> {
        let List { entries, floor } = self.lists[site * blocks.scenarios.len() + scenario].clone();
        let listed = Market {
            blocks: &self.blocks[entries.clone()],
            costs: &self.costs[entries],
            prices,
            amounts: &blocks.amounts,
        };
        Markets { listed, floor, lists: self, blocks, site, scenario }
    }
}

/// What one knapsack's probes read.
#[derive(Clone, Copy)]
pub(super) struct Markets<'a> {
    /// For thresholds from the floor up.
    pub listed: Market<'a>,
    pub floor: f32,
    lists: &'a Shortlists,
    blocks: &'a Blocks<'a>,
    site: usize,
    scenario: usize,
}

impl<'a> Markets<'a> {
    /// Below the floor, that takes all blocks.
    #[inline(always)]
    pub fn for_threshold(&self, threshold: f32) -> Market<'a> {
        if threshold >= self.floor {
            return self.listed;
        }
        let range = self.blocks.scenarios[self.scenario].clone();
        Market {
            blocks: &self.lists.all_blocks[range.clone()],
            costs: &self.blocks.site_costs(self.site)[range],
            ..self.listed
        }
    }
}
