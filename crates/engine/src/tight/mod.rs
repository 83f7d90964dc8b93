//! The tight Lagrangian: the assignment rows (6) priced by lambda.
//!
//! What remains is one continuous knapsack per site and scenario, and the choice of sizes, which
//! must cover the total flow. [`Relaxation`] estimates that value in `f32`, [`Ascent`] improves
//! the prices, and only [`Ascent::certify`], in `f64` over all pairs, gives a bound.

mod blocks;
mod certain_values;
mod choices;
mod clustering;
mod cover;
mod domain;
mod flow_steps;
mod kernels;
mod knapsack;
mod limits;
mod prices;
mod probe;
mod relaxation;
mod shortlists;
mod sites;
mod sleep;
mod terms;
mod volume;

pub use blocks::Blocks;
pub use choices::{Choices, Quota};
pub use cover::{Cover, LevelValues, Thoroughness};
pub use domain::Domain;
pub use prices::Prices;
pub use relaxation::Relaxation;
pub use volume::Ascent;
