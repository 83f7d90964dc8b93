//! The tight Lagrangian: the assignment rows (6) priced by lambda.
//!
//! What remains is one knapsack per site and scenario, and the choice of sizes, which must cover the total flow.
//! [`SplitLagrangian`] has continuous knapsacks, and [`WholeLagrangian`] 0-1 ones. [`Ascent`] improves the prices of either.

mod blocks;
mod certain_values;
mod choices;
mod clustering;
mod cover;
mod domain;
mod flow_steps;
mod kernels;
mod knapsack;
mod lagrangian;
mod limits;
mod pairs;
mod prices;
mod probe;
mod shortlists;
mod sites;
mod sleep;
mod split;
mod terms;
mod volume;
mod whole;

pub use blocks::Blocks;
pub use choices::{Choices, Quota, Weights};
pub use cover::{Cover, LevelValues, Thoroughness};
pub use domain::Domain;
pub(crate) use kernels::vectorised;
pub use kernels::{LANES, Lanes};
pub use lagrangian::Lagrangian;
pub use pairs::Pairs;
pub use prices::Prices;
pub use split::{SplitAscent, SplitLagrangian};
pub use volume::{Ascent, Pace};
pub use whole::{Fixer, Service, WholeLagrangian};
