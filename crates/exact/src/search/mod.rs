//! Branch and bound on the tight Lagrangian: the method `auto`. `docs/method.md` explains it.

mod bounding;
mod branching;
mod budget;
mod coordinator;
mod cost_step;
mod districts;
mod exact_prices;
mod groups;
mod neighbourhoods;
mod network;
mod node;
mod part;
mod partition;
mod primal;
mod proof;
mod pseudo_costs;
mod regions;
mod root;
mod rules;
mod run;
mod settings;
mod split;
mod standing;
mod tempo;
mod turns;
mod unsplit;
mod worker;

pub use proof::PROOF_START;
pub use run::{solve_search, solve_search_with_proof};
pub use settings::SearchSettings;
