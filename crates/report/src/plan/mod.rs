//! One instance's plan, for the person who asked for it.

mod convergence;
mod describe;
mod infeasibility;
mod map;
mod page;
mod sentences;
mod summary;
mod sweep;
mod tables;
mod templates;
mod traffic;
mod view;
mod violations;
mod words;

pub use describe::describe_instance;
pub use infeasibility::explain_infeasibility;
pub use map::{DrawnMap, FloorPicture, MapFrame, MapOptions, draw_map};
pub use page::{Page, page};
pub use sentences::{conclusions, what_to_build};
pub use summary::{summary, warning_lines};
pub use sweep::{sweep_chart, sweep_table};
pub use traffic::site_flows;
pub use view::View;
pub use violations::explain_violation;
