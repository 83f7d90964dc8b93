//! What people read: a plan in words, and the tables and charts of the experiments.

mod grid;
mod numbers;
pub mod plan;
/// Used by the `bench` package, with no promise of stability.
#[cfg(feature = "study")]
#[doc(hidden)]
pub mod study;
