//! The least that a choice adds to a relaxation's base if it has enough capacity and few enough connections.
//!
//! Dynamic programming starts from the picks without loss, and lets one site after the other change its pick.

use crate::relaxation::Pick;
use crate::rounding::{add_down, add_up, div_down, times_down};

/// Limits on the states of one site's turn and of all turns. Past them the result is weaker, but still valid.
const MAX_STATES: usize = 1_000_000;
const MAX_WORK: usize = 20_000_000;

pub struct Cover<'a> {
    pub picks: &'a [Vec<Pick>],
    pub steps_needed: i64,
    pub max_connections: Option<i64>,
    pub step_price: f64,
    pub connection_price: f64,
}

/// A choice, or the difference that one site's change makes to a choice.
#[derive(Clone, Copy)]
struct State {
    unused: i64,
    spare: i64,
    loss: f64,
}

/// The best that the changes of some sites offer.
#[derive(Clone, Copy)]
struct Outlook {
    least_loss: f64,
    loss_per_step_added: f64,
    loss_per_step_shed: f64,
    steps_to_add: i64,
    steps_to_shed: i64,
}

impl Outlook {
    const NO_SITES: Self = Self {
        least_loss: f64::INFINITY,
        loss_per_step_added: f64::INFINITY,
        loss_per_step_shed: f64::INFINITY,
        steps_to_add: 0,
        steps_to_shed: 0,
    };

    fn with_site(mut self, changes: &[State]) -> Self {
        for change in changes {
            self.least_loss = self.least_loss.min(change.loss);
            let rate = || div_down(change.loss, change.spare.abs() as f64).max(0.0);
            if change.spare > 0 {
                self.loss_per_step_added = self.loss_per_step_added.min(rate());
            } else if change.spare < 0 {
                self.loss_per_step_shed = self.loss_per_step_shed.min(rate());
            }
        }
        self.steps_to_add += changes.iter().map(|change| change.spare).fold(0, i64::max);
        self.steps_to_shed += changes.iter().map(|change| -change.spare).fold(0, i64::max);
        self
    }
}

impl Cover<'_> {
    /// At most the least sum of losses, spare steps and unused connections at their prices. It looks no further
    /// than `target`.
    pub fn least_extra(&self, mut target: f64) -> f64 {
        let (start, mut sites) = self.changes_below(target);
        sites.sort_by_cached_key(|changes| {
            let outlook = Outlook::NO_SITES.with_site(changes);
            // Numbers that are not negative have the order of their bits.
            outlook.loss_per_step_added.min(outlook.loss_per_step_shed).abs().to_bits()
        });
        let mut outlooks = vec![Outlook::NO_SITES; sites.len() + 1];
        for turn in (0..sites.len()).rev() {
            outlooks[turn] = outlooks[turn + 1].with_site(&sites[turn]);
        }

        target = target.min(self.as_it_stands(start));
        let (mut states, mut work) = (vec![start], 0);
        for (changes, outlook) in sites.iter().zip(&outlooks) {
            states.retain(|&state| self.if_changed(state, outlook) < target);
            let (unchanged, count) = (states.len(), states.len() * (changes.len() + 1));
            work += count;
            if count == 0 || count > MAX_STATES || work > MAX_WORK {
                return states.iter().map(|&state| self.if_changed(state, outlook)).fold(target, f64::min);
            }
            for change in changes {
                for index in 0..unchanged {
                    let State { unused, spare, loss } = states[index];
                    let loss = add_down(loss, change.loss);
                    if loss < target {
                        let changed = State { unused: unused + change.unused, spare: spare + change.spare, loss };
                        target = target.min(self.as_it_stands(changed));
                        states.push(changed);
                    }
                }
            }
            states.sort_by(|a, b| (b.unused, b.spare).cmp(&(a.unused, a.spare)).then(a.loss.total_cmp(&b.loss)));
            states.dedup_by(|state, kept| self.dominates(*kept, *state));
        }
        target
    }

    /// The choice without loss, and for each site that has any, the changes that lose less than `target`.
    fn changes_below(&self, target: f64) -> (State, Vec<Vec<State>>) {
        let most_of = |picks: &Vec<Pick>| {
            picks.iter().filter(|pick| pick.loss <= target).map(|pick| pick.connections).fold(0, i64::max)
        };
        let can_bind = |&limit: &i64| self.picks.iter().map(most_of).sum::<i64>() > limit;
        let limit = self.max_connections.filter(|limit| self.connection_price > 0.0 || can_bind(limit));
        let counted = |pick: &Pick| if limit.is_some() { pick.connections } else { 0 };

        let mut start = State { unused: limit.unwrap_or(0), spare: -self.steps_needed, loss: 0.0 };
        let mut sites = Vec::new();
        for picks in self.picks {
            let Some(best) = picks.iter().min_by(|a, b| a.loss.total_cmp(&b.loss)) else { continue };
            start.unused -= counted(best);
            start.spare += best.steps;
            let others = picks.iter().filter(|pick| pick.level != best.level && pick.loss < target);
            let change = |pick: &Pick| State {
                unused: counted(best) - counted(pick),
                spare: pick.steps - best.steps,
                loss: pick.loss,
            };
            sites.push(others.map(change).collect::<Vec<_>>());
        }
        sites.retain(|changes| !changes.is_empty());
        (start, sites)
    }

    fn as_it_stands(&self, state: State) -> f64 {
        if state.spare < 0 || state.unused < 0 {
            return f64::INFINITY;
        }
        let idle = add_down(times_down(self.step_price, state.spare), times_down(self.connection_price, state.unused));
        add_down(state.loss, idle)
    }

    /// At most the value of any feasible choice that one or more of the outlook's changes make of `state`.
    fn if_changed(&self, state: State, outlook: &Outlook) -> f64 {
        let to_fit = if -state.spare > outlook.steps_to_add {
            f64::INFINITY
        } else if state.spare < 0 {
            times_down(outlook.loss_per_step_added, -state.spare)
        } else {
            let shed = state.spare.min(outlook.steps_to_shed);
            let rate = outlook.loss_per_step_shed.min(self.step_price);
            add_down(times_down(rate, shed), times_down(self.step_price, state.spare - shed))
        };
        add_down(state.loss, to_fit.max(outlook.least_loss))
    }

    /// Whether any changes that make `other` feasible do so for `state`, at no greater value.
    fn dominates(&self, state: State, other: State) -> bool {
        state.unused == other.unused
            && state.spare >= other.spare
            && add_up(state.loss, -times_down(self.step_price, other.spare - state.spare)) <= other.loss
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_equals_the_best_of_all_choices() {
        let mut seed = 1u64;
        let mut below = |limit: u64| {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1);
            ((seed >> 33) % limit) as i64
        };
        for round in 0..3000 {
            let mut picks = vec![Vec::new(); 5];
            let mut choices = vec![(0, 0, 0.0)];
            for picks in &mut picks {
                for level in 0..=below(4) as u16 {
                    let loss = if level == 0 { 0.0 } else { below(30) as f64 };
                    picks.push(Pick { level, steps: below(20), connections: below(3), loss });
                }
                let extend = |(steps, connections, loss): (i64, i64, f64)| {
                    picks.iter().map(move |pick| (steps + pick.steps, connections + pick.connections, loss + pick.loss))
                };
                choices = choices.into_iter().flat_map(extend).collect();
            }
            let (needed, limit, step_price, connection_price) = (below(70), below(11), below(4), below(3));
            let feasible = choices.iter().filter(|&&(steps, connections, _)| steps >= needed && connections <= limit);
            let values = feasible.map(|(steps, connections, loss)| {
                loss + (step_price * (steps - needed) + connection_price * (limit - connections)) as f64
            });
            let target = if round % 2 == 0 { f64::INFINITY } else { below(60) as f64 };
            let cover = Cover {
                picks: &picks,
                steps_needed: needed,
                max_connections: Some(limit),
                step_price: step_price as f64,
                connection_price: connection_price as f64,
            };
            let (found, best) = (cover.least_extra(target), values.fold(target, f64::min));
            assert!((best - 1e-12..=best).contains(&found), "round {round}: {found} against {best}");
        }
    }
}
