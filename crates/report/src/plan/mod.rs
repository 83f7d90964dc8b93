//! One instance's plan, for the person who asked for it.

mod convergence;
mod explain;
mod labels;
mod map;
mod page;
mod positions;
mod sentences;
mod summary;
mod tables;
mod view;

pub use explain::{explain_infeasibility, explain_violation};
pub use page::{Page, page};
pub use sentences::describe_instance;
pub use summary::summary;
pub use view::View;
