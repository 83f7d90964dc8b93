//! The moves of the local search, screened by the prices of the current routing.
//!
//! Holding every other site's price fixed gives a lower bound on the cost after a move, so a move
//! that is screened out cannot pay. With unlimited capacity the bound is the exact change.

use conloc_engine::{Clock, Domain, Level, LoadCost, Prepared, Routing, Transport};

const MAX_MOVES: usize = 2000;
/// The bound flatters a move across the map, which would upset all prices on the way. So moves are ranked by a mix of the
/// bound and, with this weight, of what it costs to send the displaced flows straight to the growing site.
const DIRECT_WEIGHT: f64 = 0.3;

/// One site shrinks or closes, one grows or opens, or both.
#[derive(Debug, Clone, Copy)]
pub(super) struct Move {
    changes: [Option<(usize, Level)>; 2],
    least_change: f64,
    likely_change: f64,
}

impl Move {
    pub fn sites(&self) -> impl Iterator<Item = usize> {
        self.changes.iter().flatten().map(|&(site, _)| site)
    }

    pub fn applied_to(&self, levels: &[Level]) -> Vec<Level> {
        let mut levels = levels.to_vec();
        for &(site, level) in self.changes.iter().flatten() {
            levels[site] = level;
        }
        levels
    }
}

/// A new level for one site, and a lower bound on what that alone does to the cost.
struct Resize {
    site: usize,
    level: Level,
    extra_capacity: f64,
    extra_cost: f64,
    least_change: f64,
    /// For growth, by scenario: the site's price afterwards.
    prices: Vec<f64>,
}

/// A flow's cheapest priced cost, and its cheapest without the site that offers that.
#[derive(Clone, Copy)]
struct Outlook {
    best: f64,
    second: f64,
}

struct Screen<'r, 'a> {
    prepared: &'a Prepared<'a>,
    transports: &'r [Transport<'a>],
    levels: &'r [Level],
    outlooks: Vec<Outlook>,
    /// By scenario and site: (gain per unit, amount) of the flows that would come at price 0, best first.
    interest: Vec<Vec<(f64, f64)>>,
}

/// Walks a sorted list of (price, amount) until `capacity` is used. Returns the sum and the price there.
fn take(sorted: &[(f64, f64)], mut capacity: f64) -> (f64, Option<f64>) {
    let mut sum = 0.0;
    for &(price, amount) in sorted {
        if amount >= capacity {
            return (sum + price * capacity, Some(price));
        }
        (sum, capacity) = (sum + price * amount, capacity - amount);
    }
    (sum, None)
}

/// The most that a size can earn from a list of (gain per unit, amount), best first, and its price then.
/// Its least load is left out, which can only overstate that.
fn earnings(sorted: &[(f64, f64)], mut cost: LoadCost) -> (f64, f64) {
    cost.least = 0.0;
    let (mut load, mut earned) = (0.0, 0.0);
    for &(gain, amount) in sorted {
        let taken = (cost.most_wanted(gain) - load).clamp(0.0, amount);
        load += taken;
        earned += gain * taken;
        if taken < amount {
            return (earned - cost.value(load), gain.max(cost.slope(load)));
        }
    }
    (earned - cost.value(load), cost.slope(load))
}

impl<'r, 'a> Screen<'r, 'a> {
    fn new(routing: &'r Routing<'a>, levels: &'r [Level], domains: &[Domain]) -> Self {
        let (prepared, sites) = (routing.prepared, levels.len());
        let mut screen =
            Self { prepared, transports: &routing.transports, levels, outlooks: Vec::new(), interest: Vec::new() };
        let growing: Vec<_> = (0..sites).filter(|&site| domains[site].highest() > levels[site]).collect();
        for (transport, flows) in routing.transports.iter().zip(&prepared.scenarios) {
            let open: Vec<_> =
                (0..sites).filter(|&site| levels[site] > 0).map(|site| (site, transport.price(site))).collect();
            let mut interest = vec![Vec::new(); sites];
            for flow in flows.clone() {
                let row = prepared.row(flow);
                let (mut best, mut second) = (f64::INFINITY, f64::INFINITY);
                for total in open.iter().map(|&(site, price)| row[site] + price) {
                    let (low, high) = if total < best { (total, best) } else { (best, total) };
                    (best, second) = (low, if high < second { high } else { second });
                }
                // A flow with no second site would make every bound infinite or NaN.
                screen.outlooks.push(Outlook {
                    best,
                    second: second.min(1e3 * (best + prepared.base_cost / prepared.demand)).max(best),
                });
                for &site in growing.iter().filter(|&&site| row[site] < best) {
                    interest[site].push((best - row[site], prepared.amounts[flow]));
                }
            }
            interest
                .iter_mut()
                .for_each(|list| list.sort_unstable_by_key(|entry| std::cmp::Reverse(entry.0.to_bits())));
            screen.interest.append(&mut interest);
        }
        screen
    }

    fn resize(&self, site: usize, level: Level) -> Resize {
        let (menu, now) = (&self.prepared.menus[site], self.levels[site] as usize);
        let extra_capacity = menu.capacity[level as usize] - menu.capacity[now];
        let extra_cost = menu.cost[level as usize] - menu.cost[now];
        Resize { site, level, extra_capacity, extra_cost, least_change: extra_cost, prices: Vec::new() }
    }

    fn growth(&self, site: usize, level: Level) -> Resize {
        let (mut resize, capacity) = (self.resize(site, level), &self.prepared.menus[site].capacity);
        for interest in self.interest.iter().skip(site).step_by(self.levels.len()) {
            if self.prepared.has_load_costs {
                let scenario = resize.prices.len();
                let earn = |level: Level| earnings(interest, self.prepared.load_cost(scenario, site, level));
                let (gain, price) = earn(level);
                resize.least_change -= gain - earn(self.levels[site]).0;
                resize.prices.push(price);
                continue;
            }
            let (gain, price) = take(interest, capacity[level as usize]);
            resize.least_change -= gain - take(interest, capacity[self.levels[site] as usize]).0;
            resize.prices.push(price.unwrap_or(0.0));
        }
        resize
    }

    /// Also returns the flows whose cheapest cost rises: (scenario, flow, amount here, new cost).
    fn shrinkage(&self, site: usize, level: Level) -> (Resize, Vec<(usize, usize, f64, f64)>) {
        let (mut resize, mut displaced) = (self.resize(site, level), Vec::new());
        for (scenario, (transport, flows)) in self.transports.iter().zip(&self.prepared.scenarios).enumerate() {
            let shares =
                || transport.shares(site).iter().map(|share| (flows.start + share.flow as usize, share.amount));
            let mut regrets: Vec<_> = shares()
                .map(|(flow, amount)| (self.outlooks[flow].second - self.outlooks[flow].best, amount))
                .collect();
            regrets.sort_unstable_by_key(|entry| entry.0.to_bits());
            let (load, price) = (transport.load(site), transport.price(site));
            let (loss, rise) = if self.prepared.has_load_costs {
                let gains: Vec<_> = regrets.iter().rev().map(|&(regret, amount)| (regret + price, amount)).collect();
                let now = take(&gains, load).0 - self.prepared.load_cost(scenario, site, self.levels[site]).value(load);
                let (after, new_price) = earnings(&gains, self.prepared.load_cost(scenario, site, level));
                (now - after, (level > 0).then_some(new_price - price))
            } else {
                let (loss, rise) = take(&regrets, (load - self.prepared.menus[site].capacity[level as usize]).max(0.0));
                (loss - price * resize.extra_capacity, rise)
            };
            resize.least_change += loss;
            for (flow, amount) in shares() {
                let Outlook { best, second } = self.outlooks[flow];
                let raised = second.min(best + rise.unwrap_or(f64::INFINITY));
                if raised > best {
                    displaced.push((scenario, flow, amount, raised));
                }
            }
        }
        (resize, displaced)
    }

    /// What the growing site gains from the displaced flows beyond what it gains alone.
    fn synergy(&self, displaced: &[(usize, usize, f64, f64)], growth: &Resize) -> f64 {
        let gain = |&(scenario, flow, amount, raised): &(usize, usize, f64, f64)| {
            let offer = self.prepared.row(flow)[growth.site] + growth.prices[scenario];
            amount * (raised - offer.max(self.outlooks[flow].best)).max(0.0)
        };
        displaced.iter().map(gain).sum()
    }

    /// About what the cost does if the load that no longer fits goes straight to the growing site, as far as it can.
    fn direct_change(&self, shrinkage: &Resize, displaced: &[(usize, usize, f64, f64)], growth: &Resize) -> f64 {
        let (mut detours, mut total) = (0.0, f64::MIN_POSITIVE);
        for &(_, flow, amount, raised) in displaced {
            let row = self.prepared.row(flow);
            let there = if row[growth.site].is_finite() { row[growth.site] } else { raised };
            detours += amount * (there - row[shrinkage.site]);
            total += amount;
        }
        let room = self.prepared.menus[shrinkage.site].capacity[shrinkage.level as usize];
        let excess: f64 =
            self.transports.iter().map(|transport| (transport.load(shrinkage.site) - room).max(0.0)).sum();
        shrinkage.extra_cost + growth.extra_cost + excess * detours / total
    }
}

/// The moves that might pay, most promising first. `routing` must be solved for `levels`.
pub(super) fn promising(routing: &Routing, levels: &[Level], domains: &[Domain], clock: &Clock) -> Vec<Move> {
    let screen = Screen::new(routing, levels, domains);
    let spare = routing.prepared.capacity_of(levels) - routing.prepared.needed_capacity();
    let choices =
        || domains.iter().enumerate().flat_map(|(site, domain)| domain.levels().map(move |level| (site, level)));
    let growths: Vec<_> = choices()
        .filter(|&(site, level)| level > levels[site])
        .map(|(site, level)| screen.growth(site, level))
        .collect();
    let change = |resize: &Resize| Some((resize.site, resize.level));
    let alone = |resize: &Resize| {
        let least_change = resize.least_change;
        Move { changes: [change(resize), None], least_change, likely_change: least_change }
    };
    let mut work = 30 * screen.interest.iter().map(Vec::len).sum::<usize>();
    let prepared = routing.prepared;
    let flows_scatter = prepared.trips_are_long();
    let (connections, building) = (prepared.connections_of(levels), prepared.building_cost(levels));
    let obeys_rules = |resizes: &[&Resize]| {
        let (mut connections, mut building) = (connections, building);
        for resize in resizes {
            let (menu, old, new) = (&prepared.menus[resize.site], levels[resize.site] as usize, resize.level as usize);
            connections = connections + menu.connections[new] - menu.connections[old];
            building += resize.extra_cost;
        }
        connections <= prepared.max_sites && building <= prepared.budget
    };
    let mut moves: Vec<_> = growths.iter().filter(|growth| obeys_rules(&[growth])).map(alone).collect();
    for (site, level) in choices().filter(|&(site, level)| level < levels[site] && !clock.expired()) {
        let (shrinkage, displaced) = screen.shrinkage(site, level);
        let left = spare + shrinkage.extra_capacity;
        moves.extend((left >= 0.0).then(|| alone(&shrinkage)));
        let most_synergy: f64 =
            displaced.iter().map(|&(_, flow, amount, raised)| amount * (raised - screen.outlooks[flow].best)).sum();
        for growth in growths.iter().filter(|growth| growth.site != site && left + growth.extra_capacity >= 0.0) {
            let apart = shrinkage.least_change + growth.least_change;
            if apart < most_synergy && obeys_rules(&[&shrinkage, growth]) {
                work += 3 * displaced.len();
                let least_change = apart - screen.synergy(&displaced, growth);
                if least_change < 0.0 {
                    let direct =
                        if flows_scatter { least_change } else { screen.direct_change(&shrinkage, &displaced, growth) };
                    let likely_change = least_change + DIRECT_WEIGHT * (direct - least_change).max(0.0);
                    moves.push(Move { changes: [change(&shrinkage), change(growth)], least_change, likely_change });
                }
            }
        }
        if moves.len() > 4 * MAX_MOVES {
            keep_best(&mut moves);
        }
    }
    clock.spend((work + 2 * prepared.costs.len()) as u64);
    keep_best(&mut moves);
    moves
}

fn keep_best(moves: &mut Vec<Move>) {
    moves.retain(|candidate| candidate.least_change < 0.0);
    moves.sort_by(|a, b| a.likely_change.total_cmp(&b.likely_change));
    moves.truncate(MAX_MOVES);
}
