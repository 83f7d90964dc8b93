//! States in a list, for any amounts.

use super::states::{Outlook, State, States};

/// With more states than this the search stops, and their highest bound is the answer.
const MAX_LISTED: usize = 200;

#[derive(Debug, Default)]
pub(super) struct List {
    /// From most room to least, each with more profit than the last.
    states: Vec<State>,
    merged: Vec<State>,
    best_profit: f64,
    best_flips: u64,
    work: u64,
}

impl States for List {
    fn start(&mut self, first: State) {
        self.states.clear();
        self.states.push(first);
        self.best_profit = first.profit;
        self.best_flips = 0;
    }

    fn branch(&mut self, change: State, outlook: Outlook) {
        let states = &self.states[..];
        self.merged.clear();
        self.work += 20 * states.len() as u64;
        let (mut kept, mut changed) = (0, 0);
        let mut most_profit = f64::NEG_INFINITY;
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
            if state.profit <= most_profit {
                continue;
            }
            most_profit = state.profit;
            if state.room >= 0.0 && state.profit > self.best_profit {
                self.best_profit = state.profit;
                self.best_flips = state.flips;
            }
            if outlook.bound(state.room, state.profit) > self.best_profit + outlook.tolerance {
                self.merged.pop_if(|last| last.room == state.room);
                self.merged.push(state);
            }
        }
        std::mem::swap(&mut self.states, &mut self.merged);
    }

    fn can_go_on(&self) -> bool {
        (1..=MAX_LISTED).contains(&self.states.len())
    }

    fn best_profit(&self) -> f64 {
        self.best_profit
    }

    fn best_flips(&self) -> u64 {
        self.best_flips
    }

    fn highest_bound(&self, outlook: Outlook) -> f64 {
        self.states.iter().map(|state| outlook.bound(state.room, state.profit)).fold(f64::NEG_INFINITY, f64::max)
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}
