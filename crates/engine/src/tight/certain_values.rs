//! The levels' values as a bound needs them: in `f64`, from all pairs and not the lists, and never too high.
//!
//! They take the thresholds of the last estimate, which affect their strength only: for any t >= 0, profit is at most
//! t c plus the surplus over t. With a load cost, that holds for any t at all, with g*(t) for t c.

use super::blocks::Blocks;
use super::kernels;
use super::prices::Prices;
use super::sites::{Contender, Sites};

/// Rounding in a certified value is below this share of the terms that make it up.
pub(super) const ROUNDING: f64 = 1e-12;

#[derive(Debug, Clone)]
pub(super) struct CertainValues {
    /// By site and level: cost less profit.
    pub values: Vec<f64>,
    profitable_blocks: Vec<u32>,
}

impl CertainValues {
    pub fn new(blocks: &Blocks) -> Self {
        Self { values: vec![0.0; blocks.level_count()], profitable_blocks: vec![0; blocks.amounts.len() + 1] }
    }

    /// For the contenders' levels. `charges` are the quotas'. Returns the work done.
    pub fn compute(&mut self, blocks: &Blocks, sites: &Sites, prices: &Prices, charges: &[f64]) -> u64 {
        let mut work = 0;
        for contender in &sites.contenders {
            for key in contender.levels.clone().map(|level| blocks.level_starts[contender.site] + level) {
                self.values[key] = blocks.levels[key].cost * (1.0 + prices.budget) + charges[key];
            }
            for scenario in 0..blocks.scenarios.len() {
                work += self.subtract_profits(blocks, sites, contender, scenario, prices);
            }
        }
        work as u64
    }

    fn subtract_profits(
        &mut self,
        blocks: &Blocks,
        sites: &Sites,
        contender: &Contender,
        scenario: usize,
        prices: &Prices,
    ) -> usize {
        let (site, range, unit) = (contender.site, blocks.scenarios[scenario].clone(), blocks.value_unit());
        let (costs, flow_prices) = (&blocks.site_costs(site)[range.clone()], &prices.flows[range.clone()]);
        let (sizes, amounts) = (sites.sizes(site, scenario), &blocks.exact_amounts[range]);
        let lowest = contender.levels.clone().map(|level| sizes[level].threshold).fold(f32::INFINITY, f32::min);
        let count = kernels::profitable(costs, flow_prices, lowest, &mut self.profitable_blocks);
        let (mut known, mut surplus, mut work) = (f64::NAN, 0.0, costs.len());
        for level in contender.levels.clone() {
            let (key, threshold) = (blocks.level_starts[site] + level, f64::from(sizes[level].threshold));
            if threshold != known {
                known = threshold;
                surplus =
                    kernels::exact_surplus(&self.profitable_blocks[..count], costs, flow_prices, amounts, threshold);
                work += 3 * count;
            }
            // The margin covers rounding, and the trace of overload that routing tolerates.
            self.values[key] -= match sites.load_costs(site, scenario).get(level) {
                None => {
                    (surplus * unit + threshold * blocks.price_unit * blocks.levels[key].capacity) * (1.0 + ROUNDING)
                }
                Some(cost) => {
                    let terms = surplus + threshold.abs() * cost.most_wanted(threshold);
                    (surplus + cost.conjugate(threshold) + 2.0 * ROUNDING * terms) * unit
                }
            };
        }
        work
    }
}
