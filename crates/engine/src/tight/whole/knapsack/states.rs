//! What the dynamic program asks of a store of partial packings.

use super::outlook::Outlook;

/// A packing, or a change to one.
#[derive(Debug, Clone, Copy)]
pub(super) struct State {
    /// Negative if overfull.
    pub room: f64,
    /// Of its items, before the cost of load.
    pub profit: f64,
    pub flips: u64,
}

pub(super) trait States {
    /// `earnings` are those of the first state, as [`Outlook::earnings`] gives them.
    fn start(&mut self, first: State, earnings: f64);
    /// Adds each state's changed twin, updates the best earnings, and drops states that cannot beat them.
    fn branch(&mut self, change: State, outlook: &Outlook);
    fn can_go_on(&self) -> bool;
    fn best_earnings(&self) -> f64;
    fn best_flips(&self) -> u64;
    fn highest_bound(&self, outlook: &Outlook) -> f64;
    fn take_work(&mut self) -> u64;
}
