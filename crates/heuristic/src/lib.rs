//! Plans without proofs: the published heuristic, and the rounding and local search that the exact search uses.

mod local;
mod paper;
mod pooling;
mod rounding;
mod swaps;
mod whole;

pub use local::PlanSearch;
pub use paper::{UnsupportedRule, solve_paper};
pub use pooling::pooled;
pub use rounding::{nearest, rounded};
pub use swaps::Swaps;
pub use whole::{Assigned, Effort, WholePlans};
