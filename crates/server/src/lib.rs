//! `conloc open`: a local page on which a planner changes a plant and sees the proved plan at once.
//!
//! The server holds the whole session, so reloading the page loses nothing, and it writes no file. It solves through a
//! [`Solver`] that its caller supplies. `page/` has the page's own files, which are embedded.
//!
//! This crate serves the `conloc` command, with no promise of stability.

mod assets;
mod edits;
mod examples;
mod guard;
mod input;
mod lane;
mod listen;
mod plant;
mod routes;
mod session;
mod solver;
mod solving;
mod state;

pub use input::Input;
pub use listen::Server;
pub use solver::{Solved, Solver};
