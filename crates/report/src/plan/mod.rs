//! One instance's plan, for the person who asked for it.

mod explain;
mod summary;

pub use explain::{explain_infeasibility, explain_violation};
pub use summary::{describe_instance, summary};
