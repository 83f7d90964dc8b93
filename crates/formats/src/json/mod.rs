//! The JSON formats. File types are kept apart from the model's, so that each can change alone.

mod distances;
mod entries;
mod flows;
mod instance;
mod places;
mod plan;
mod syntax;

pub use instance::instance_to_json;
pub(crate) use instance::parse_instance;
pub use plan::{PlanFile, cost_split_to_json, plan_to_json};
pub(crate) use syntax::text;
