//! Flows that may not be split. `docs/unsplit.md` explains the method.
//!
//! The search for split flows runs first: its bounds hold here too, and the [`Incumbent`] repairs its plans. Where that
//! leaves a gap, [`search_whole_flows`] goes on with 0-1 knapsacks in the bound and branches on assignments.

mod ascent;
mod bin;
mod branching;
mod fixing;
mod incumbent;
mod knapsack;
mod node;
mod penalties;
mod primal;
mod relaxation;
mod solver;
mod subproblem;
mod tree;

pub(super) use incumbent::Incumbent;
pub(super) use tree::search_whole_flows;
