//! Dynamic programming over the changes to the LP's choice.

use super::changes::{Agenda, Change, Reach, changes_of};
use super::items::Items;
use super::relaxed::Relaxed;

const NO_CHANGE: u32 = u32::MAX;
const USUAL_STATES: usize = 100;

/// When the search for a cover may stop. Its result is a lower bound however it does.
#[derive(Debug, Clone, Copy)]
pub struct Thoroughness {
    /// It stops this near the least value,
    pub tolerance: f64,
    /// or once it has a choice, and has shown that none is below this value,
    pub enough: f64,
    /// or with more states than this.
    pub states: usize,
    /// Instead of the last, it goes on with the best of them.
    pub persists: bool,
}

impl Thoroughness {
    pub fn within(tolerance: f64) -> Self {
        Self { tolerance, enough: f64::INFINITY, states: USUAL_STATES, persists: false }
    }
}

#[derive(Debug, Clone, Copy)]
struct State {
    /// Capacity beyond what is needed; negative if short.
    spare: f64,
    /// Reduced value of the changes made.
    loss: f64,
    /// Stays the same unless the number of connections is limited.
    connections: i32,
    /// The last of those changes, as a position in the trail.
    change: u32,
}

impl State {
    /// States run from most connections to fewest, and then from most spare capacity to least.
    fn precedes(&self, other: &Self) -> bool {
        if self.connections != other.connections {
            return self.connections > other.connections;
        }
        self.spare > other.spare || (self.spare == other.spare && self.loss <= other.loss)
    }

    /// The least that any further change can make of it. Spare capacity that no later site can give up costs its full price.
    fn bound(&self, later: &Reach, price: f64) -> f64 {
        let down = later.down.min(price);
        let to_fit = if self.spare >= 0.0 {
            down * self.spare + (price - down) * (self.spare - later.removable).max(0.0)
        } else {
            -later.up * self.spare
        };
        self.loss + if to_fit > later.least_loss { to_fit } else { later.least_loss }
    }
}

#[derive(Debug, Clone, Copy)]
struct Link {
    previous: u32,
    site: u32,
    offer: u32,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Search {
    agenda: Agenda,
    states: Vec<State>,
    next: Vec<State>,
    merged: Vec<State>,
    trail: Vec<Link>,
    bounds: Vec<f64>,
}

impl Search {
    /// A lower bound on how far the best choice lies above the LP's value. Leaves the best one found in `items`.
    pub fn run(&mut self, items: &mut Items, relaxed: &Relaxed, thoroughness: Thoroughness) -> f64 {
        let Thoroughness { tolerance, enough, states: max_states, persists } = thoroughness;
        let Relaxed { price, connection_price, spare, connections, .. } = *relaxed;
        let limit = items.most_count;
        let value = |state: &State| {
            let unused = price * state.spare + connection_price * f64::from(limit - state.connections);
            if state.spare >= 0.0 && state.connections <= limit { state.loss + unused } else { f64::INFINITY }
        };
        let start = State { spare, loss: 0.0, connections, change: NO_CHANGE };
        let (mut best, mut best_change) = (value(&start), NO_CHANGE);
        if best <= tolerance {
            return 0.0;
        }
        self.agenda.begin(items, relaxed, best);
        self.trail.clear();
        self.states.clear();
        self.states.push(start);
        // The least bound of any state that was dropped without being beaten.
        let mut dropped = f64::INFINITY;
        let (mut position, mut work) = (0, 8 * items.offers.len());
        while let Some(entry) = self.agenda.get(position).filter(|_| !self.states.is_empty()) {
            position += 1;
            if entry.least_loss >= best {
                continue;
            }
            self.next.clone_from(&self.states);
            for mut change in changes_of(items, &items.sites[entry.site], relaxed).filter(|change| change.loss < best) {
                change.connections *= i32::from(items.counts_matter);
                work += 40 + 6 * (self.states.len() + self.next.len());
                self.merge(entry.site as u32, change, best, relaxed.price);
            }
            for state in &self.next {
                if value(state) < best {
                    (best, best_change) = (value(state), state.change);
                }
            }
            self.bounds.clear();
            self.bounds.extend(self.next.iter().map(|state| state.bound(&entry.later, price)));
            let mut keep_below = if best.is_finite() { (best - tolerance).min(enough - relaxed.value) } else { best };
            if self.bounds.iter().filter(|&&bound| bound < keep_below).count() > max_states {
                let goes_on = persists || best.is_infinite();
                keep_below = if goes_on { nth_least(&self.bounds, max_states / 2).next_up() } else { 0.0 };
            }
            self.states.clear();
            for (state, &bound) in self.next.iter().zip(&self.bounds) {
                if bound < keep_below && self.states.len() < max_states {
                    self.states.push(*state);
                } else if bound < dropped {
                    dropped = bound;
                }
            }
        }
        while let Some(link) = self.trail.get(best_change as usize) {
            items.sites[link.site as usize].chosen = link.offer;
            best_change = link.previous;
        }
        items.work += work as u64;
        best.min(dropped)
    }

    /// Merges `states` with one change applied into `next`. A state stays only if it is cheaper than every
    /// state with as many connections and more spare capacity.
    fn merge(&mut self, site: u32, change: Change, best: f64, price: f64) {
        self.merged.clear();
        let (mut connections, mut cheapest) = (i32::MIN, f64::INFINITY);
        let mut undominated = |state: &State| {
            let value = state.loss + price * state.spare;
            let keep = value < cheapest || state.connections != connections;
            if keep {
                (connections, cheapest) = (state.connections, value);
            }
            keep
        };
        let mut kept = self.next.iter().peekable();
        for old in self.states.iter().filter(|old| old.loss + change.loss < best) {
            let changed = State {
                spare: old.spare + change.capacity,
                loss: old.loss + change.loss,
                connections: old.connections + change.connections,
                change: self.trail.len() as u32,
            };
            while let Some(state) = kept.next_if(|state| state.precedes(&changed)) {
                if undominated(state) {
                    self.merged.push(*state);
                }
            }
            if undominated(&changed) {
                self.trail.push(Link { previous: old.change, site, offer: change.offer });
                self.merged.push(changed);
            }
        }
        self.merged.extend(kept.filter(|state| undominated(state)));
        std::mem::swap(&mut self.merged, &mut self.next);
    }
}

fn nth_least(numbers: &[f64], n: usize) -> f64 {
    *numbers.to_vec().select_nth_unstable_by(n, f64::total_cmp).1
}
