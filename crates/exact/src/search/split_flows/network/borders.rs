//! The prices with which districts start.

use conloc_engine::{Domain, SplitAscent};

use super::partition::{Partition, mean_price};

/// A price rises by this share of what would make the flow attractive abroad, and by at most this share of itself or of
/// the mean price.
const RISE: f64 = 0.9;
const MAX_RISE: f64 = 0.4;

/// At the ascent's prices a district gains nothing by serving its own flows, and would show no gap. So those prices rise
/// as far as the other districts' sites take no notice. The ascent must have been certified for `domains`.
pub(super) fn border_prices(ascent: &SplitAscent, domains: &[Domain], partition: &Partition) -> Vec<f64> {
    struct Rival {
        site: usize,
        price: f64,
        /// How much more it must earn per unit of capacity to be chosen.
        shortfall: f64,
    }
    let (lagrangian, blocks) = (&ascent.lagrangian, ascent.lagrangian.blocks);
    let prepared = blocks.prepared;
    let mean = mean_price(ascent);
    let mut prices = Vec::new();
    for (scenario, flows) in prepared.scenarios.iter().enumerate() {
        let mut rivals = Vec::new();
        for (site, domain) in domains.iter().enumerate() {
            let bound = lagrangian.level_bounds(site, *domain);
            let least = domain.levels().map(&bound).fold(f64::INFINITY, f64::min);
            rivals.extend(domain.open_levels().map(|level| Rival {
                site,
                price: lagrangian.site_price(scenario, site, level),
                shortfall: (bound(level) - least)
                    / prepared.menus[site].capacity[level as usize]
                    / prepared.scenarios.len() as f64,
            }));
        }
        prices.extend(flows.clone().map(|flow| {
            let (row, price) = (prepared.row(flow), ascent.prices.of_flow(blocks, flow));
            let foreign = rivals.iter().filter(|rival| partition.of_site[rival.site] != partition.of_flow[flow]);
            let room = foreign.map(|rival| (row[rival.site] + rival.price - price).max(0.0) + rival.shortfall);
            (ascent.worth_of(flow) + (RISE * room.fold(f64::INFINITY, f64::min)).min(MAX_RISE * mean.max(price)))
                .max(0.0)
        }));
    }
    prices
}
