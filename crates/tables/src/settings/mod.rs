//! The flags that describe a plant or its files. The command line, the settings table and a stored plan all hold them
//! under the same names, which [`SETTINGS`] lists once.

mod apply;
mod catalogue;
mod value;
mod values;

pub use apply::apply;
pub use catalogue::*;
pub(crate) use value::{Kind, NONE};
pub use values::PlantSettings;
