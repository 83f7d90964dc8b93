//! Files to and from the model.

mod benchmark;
mod error;
mod files;
mod json;

pub use error::InputError;
pub use files::{MAX_FILE_BYTES, write_atomically};
pub use json::{PlanFile, instance_to_json, plan_to_json};
pub use source::{ReadOptions, Source};

mod source;
