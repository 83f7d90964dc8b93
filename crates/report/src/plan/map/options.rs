//! What a map shows besides a plan.

use conloc_model::{Instance, Layout, Plan, Point};

#[derive(Debug, Clone, Copy)]
pub struct FloorPicture<'a> {
    pub address: &'a str,
    /// Lower left and upper right, in the plant's coordinates. With `None` it is fitted to the map.
    pub corners: Option<[Point; 2]>,
}

#[derive(Clone, Copy, Default)]
pub struct MapOptions<'a> {
    pub floor_plan: Option<FloorPicture<'a>>,
    /// A plan to compare with, and its placed instance.
    pub pinned: Option<(&'a Instance, &'a Plan)>,
    /// Its sites stay in view, so that the map holds still while one is moved.
    pub also_in_view: Option<&'a Layout>,
    /// For the page that a script drives.
    pub is_live: bool,
}
