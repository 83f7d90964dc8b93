//! Searching a large network district by district, with prices in place of everything beyond the border.
//!
//! Each flow has a price, which a district earns for what it serves of that flow, and it serves none more than once.
//! A plan serves each flow exactly once, so it costs the flows' prices less the districts' profits. With each district's
//! greatest profit that is a bound, whatever the prices and the borders.

use conloc_engine::{Ascent, Domain, Level, Menu};

use super::bounding::Bounder;
use super::part::search_part;
use super::partition::{Partition, mean_price};

/// A price rises by this share of what would make the flow attractive abroad, and by at most this share of the mean price.
const RISE: f64 = 0.9;
const MAX_RISE: f64 = 0.4;
/// A district is searched to this share of the requested gap, with at most this work per flow-site pair.
const GAP_SHARE: f64 = 0.1;
const DISTRICT_WORK: u64 = 2000;
/// A step of the prices aims to close this share of the gap.
const FIRST_PACE: f64 = 0.25;
const PACE_AFTER_LOSS: f64 = 0.6;
const MIN_PACE: f64 = 0.02;
/// Of the newest subgradient in the direction.
const NEWEST_WEIGHT: f64 = 0.4;
/// Rounding in the bound is below this share of what all flows pay.
const ROUNDING: f64 = 1e-11;

/// At the ascent's prices a district gains nothing by serving its own flows, and would show no gap. So those prices rise
/// as far as the other districts' sites take no notice. The ascent must have been certified for `domains`.
fn border_prices(ascent: &Ascent, domains: &[Domain], partition: &Partition) -> Vec<f64> {
    struct Rival {
        site: usize,
        price: f64,
        /// How much more it must earn per unit of capacity to be chosen.
        shortfall: f64,
    }
    let (relaxation, blocks) = (&ascent.relaxation, ascent.relaxation.blocks);
    let prepared = blocks.prepared;
    let most = MAX_RISE * mean_price(ascent);
    let covering = relaxation.cover.price / prepared.scenarios.len() as f64;
    let mut prices = Vec::new();
    for (scenario, flows) in prepared.scenarios.iter().enumerate() {
        let mut rivals = Vec::new();
        for (site, domain) in domains.iter().enumerate() {
            let bound = relaxation.level_bounds(site, *domain);
            let least = domain.levels().map(&bound).fold(f64::INFINITY, f64::min);
            rivals.extend(domain.open_levels().map(|level| Rival {
                site,
                price: relaxation.site_price(scenario, site, level),
                shortfall: (bound(level) - least)
                    / prepared.menus[site].capacity[level as usize]
                    / prepared.scenarios.len() as f64,
            }));
        }
        prices.extend(flows.clone().map(|flow| {
            let (row, price) = (prepared.row(flow), ascent.prices.of_flow(blocks, flow));
            let foreign = rivals.iter().filter(|rival| partition.of_site[rival.site] != partition.of_flow[flow]);
            let room = foreign.map(|rival| (row[rival.site] + rival.price - price).max(0.0) + rival.shortfall);
            (price + covering + (RISE * room.fold(f64::INFINITY, f64::min)).min(most)).max(0.0)
        }));
    }
    prices
}

/// What searching every district at some prices showed.
struct Survey {
    prices: Vec<f64>,
    bound: f64,
    /// The districts' best choices, side by side.
    levels: Vec<Level>,
    /// By flow: its amount, less what those choices serve.
    unserved: Vec<f64>,
}

pub(super) struct Districts {
    /// By district: its sites that may open.
    members: Vec<Vec<usize>>,
    /// The survey with the highest bound.
    best: Survey,
    /// Where the prices began, before any steps.
    border_prices: Vec<f64>,
    /// By flow: a running average of the share left unserved.
    direction: Vec<f64>,
    pace: f64,
}

impl Districts {
    /// Cuts the network into districts of up to `size` open sites, and searches each from the sizes in `start`.
    /// `ascent` must have been certified for `domains`.
    pub fn new(
        bounder: &Bounder,
        ascent: &Ascent,
        domains: &[Domain],
        size: usize,
        start: &[Level],
        earlier: Option<Self>,
    ) -> Option<Self> {
        let partition = Partition::new(ascent, domains, size)?;
        let mut members = vec![Vec::new(); partition.count];
        for site in (0..domains.len()).filter(|&site| domains[site].may_open()) {
            members[partition.of_site[site]].push(site);
        }
        let border_prices = border_prices(ascent, domains, &partition);
        // Where a border has stayed, so does what the earlier steps have learnt.
        let price = |flow: usize| match &earlier {
            Some(earlier) if earlier.border_prices[flow] == border_prices[flow] => earlier.best.prices[flow],
            _ => border_prices[flow],
        };
        let best = survey(bounder, &members, (0..border_prices.len()).map(price).collect(), start);
        let direction =
            best.unserved.iter().zip(&bounder.blocks.prepared.amounts).map(|(left, amount)| left / amount).collect();
        Some(Self { members, best, border_prices, direction, pace: FIRST_PACE })
    }

    /// Valid for every plan within the domains, without the base cost.
    pub fn bound(&self) -> f64 {
        self.best.bound
    }

    /// Sizes that suit each district, and may not suit the whole.
    pub fn levels(&self) -> &[Level] {
        &self.best.levels
    }

    /// A subgradient step: flows that no district took get dearer, and those that several took get cheaper.
    /// False if steps have ceased to pay.
    pub fn step(&mut self, bounder: &Bounder) -> bool {
        let Survey { prices, bound, levels, .. } = &self.best;
        let amounts = &bounder.blocks.prepared.amounts;
        let slope: f64 = self.direction.iter().zip(amounts).map(|(share, amount)| share * share * amount).sum();
        let length = self.pace * (bounder.standing.upper() - bound) / slope;
        if !length.is_finite() || self.pace < MIN_PACE {
            return false;
        }
        let most = MAX_RISE * prices.iter().sum::<f64>() / prices.len() as f64;
        let moved = |(price, share): (&f64, &f64)| (price + (length * share).clamp(-most, most)).max(0.0);
        let next = survey(bounder, &self.members, prices.iter().zip(&self.direction).map(moved).collect(), levels);
        for ((share, unserved), amount) in self.direction.iter_mut().zip(&next.unserved).zip(amounts) {
            *share += NEWEST_WEIGHT * (unserved / amount - *share);
        }
        if next.bound > *bound {
            self.best = next;
        } else {
            self.pace *= PACE_AFTER_LOSS;
        }
        true
    }
}

fn survey(bounder: &Bounder, members: &[Vec<usize>], prices: Vec<f64>, start: &[Level]) -> Survey {
    let amounts = &bounder.blocks.prepared.amounts;
    let bound = revenue(amounts, &prices) * (1.0 - ROUNDING);
    let mut survey = Survey { prices, bound, levels: start.to_vec(), unserved: amounts.clone() };
    for sites in members {
        if bounder.clock.expired() {
            survey.bound = f64::NEG_INFINITY;
            break;
        }
        search_district(bounder, sites, &mut survey);
    }
    survey
}

fn revenue(amounts: &[f64], prices: &[f64]) -> f64 {
    amounts.iter().zip(prices).map(|(amount, price)| amount * price).sum()
}

/// Takes the most that the district of these `sites` can earn off the survey's bound, and enters its best choice.
fn search_district(bounder: &Bounder, sites: &[usize], survey: &mut Survey) {
    let (prepared, prices) = (bounder.blocks.prepared, &survey.prices);
    // A least load can force a site to serve flows at a loss.
    let takes_any = sites.iter().any(|&site| prepared.menus[site].least_load() > 0.0);
    let is_wanted = |flow: &usize| takes_any || sites.iter().any(|&site| prepared.row(*flow)[site] < prices[*flow]);
    let wanted: Vec<_> = (0..prices.len()).filter(is_wanted).collect();
    let mut amounts = vec![0.0; prices.len()];
    wanted.iter().for_each(|&flow| amounts[flow] = prepared.amounts[flow]);
    // One more site takes what the district declines, at the flow's price.
    let mut menus: Vec<_> = sites.iter().map(|&site| prepared.menus[site].clone()).collect();
    menus.push(Menu::free(2.0 * prepared.demand));
    let cost = |flow: usize, site: usize| sites.get(site).map_or(prices[flow], |&site| prepared.row(flow)[site]);
    let part = prepared.part(&amounts, menus, cost);
    if wanted.is_empty() {
        survey.bound += part.building_cost(&part.lowest_levels());
        return;
    }
    let start = sites.iter().map(|&site| survey.levels[site]).chain([1]).collect();
    let found = search_part(&part, start, GAP_SHARE * bounder.standing.gap, DISTRICT_WORK, &bounder.clock);
    survey.bound += found.bound - revenue(&amounts, prices);
    let Some(best) = found.best else { return };
    for (index, &site) in sites.iter().enumerate() {
        survey.levels[site] = best.levels[index];
        best.flows_at(&part, index).for_each(|(flow, amount)| survey.unserved[wanted[flow]] -= amount);
    }
}
