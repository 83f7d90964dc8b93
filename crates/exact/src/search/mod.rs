//! Branch and bound: the method `auto`. `docs/method.md` explains it.
//!
//! | Part | Job |
//! | --- | --- |
//! | [`run`] | One search from start to end |
//! | [`tree`] | Nodes, their order, branching and threads, for any [`Relaxation`](tree::Relaxation) |
//! | [`split_flows`], [`whole_flows`], [`covering`] | The relaxations: how a node is bounded, and where plans come from |
//! | [`devices`] | What can be switched off |
//! | [`context`] | What one thread knows of a search |

mod climber;
mod context;
mod cost_step;
mod covering;
mod devices;
mod pacing;
mod proof;
mod reporter;
mod rules;
mod run;
mod settings;
mod split_flows;
mod standing;
mod tempo;
mod tree;
mod whole_flows;

pub use devices::{Device, Devices};
pub use proof::PROOF_START;
pub use run::{Searched, search, solve_search, solve_search_with_proof};
pub use settings::SearchSettings;
