//! Connections placed anywhere. Every step is an ordinary problem over some list of places, which
//! the caller's solver solves. `docs/anywhere.md` gives the method, and why its bounds are valid.
//!
//! This crate serves `conloc`, with no promise of stability.

mod cells;
mod plant;
mod points;
mod search;
mod stacks;
mod weber;

pub use search::{Solver, Task, place};
