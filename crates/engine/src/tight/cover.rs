//! Chooses one level per site, at least value, so that capacity covers the total flow:
//! a multiple-choice knapsack, solved by dynamic programming outwards from its LP solution.

use super::domain::Domain;
use crate::menu::Level;
use crate::prepared::Prepared;

/// With more states than this the search stops, and its least open bound is the answer.
const MAX_STATES: usize = 100;

/// Moving a site to the next level on the lower hull of value against capacity.
#[derive(Debug, Clone, Copy)]
struct Step {
    rate: f64,
    capacity: f64,
    site: u32,
    level: Level,
}

/// A site whose level could change, with the least reduced value per unit of capacity up and down.
#[derive(Debug, Clone, Copy)]
struct Changeable {
    site: usize,
    least: f64,
    up: f64,
    down: f64,
    /// The most capacity that it can give up.
    removable: f64,
}

#[derive(Debug, Clone, Copy)]
struct State {
    /// Capacity beyond what is needed; negative if short.
    spare: f64,
    /// Reduced value of the changes made.
    loss: f64,
    /// The last of those changes, as a position in `changes`.
    change: u32,
}

#[derive(Debug, Clone, Default)]
pub struct Cover {
    /// The best covering choice found.
    pub levels: Vec<Level>,
    /// The price of capacity in the LP relaxation.
    pub price: f64,
    /// The LP's value. Forcing a level adds at least its reduced value at `price`.
    pub lp_value: f64,
    pub work: u64,
    steps: Vec<Step>,
    changeable: Vec<Changeable>,
    states: Vec<State>,
    merged: Vec<State>,
    next: Vec<State>,
    /// (previous change, site, level).
    changes: Vec<(u32, u32, Level)>,
}

const NO_CHANGE: u32 = u32::MAX;

/// The value of each level of each site, in one list.
#[derive(Clone, Copy)]
pub struct LevelValues<'a> {
    pub values: &'a [f64],
    pub starts: &'a [usize],
}

impl<'a> LevelValues<'a> {
    fn of(self, site: usize) -> &'a [f64] {
        &self.values[self.starts[site]..self.starts[site + 1]]
    }
}

impl Cover {
    /// A lower bound on the least total value, within `tolerance` unless the search was cut short.
    /// Infinite if the domains cannot cover the flow.
    pub fn solve(&mut self, prepared: &Prepared, domains: &[Domain], values: LevelValues, tolerance: f64) -> f64 {
        let Some(spare) = self.solve_lp(prepared, domains, values) else {
            return f64::INFINITY;
        };
        self.lp_value =
            self.levels.iter().enumerate().map(|(site, &level)| values.of(site)[level as usize]).sum::<f64>()
                - self.price * spare;
        if self.price * spare <= tolerance {
            return self.lp_value;
        }
        self.list_changeable(prepared, domains, values, self.price * spare);
        self.lp_value + self.search(prepared, domains, values, spare, tolerance)
    }

    /// Sets `levels` to the LP solution rounded up, and returns its spare capacity.
    fn solve_lp(&mut self, prepared: &Prepared, domains: &[Domain], values: LevelValues) -> Option<f64> {
        let mut spare = -prepared.needed_capacity();
        self.levels.clear();
        for (site, domain) in domains.iter().enumerate() {
            let values = values.of(site);
            let best = domain.levels().fold(domain.lowest(), |best, level| {
                if values[level as usize] <= values[best as usize] { level } else { best }
            });
            spare += prepared.menus[site].capacity[best as usize];
            self.levels.push(best);
        }
        self.price = 0.0;
        self.work += 10 * domains.len() as u64;
        if spare >= 0.0 {
            return Some(spare);
        }
        self.steps.clear();
        for (site, domain) in domains.iter().enumerate() {
            let (values, capacity) = (values.of(site), &prepared.menus[site].capacity);
            let (mut from, mut last_rate) = (self.levels[site] as usize, 0.0f64);
            while from < domain.highest() as usize {
                let (mut to, mut rate) = (0, f64::INFINITY);
                for level in (from + 1).max(domain.low as usize)..domain.high as usize + 1 {
                    let here = (values[level] - values[from]) / (capacity[level] - capacity[from]);
                    if here <= rate || to == 0 {
                        (to, rate) = (level, here);
                    }
                }
                last_rate = last_rate.max(rate);
                self.steps.push(Step {
                    rate: last_rate,
                    capacity: capacity[to] - capacity[from],
                    site: site as u32,
                    level: to as Level,
                });
                from = to;
            }
        }
        self.work += 30 * self.steps.len() as u64;
        // Weighted selection: only the steps below the critical one matter, in any order.
        let mut steps = &mut self.steps[..];
        while !steps.is_empty() && spare < 0.0 {
            let order =
                |a: &Step, b: &Step| (a.rate.to_bits(), a.site, a.level).cmp(&(b.rate.to_bits(), b.site, b.level));
            let (below, &mut pivot, above) = steps.select_nth_unstable_by(steps.len() / 4, order);
            let gained: f64 = below.iter().map(|step| step.capacity).sum();
            if spare + gained >= 0.0 {
                steps = below;
                continue;
            }
            for step in below.iter().chain([&pivot]) {
                self.levels[step.site as usize] = self.levels[step.site as usize].max(step.level);
            }
            (spare, self.price, steps) = (spare + gained + pivot.capacity, pivot.rate, above);
        }
        // Summed in another order, the last steps can fall short by rounding alone.
        if spare < 0.0 && spare > -1e-14 * prepared.demand { Some(0.0) } else { (spare >= 0.0).then_some(spare) }
    }

    /// Extra capacity and reduced value of each other level of a site.
    fn alternatives<'a>(
        &self,
        prepared: &'a Prepared,
        domain: Domain,
        values: LevelValues<'a>,
        site: usize,
    ) -> impl Iterator<Item = (Level, f64, f64)> + use<'a> {
        let (now, price) = (self.levels[site], self.price);
        let (values, capacity) = (values.of(site), &prepared.menus[site].capacity);
        domain.levels().filter(move |&level| level != now).map(move |level| {
            let extra = capacity[level as usize] - capacity[now as usize];
            (level, extra, (values[level as usize] - values[now as usize] - price * extra).max(0.0))
        })
    }

    /// Lists the sites with a change that loses less than `limit`, cheapest per unit first.
    fn list_changeable(&mut self, prepared: &Prepared, domains: &[Domain], values: LevelValues, limit: f64) {
        self.changeable.clear();
        for (site, &domain) in domains.iter().enumerate().filter(|(_, domain)| !domain.is_fixed()) {
            let (mut up, mut down, mut least, mut removable) = (f64::INFINITY, f64::INFINITY, limit, 0.0f64);
            for (_, extra, loss) in self.alternatives(prepared, domain, values, site).filter(|change| change.2 < limit)
            {
                let side = if extra > 0.0 { &mut up } else { &mut down };
                *side = side.min(loss / extra.abs());
                (least, removable) = (least.min(loss), removable.max(-extra));
            }
            if least < limit {
                self.changeable.push(Changeable { site, least, up, down, removable });
            }
        }
        self.changeable.sort_unstable_by_key(|entry| (entry.up.min(entry.down).to_bits(), entry.site));
        // From here on, `up` and `down` are the least over the sites that follow, and `removable` is their sum.
        let (mut up, mut down, mut removable) = (f64::INFINITY, self.price, 0.0);
        for entry in self.changeable.iter_mut().rev() {
            (entry.up, entry.down, up, down) = (up, down, up.min(entry.up), down.min(entry.down));
            (entry.removable, removable) = (removable, removable + entry.removable);
        }
        self.work += 40 * self.changeable.len() as u64;
    }

    /// A lower bound on the least loss plus price of spare capacity. Leaves the best choice in `levels`.
    fn search(
        &mut self,
        prepared: &Prepared,
        domains: &[Domain],
        values: LevelValues,
        spare: f64,
        tolerance: f64,
    ) -> f64 {
        let price = self.price;
        let (mut best, mut best_change) = (price * spare, NO_CHANGE);
        // The least bound of any state that was dropped without being beaten.
        let mut dropped = f64::INFINITY;
        self.changes.clear();
        self.states.clear();
        self.states.push(State { spare, loss: 0.0, change: NO_CHANGE });
        for position in 0..self.changeable.len() {
            let Changeable { site, least, up, down, removable } = self.changeable[position];
            if least >= best {
                continue;
            }
            self.next.clone_from(&self.states);
            for (level, extra, loss) in self.alternatives(prepared, domains[site], values, site) {
                if loss < best {
                    self.merge(site as u32, level, extra, loss, best);
                }
            }
            for state in self.next.iter().filter(|state| state.spare >= 0.0) {
                if state.loss + price * state.spare < best {
                    (best, best_change) = (state.loss + price * state.spare, state.change);
                }
            }
            // Spare capacity that no later site can give up costs its full price.
            let bound = |&State { spare, loss, .. }: &State| {
                loss + if spare >= 0.0 {
                    down * spare + (price - down) * (spare - removable).max(0.0)
                } else {
                    -up * spare
                }
            };
            let give_up = self.next.len() > MAX_STATES;
            self.states.clear();
            for state in &self.next {
                if bound(state) < best - tolerance && !give_up {
                    self.states.push(*state);
                } else {
                    dropped = dropped.min(bound(state));
                }
            }
            if self.states.is_empty() {
                break;
            }
        }
        while let Some(&(previous, site, level)) = self.changes.get(best_change as usize) {
            (self.levels[site as usize], best_change) = (level, previous);
        }
        best.min(dropped)
    }

    /// Merges `states` with one change applied into `next`. Both run from most spare capacity to
    /// least, and a state stays only if it is cheaper than every state with more.
    fn merge(&mut self, site: u32, level: Level, extra: f64, loss: f64, best: f64) {
        self.merged.clear();
        self.work += 6 * (self.states.len() + self.next.len()) as u64;
        let mut cheapest = f64::INFINITY;
        let price = self.price;
        let mut undominated = |state: &State| {
            let value = state.loss + price * state.spare;
            let keep = value < cheapest;
            cheapest = cheapest.min(value);
            keep
        };
        let mut kept = self.next.iter().peekable();
        for old in self.states.iter().filter(|old| old.loss + loss < best) {
            let changed = State { spare: old.spare + extra, loss: old.loss + loss, change: self.changes.len() as u32 };
            while let Some(state) = kept.next_if(|state| {
                state.spare > changed.spare || (state.spare == changed.spare && state.loss <= changed.loss)
            }) {
                if undominated(state) {
                    self.merged.push(*state);
                }
            }
            if undominated(&changed) {
                self.changes.push((old.change, site, level));
                self.merged.push(changed);
            }
        }
        self.merged.extend(kept.filter(|state| undominated(state)));
        std::mem::swap(&mut self.merged, &mut self.next);
    }
}
