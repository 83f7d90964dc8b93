//! The map. The saved report, its SVG file and the live page all show this one drawing.
//!
//! `frame` turns coordinates into pixels, `places` puts each place on its floor, `flows` bundles the routes into lines,
//! and `marks` and `labels` draw the places. `templates/map.svg` writes it all out.

mod columns;
mod draw;
mod flows;
mod frame;
mod labels;
mod marks;
mod options;
mod places;
mod projection;

pub(super) use draw::Map;
pub use draw::{DrawnMap, draw_map};
pub use frame::MapFrame;
pub use options::{FloorPicture, MapOptions};
