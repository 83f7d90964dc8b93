//! The Lagrangian for flows that may not be split. `docs/unsplit.md` explains it.

mod bin;
mod fixing;
mod knapsack;
mod lagrangian;
mod penalties;
mod service;
mod subproblem;

pub use fixing::Fixer;
pub use lagrangian::WholeLagrangian;
pub use service::Service;
