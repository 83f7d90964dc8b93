//! What the dynamic program asks of a store of partial packings.

/// A packing, or a change to one.
#[derive(Debug, Clone, Copy)]
pub(super) struct State {
    /// Negative if overfull.
    pub room: f64,
    pub profit: f64,
    pub flips: u64,
}

/// What the items not yet tried can add to a state.
#[derive(Debug, Clone, Copy)]
pub(super) struct Outlook {
    /// The most gained per unit added, and the least lost per unit removed.
    pub fill_rate: f64,
    pub shed_rate: f64,
    /// No packing earns more than `split_value`, less `threshold` for each unit of room that it leaves.
    pub split_value: f64,
    pub threshold: f64,
    /// A state is dropped unless it may beat the best by this.
    pub tolerance: f64,
}

impl Outlook {
    pub fn bound(&self, room: f64, profit: f64) -> f64 {
        profit + room * if room >= 0.0 { self.fill_rate } else { self.shed_rate }
    }
}

pub(super) trait States {
    fn start(&mut self, first: State);
    /// Adds each state's changed twin, updates the best profit, and drops states that cannot beat it.
    fn branch(&mut self, change: State, outlook: Outlook);
    fn can_go_on(&self) -> bool;
    fn best_profit(&self) -> f64;
    fn best_flips(&self) -> u64;
    fn highest_bound(&self, outlook: Outlook) -> f64;
    fn take_work(&mut self) -> u64;
}
