//! Chooses one level per site, at least value, so that capacity covers the total flow and the number of connections is
//! within its limit: a multiple-choice knapsack, solved by dynamic programming outwards from its LP solution.

mod changes;
mod items;
mod relaxed;
mod search;

use items::Items;
pub use items::LevelValues;
use relaxed::{Relaxed, RelaxedSolver};
use search::Search;
pub use search::Thoroughness;

use super::domain::Domain;
use crate::menu::Level;
use crate::prepared::Prepared;

/// Even where everything is free, a margin must cover prices that underflow.
const LEAST_MAGNITUDE: f64 = 1e-200;

#[derive(Debug, Clone, Default)]
pub struct Cover {
    /// The best covering choice found. It can miss the limit on connections if the search was cut short.
    pub levels: Vec<Level>,
    /// The prices of capacity and of a connection in the LP relaxation.
    pub price: f64,
    pub connection_price: f64,
    /// The LP's value. Forcing a level adds at least its reduced value at these prices.
    pub lp_value: f64,
    pub work: u64,

    items: Items,
    relaxed: RelaxedSolver,
    search: Search,
}

impl Cover {
    /// Sets the choices that [`minimise`](Self::minimise) picks from.
    pub fn restrict(&mut self, prepared: &Prepared, domains: &[Domain], max_sites: usize) {
        self.items.load(prepared, domains, max_sites);
        self.levels.clear();
        self.levels.extend(domains.iter().map(|domain| domain.lowest()));
        self.work += 10 * domains.len() as u64;
    }

    /// The size of the terms in the last result, for a margin against rounding.
    pub fn magnitude(&self, prepared: &Prepared) -> f64 {
        let connections = 1 + prepared.connections_of(&self.levels);
        let priced = self.price * prepared.demand + self.connection_price * connections as f64;
        self.lp_value.abs() + priced + LEAST_MAGNITUDE
    }

    /// A lower bound on the least total value. Infinite if no choice covers the flow.
    pub fn minimise(&mut self, values: LevelValues, thoroughness: Thoroughness) -> f64 {
        self.items.set_values(values);
        let Some(relaxed) = self.relaxed.solve(&mut self.items, thoroughness.tolerance) else { return f64::INFINITY };
        let Relaxed { price, connection_price, value, .. } = relaxed;
        self.price = price;
        self.connection_price = connection_price;
        self.lp_value = value;
        let above_lp = self.search.run(&mut self.items, &relaxed, thoroughness);
        for site in &self.items.sites {
            self.levels[site.site as usize] = self.items.offers[site.chosen as usize].level;
        }
        self.work += std::mem::take(&mut self.items.work);
        value + above_lp
    }
}
