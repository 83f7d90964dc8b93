//! Searching a large network district by district, with prices in place of everything beyond the border.
//!
//! Each flow has a price, which a district earns for what it serves of that flow, and it serves none more than once.
//! A plan serves each flow exactly once, so it costs the flows' prices less the districts' profits. With each district's
//! greatest profit that is a bound, whatever the prices and the borders. A limit on sites and a budget have prices too.

use conloc_engine::{Domain, Level, Menu, Prepared, SplitAscent};

use super::open_sites;
use super::part::search_part;
use super::partition::{Partition, mean_price};
use crate::search::context::Context;

/// A price rises by this share of what would make the flow attractive abroad, and by at most this share of itself or of
/// the mean price.
const RISE: f64 = 0.9;
const MAX_RISE: f64 = 0.4;
/// A district is searched to this share of the requested gap, with at most this work per flow-site pair.
const GAP_SHARE: f64 = 0.1;
const DISTRICT_WORK: u64 = 2000;
/// A step of the prices aims to close this share of the gap.
const FIRST_PACE: f64 = 0.25;
const PACE_AFTER_LOSS: f64 = 0.6;
const MIN_PACE: f64 = 0.02;
/// In a step, one site too many weighs as much as if this share of its flows were served twice.
const LIMIT_WEIGHT: f64 = 0.2;
/// Of the newest subgradient in the direction.
const NEWEST_WEIGHT: f64 = 0.4;
/// Rounding in the bound is below this share of what all flows pay.
const ROUNDING: f64 = 1e-11;

/// At the ascent's prices a district gains nothing by serving its own flows, and would show no gap. So those prices rise
/// as far as the other districts' sites take no notice. The ascent must have been certified for `domains`.
fn border_prices(ascent: &SplitAscent, domains: &[Domain], partition: &Partition) -> Vec<f64> {
    struct Rival {
        site: usize,
        price: f64,
        /// How much more it must earn per unit of capacity to be chosen.
        shortfall: f64,
    }
    let (lagrangian, blocks) = (&ascent.lagrangian, ascent.lagrangian.blocks);
    let prepared = blocks.prepared;
    let mean = mean_price(ascent);
    let covering = lagrangian.cover.price / prepared.scenarios.len() as f64;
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
            (price + covering + (RISE * room.fold(f64::INFINITY, f64::min)).min(MAX_RISE * mean.max(price))).max(0.0)
        }));
    }
    prices
}

#[derive(Clone)]
struct Terms {
    /// By flow.
    prices: Vec<f64>,
    /// Per connection under a limit on sites, and per unit of money under a budget.
    connection: f64,
    budget: f64,
}

/// What searching every district on some terms showed.
#[derive(Clone)]
struct Survey {
    terms: Terms,
    bound: f64,
    /// The districts' best choices, side by side.
    levels: Vec<Level>,
    /// By flow: its amount, less what those choices serve.
    unserved: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct Districts {
    /// By district: its sites that may open.
    members: Vec<Vec<usize>>,
    /// The survey with the highest bound.
    best: Survey,
    /// Where the prices began, before any steps.
    border_prices: Vec<f64>,
    /// Running averages: by flow, of the share left unserved, and of by how much the limits are passed.
    direction: Terms,
    pace: f64,
}

impl Districts {
    /// Cuts the network into districts of up to `size` open sites, and searches each from the sizes in `start`.
    /// `ascent` must have been certified at the root.
    pub fn new(
        context: &Context,
        ascent: &SplitAscent,
        size: usize,
        start: &[Level],
        earlier: Option<Self>,
    ) -> Option<Self> {
        let partition = Partition::new(ascent, &context.root.domains, size)?;
        let mut members = vec![Vec::new(); partition.count];
        context.root.contenders().for_each(|site| members[partition.of_site[site]].push(site));
        let border_prices = border_prices(ascent, &context.root.domains, &partition);
        // Where a border has stayed, so does what the earlier steps have learnt.
        let price = |flow: usize| match &earlier {
            Some(earlier) if earlier.border_prices[flow] == border_prices[flow] => earlier.best.terms.prices[flow],
            _ => border_prices[flow],
        };
        let (connection, budget) = match &earlier {
            Some(earlier) => (earlier.best.terms.connection, earlier.best.terms.budget),
            None => (ascent.lagrangian.cover.connection_price, ascent.prices.budget),
        };
        let terms = Terms { prices: (0..border_prices.len()).map(price).collect(), connection, budget };
        let best = survey(context, ascent, &members, terms, start);
        let direction = best.subgradient(context.prepared());
        Some(Self { members, best, border_prices, direction, pace: FIRST_PACE })
    }

    /// Valid for every plan within the root's domains, without the base cost.
    pub fn bound(&self) -> f64 {
        self.best.bound
    }

    /// Sizes that suit each district, and may not suit the whole.
    pub fn levels(&self) -> &[Level] {
        &self.best.levels
    }

    pub fn steps_pay(&self) -> bool {
        self.pace >= MIN_PACE
    }

    /// A subgradient step: flows that no district took get dearer, and those that several took get cheaper.
    /// False if steps have ceased to pay.
    pub fn step(&mut self, ascent: &SplitAscent, context: &Context) -> bool {
        let (Survey { terms, bound, levels, .. }, direction) = (&self.best, &self.direction);
        let prepared = context.prepared();
        let sites = open_sites(levels).count().max(1) as f64;
        let per_site = LIMIT_WEIGHT * prepared.demand / sites;
        let per_money = per_site / (prepared.building_cost(levels) / sites).powi(2).max(f64::MIN_POSITIVE);
        let by_flow = direction.prices.iter().zip(&prepared.amounts).map(|(share, amount)| share * share * amount);
        let slope = by_flow.sum::<f64>()
            + per_site * direction.connection.powi(2)
            + per_money * direction.budget * direction.budget;
        let length = self.pace * (context.standing.upper() - bound) / slope;
        if !length.is_finite() || !self.steps_pay() {
            self.pace = 0.0;
            return false;
        }
        let most = MAX_RISE * terms.prices.iter().sum::<f64>() / terms.prices.len() as f64;
        let moved = |(price, share): (&f64, &f64)| (price + (length * share).clamp(-most, most)).max(0.0);
        let terms = Terms {
            prices: terms.prices.iter().zip(&direction.prices).map(moved).collect(),
            connection: (terms.connection + length * per_site * direction.connection).max(0.0),
            budget: (terms.budget + length * (per_money * direction.budget)).max(0.0),
        };
        let next = survey(context, ascent, &self.members, terms, levels);
        let (newest, mix) =
            (next.subgradient(prepared), |mean: &mut f64, new: f64| *mean += NEWEST_WEIGHT * (new - *mean));
        self.direction.prices.iter_mut().zip(newest.prices).for_each(|(mean, new)| mix(mean, new));
        mix(&mut self.direction.connection, newest.connection);
        mix(&mut self.direction.budget, newest.budget);
        if next.bound > *bound {
            self.best = next;
        } else {
            self.pace *= PACE_AFTER_LOSS;
        }
        true
    }
}

impl Survey {
    fn subgradient(&self, prepared: &Prepared) -> Terms {
        // A limit with room and no price stays as it is.
        let movable = |excess: f64, price: f64| if excess > 0.0 || price > 0.0 { excess } else { 0.0 };
        let connections = prepared.connections_of(&self.levels) as f64;
        Terms {
            prices: self.unserved.iter().zip(&prepared.amounts).map(|(left, amount)| left / amount).collect(),
            connection: movable(connections - prepared.max_sites as f64, self.terms.connection),
            budget: movable(prepared.building_cost(&self.levels) - prepared.budget, self.terms.budget),
        }
    }
}

fn survey(context: &Context, ascent: &SplitAscent, members: &[Vec<usize>], terms: Terms, start: &[Level]) -> Survey {
    let prepared = context.prepared();
    let of_budget = if terms.budget > 0.0 { terms.budget * prepared.budget } else { 0.0 };
    let allowance = of_budget + terms.connection * prepared.max_sites as f64;
    let bound = revenue(&prepared.amounts, &terms.prices) * (1.0 - ROUNDING) - allowance * (1.0 + ROUNDING);
    let levels =
        start.iter().zip(&context.root.domains).map(|(&level, domain)| if domain.may_open() { level } else { 0 });
    let mut survey = Survey { terms, bound, levels: levels.collect(), unserved: prepared.amounts.clone() };
    for sites in members {
        if context.clock.expired() {
            survey.bound = f64::NEG_INFINITY;
            break;
        }
        search_district(context, ascent, sites, &mut survey);
    }
    survey
}

fn revenue(amounts: &[f64], prices: &[f64]) -> f64 {
    amounts.iter().zip(prices).map(|(amount, price)| amount * price).sum()
}

/// Takes the most that the district of these `sites` can earn off the survey's bound, and enters its best choice.
fn search_district(context: &Context, ascent: &SplitAscent, sites: &[usize], survey: &mut Survey) {
    let (prepared, Terms { prices, connection, budget }) = (context.prepared(), &survey.terms);
    // A least load can force a site to serve flows at a loss.
    let takes_any = sites.iter().any(|&site| prepared.menus[site].least_load() > 0.0);
    let is_wanted = |flow: &usize| takes_any || sites.iter().any(|&site| prepared.row(*flow)[site] < prices[*flow]);
    let wanted: Vec<_> = (0..prices.len()).filter(is_wanted).collect();
    context.clock.spend((prices.len() * sites.len()) as u64);
    let mut amounts = vec![0.0; prices.len()];
    wanted.iter().for_each(|&flow| amounts[flow] = prepared.amounts[flow]);
    let mut menus: Vec<_> = sites.iter().map(|&site| prepared.menus[site].clone()).collect();
    for Menu { cost, connections, .. } in &mut menus {
        cost.iter_mut().zip(connections).for_each(|(cost, count)| *cost += budget * *cost + connection * *count as f64);
    }
    // One more site takes what the district declines, at the flow's price.
    menus.push(Menu::free(2.0 * prepared.demand));
    let cost = |flow: usize, site: usize| sites.get(site).map_or(prices[flow], |&site| prepared.row(flow)[site]);
    let part = prepared.part(&amounts, menus, cost);
    if wanted.is_empty() {
        survey.bound += part.building_cost(&part.lowest_levels());
        return;
    }
    let start = sites.iter().map(|&site| survey.levels[site]).chain([1]).collect();
    let covering = ascent.lagrangian.cover.price / prepared.scenarios.len() as f64;
    let first_price = |&flow: &usize| prices[flow].min(ascent.prices.of_flow(context.blocks, flow) + covering);
    let first_prices: Vec<_> = wanted.iter().map(first_price).collect();
    let found = search_part(&part, start, Some(&first_prices), GAP_SHARE, DISTRICT_WORK, context);
    survey.bound += found.bound - revenue(&amounts, prices);
    let Some(best) = found.best else { return };
    for (index, &site) in sites.iter().enumerate() {
        survey.levels[site] = best.levels[index];
        best.flows_at(&part, index).for_each(|(flow, amount)| survey.unserved[wanted[flow]] -= amount);
    }
}
