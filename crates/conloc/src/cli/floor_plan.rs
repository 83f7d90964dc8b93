//! The flags that lay a picture under the map.

use std::path::PathBuf;

use super::ending::Failure;
use crate::Point;
use crate::formats::FloorPlan;

#[derive(clap::Args)]
pub struct FloorPlanArguments {
    /// A PNG, JPEG or SVG picture to lie under the map
    #[arg(long, value_name = "FILE")]
    floor_plan: Option<PathBuf>,
    /// The picture's lower left and upper right corners, in the plant's coordinates [default: it is fitted to the map]
    #[arg(long, value_name = "X1,Y1,X2,Y2", requires = "floor_plan", value_parser = corners, allow_hyphen_values = true)]
    floor_plan_corners: Option<[Point; 2]>,
}

fn corners(text: &str) -> Result<[Point; 2], &'static str> {
    match text.split(',').map(|number| number.trim().parse()).collect::<Result<Vec<f64>, _>>().as_deref() {
        Ok(&[left, bottom, right, top]) => Ok([Point { x: left, y: bottom }, Point { x: right, y: top }]),
        _ => Err("expected four numbers with commas between them"),
    }
}

impl FloorPlanArguments {
    pub fn read(&self) -> Result<Option<FloorPlan>, Failure> {
        let Some(path) = &self.floor_plan else { return Ok(None) };
        let mut floor_plan = FloorPlan::read(path)?;
        self.floor_plan_corners.map_or(Ok(()), |corners| floor_plan.place(corners)).map_err(Failure::bad_input)?;
        Ok(Some(floor_plan))
    }
}
