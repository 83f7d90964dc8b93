//! The tight Lagrangian: the assignment rows (6) priced by lambda.
//!
//! What remains is one continuous knapsack per site and scenario, and the choice of sizes, which
//! must cover the total flow. [`Relaxation`] estimates that value in `f32`, [`Ascent`] improves
//! the prices, and only [`Relaxation::certify`], in `f64` over all pairs, gives a bound.

mod blocks;
mod clustering;
mod cover;
mod domain;
mod kernels;
mod knapsack;
mod probe;
mod relaxation;
mod volume;

pub use blocks::Blocks;
pub use cover::{Cover, LevelValues};
pub use domain::Domain;
pub use relaxation::{Prices, Relaxation};
pub use volume::Ascent;
