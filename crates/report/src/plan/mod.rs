//! One instance's plan, for the person who asked for it.

mod convergence;
mod describe;
mod infeasibility;
mod labels;
mod map;
mod page;
mod positions;
mod projection;
mod sentences;
mod summary;
mod tables;
mod traffic;
mod view;
mod violations;
mod words;

pub use describe::describe_instance;
pub use infeasibility::explain_infeasibility;
pub use page::{Page, page};
pub use summary::summary;
pub use view::View;
pub use violations::explain_violation;
