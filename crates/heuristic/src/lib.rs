//! Lagrangian bounds, transportation and local search.
//!
//! Only [`solve_paper`] is meant for callers. The hidden items are shared with `conloc-exact`
//! and carry no promise of stability.

mod capacity_value;
mod cheapest;
mod feasibility;
mod granularity;
mod incumbent;
mod local;
mod monitor;
mod paper;
mod prepared;
mod routing;
mod tight;
mod transport;

pub use paper::{UnsupportedRule, solve_paper};

#[doc(hidden)]
pub mod internal {
    pub use crate::capacity_value::capacity_values;
    pub use crate::cheapest::CheapestScan;
    pub use crate::feasibility::obvious_infeasibility;
    pub use crate::incumbent::Solution;
    pub use crate::local::PlanSearch;
    pub use crate::monitor::{Clock, Monitor};
    pub use crate::prepared::{Level, Menu, Prepared};
    pub use crate::routing::Routing;
    pub use crate::tight::{Ascent, Blocks, Domain, Prices};
    pub use crate::transport::Routed;
}
