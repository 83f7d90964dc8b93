//! States in a list, for any amounts.

use super::outlook::Outlook;
use super::states::{State, States};

/// With more states than this the search stops, and their highest bound is the answer.
const MAX_LISTED: usize = 200;

#[derive(Debug, Clone, Default)]
pub(super) struct List {
    /// From most room to least. Without a least load, each has more profit than the last.
    states: Vec<State>,
    merged: Vec<State>,
    best_earnings: f64,
    best_flips: u64,
    work: u64,
}

impl States for List {
    fn start(&mut self, first: State, earnings: f64) {
        self.states.clear();
        self.states.push(first);
        self.best_earnings = earnings;
        self.best_flips = 0;
    }

    fn branch(&mut self, change: State, outlook: &Outlook) {
        let states = &self.states[..];
        self.merged.clear();
        self.work += 20 * states.len() as u64;
        let (mut kept, mut changed) = (0, 0);
        let (mut most_profit, mut its_room) = (f64::NEG_INFINITY, f64::NAN);
        let room_is_welcome = outlook.load_cost.least == 0.0;
        while kept < states.len() || changed < states.len() {
            let takes_kept = changed == states.len()
                || (kept < states.len() && states[kept].room >= states[changed].room + change.room);
            let state = if takes_kept {
                kept += 1;
                states[kept - 1]
            } else {
                let State { room, profit, flips } = states[changed];
                changed += 1;
                State { room: room + change.room, profit: profit + change.profit, flips: flips | change.flips }
            };
            if state.profit <= most_profit && (room_is_welcome || state.room == its_room) {
                continue;
            }
            (most_profit, its_room) = (state.profit, state.room);
            if state.profit > self.best_earnings && outlook.earnings(state.room, state.profit) > self.best_earnings {
                self.best_earnings = outlook.earnings(state.room, state.profit);
                self.best_flips = state.flips;
            }
            if outlook.bound(state.room, state.profit) > self.best_earnings + outlook.tolerance {
                self.merged.pop_if(|last| last.room == state.room);
                self.merged.push(state);
            }
        }
        std::mem::swap(&mut self.states, &mut self.merged);
    }

    fn can_go_on(&self) -> bool {
        (1..=MAX_LISTED).contains(&self.states.len())
    }

    fn best_earnings(&self) -> f64 {
        self.best_earnings
    }

    fn best_flips(&self) -> u64 {
        self.best_flips
    }

    fn highest_bound(&self, outlook: &Outlook) -> f64 {
        self.states.iter().map(|state| outlook.bound(state.room, state.profit)).fold(f64::NEG_INFINITY, f64::max)
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}
