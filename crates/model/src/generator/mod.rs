//! Seeded, always feasible instances. The output is frozen: a test compares it with the
//! checksums in `bench-instances/`. `docs/generator.md` explains every parameter.

mod design;
mod grid;
mod random;
mod recipe;

pub use design::{DesignRow, Size};
#[doc(hidden)]
pub use grid::with_grid_of_sites;

pub(crate) use random::Random;
pub use recipe::{Family, Recipe};
