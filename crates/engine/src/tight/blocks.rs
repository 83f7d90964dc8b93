//! The problem laid out for vector code: flows in blocks of eight, costs site by site, in `f32`.

use std::ops::Range;

use super::clustering::order_by_likeness;
use super::kernels::{LANES, Lanes};
use crate::cheapest::CheapestScan;
use crate::clock::Clock;
use crate::menu::Level;
use crate::prepared::Prepared;

/// Scaled prices stay below this, far from overflow.
pub(super) const MAX_PRICE: f32 = 1e15;
/// Under a limit on sites, the first prices are those of this many times as many sites.
const SPARE_SITES: usize = 3;

#[derive(Debug)]
pub struct Blocks<'a> {
    pub prepared: &'a Prepared<'a>,
    /// The blocks of each scenario. Its last block is padded with flows of no amount.
    pub(super) scenarios: Vec<Range<usize>>,
    /// In units of `amount_unit`, exactly and rounded.
    pub exact_amounts: Vec<[f64; LANES]>,
    pub amounts: Vec<Lanes>,
    /// Site-major, in units of `price_unit`. Rounded down, so a bound for them holds for the true costs.
    costs: Vec<Lanes>,
    pub(super) first_prices: Vec<Lanes>,
    /// By flow: its block times the number of lanes, plus its lane.
    pub positions: Vec<usize>,
    /// Both are powers of two, so scaling is exact.
    pub(super) amount_unit: f64,
    pub price_unit: f64,
    /// Only then can it pay to give a flow a price below 0.
    pub(super) has_least_loads: bool,
    /// Where each site's levels start in a list of all levels, with the total at the end.
    pub level_starts: Vec<usize>,
    /// That list.
    pub(super) levels: Vec<LevelFacts>,
}

/// What a menu says of one level.
#[derive(Debug, Clone, Copy)]
pub(super) struct LevelFacts {
    pub cost: f64,
    pub capacity: f64,
    pub connections: f64,
}

pub(super) fn power_of_two_near(value: f64) -> f64 {
    if value.is_normal() { f64::from_bits(value.to_bits() & (0x7ff << 52)) } else { 1.0 }
}

fn rounded_down(value: f64) -> f32 {
    let nearest = value as f32;
    f32::from_bits(nearest.to_bits() - u32::from(f64::from(nearest) > value))
}

/// Each flow's cheapest cost when a site charges its best price per unit of capacity.
/// With ample capacity these are the published relaxation's best multipliers.
fn published_prices(prepared: &Prepared) -> Vec<f64> {
    let best_rate = |menu: &crate::menu::Menu| {
        // A queue makes a size cheapest per unit somewhere short of full.
        let rate_at = |level: usize, share: f64| {
            let load = share * menu.capacity[level];
            (menu.cost[level] + menu.load_costs[level].value(load)) / load
        };
        let shares = if menu.is_plain() { &[1.0][..] } else { &[1.0, 0.97, 0.9, 0.8, 0.6, 0.3] };
        let rates = (1..menu.cost.len()).flat_map(|level| shares.iter().map(move |&share| rate_at(level, share)));
        rates.fold(f64::INFINITY, f64::min)
    };
    let rates: Vec<_> =
        prepared.menus.iter().map(best_rate).map(|rate| rate / prepared.scenarios.len() as f64).collect();
    let scan = CheapestScan::detect();
    (0..prepared.amounts.len()).map(|flow| scan.find(prepared.row(flow), &rates).1).collect()
}

/// Under a limit on sites, even free ones are far apart. A flow pays about what it would at the second-nearest of a few more.
fn raise_for_few_sites(prepared: &Prepared, prices: &mut [f64]) {
    let stride = prepared.site_count() / prepared.max_sites.saturating_mul(SPARE_SITES).max(1);
    for (flow, price) in prices.iter_mut().enumerate().filter(|_| prepared.max_sites < usize::MAX) {
        let two_least = |(first, second): (f64, f64), &cost: &f64| (first.min(cost), second.min(first.max(cost)));
        let (_, second) =
            prepared.row(flow).iter().step_by(stride.max(1)).fold((f64::INFINITY, f64::INFINITY), two_least);
        if second.is_finite() {
            *price = price.max(second);
        }
    }
}

impl<'a> Blocks<'a> {
    /// Every flow must reach some site. `None` if time runs out.
    pub fn new(prepared: &'a Prepared<'a>, clock: &Clock) -> Option<Self> {
        let mut prices = published_prices(prepared);
        raise_for_few_sites(prepared, &mut prices);
        let total: f64 = prepared.amounts.iter().sum();
        let paid: f64 = prices.iter().zip(&prepared.amounts).map(|(price, amount)| price * amount).sum();
        let typical_cost =
            || prepared.costs.iter().filter(|cost| cost.is_finite()).sum::<f64>() / prepared.costs.len() as f64;
        let price_unit = power_of_two_near(if paid > 0.0 { paid / total } else { typical_cost() });
        let amount_unit = power_of_two_near(total / prices.len() as f64);

        let orders: Vec<_> = prepared
            .scenarios
            .iter()
            .map(|flows| order_by_likeness(prepared, flows.clone(), &prices, clock))
            .collect::<Option<_>>()?;
        let count: usize = orders.iter().map(|order| order.len().div_ceil(LANES)).sum();
        let mut blocks = Self {
            prepared,
            scenarios: Vec::new(),
            exact_amounts: Vec::new(),
            amounts: Vec::new(),
            costs: vec![Lanes::splat(f32::INFINITY); count * prepared.site_count()],
            first_prices: Vec::new(),
            positions: vec![0; prepared.amounts.len()],
            amount_unit,
            price_unit,
            has_least_loads: prepared.menus.iter().any(|menu| menu.least_load() > 0.0),
            level_starts: vec![0],
            levels: Vec::new(),
        };
        for order in &orders {
            let start = blocks.amounts.len();
            for flows in order.chunks(LANES) {
                if clock.expired_at(blocks.amounts.len(), LANES * prepared.site_count()) {
                    return None;
                }
                blocks.push(flows, &prices, count);
            }
            blocks.scenarios.push(start..blocks.amounts.len());
        }
        for menu in &prepared.menus {
            blocks.levels.extend((0..menu.cost.len()).map(|level| LevelFacts {
                cost: menu.cost[level],
                capacity: menu.capacity[level],
                connections: menu.connections[level] as f64,
            }));
            blocks.level_starts.push(blocks.levels.len());
        }
        Some(blocks)
    }

    fn push(&mut self, flows: &[usize], prices: &[f64], count: usize) {
        let block = self.amounts.len();
        let (mut amounts, mut first_prices) = ([0.0; LANES], Lanes::splat(0.0));
        let per_unit = 1.0 / self.price_unit;
        for (lane, &flow) in flows.iter().enumerate() {
            self.positions[flow] = block * LANES + lane;
            amounts[lane] = self.prepared.amounts[flow] / self.amount_unit;
            first_prices.0[lane] = ((prices[flow] * per_unit) as f32).min(MAX_PRICE);
        }
        // Site by site, so that each block of costs is written once.
        let rows: Vec<_> = flows.iter().map(|&flow| self.prepared.row(flow)).collect();
        for (site, costs) in self.costs.iter_mut().skip(block).step_by(count).enumerate() {
            costs.0.iter_mut().zip(&rows).for_each(|(cost, row)| *cost = rounded_down(row[site] * per_unit));
        }
        self.exact_amounts.push(amounts);
        self.amounts.push(Lanes(amounts.map(|amount| amount as f32)));
        self.first_prices.push(first_prices);
    }

    #[inline]
    pub fn site_costs(&self, site: usize) -> &[Lanes] {
        &self.costs[site * self.amounts.len()..][..self.amounts.len()]
    }

    /// The money that one scaled amount at one scaled price is worth.
    pub fn value_unit(&self) -> f64 {
        self.amount_unit * self.price_unit
    }

    /// A level's place in the list of all levels.
    pub fn key(&self, site: usize, level: Level) -> usize {
        self.level_starts[site] + level as usize
    }

    pub fn level_count(&self) -> usize {
        self.levels.len()
    }
}
