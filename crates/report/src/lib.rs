//! What people read: a plan in words and as a page, and the tables and charts of the experiments.
//!
//! This crate serves `conloc` and `bench`, with no promise of stability.

mod grid;
mod numbers;
pub mod plan;
#[cfg(feature = "study")]
#[doc(hidden)]
pub mod study;
