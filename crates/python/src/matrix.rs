//! A problem given as arrays. Flows and sites are named by their positions.

use conloc::{Department, Distances, Flow, Layout, Problem, Site};
use pyo3::prelude::*;

use crate::errors::bad_input;

/// The Python half has checked the shapes.
#[derive(FromPyObject)]
pub struct Matrix {
    amounts: Vec<f64>,
    /// One row per flow, flattened.
    unit_costs: Vec<f64>,
    /// By site: the capacity and the cost of each size.
    sizes: Vec<Vec<(f64, f64)>>,
}

impl Matrix {
    /// Each flow is a delivery, whose distance from a site is its unit cost.
    pub fn into_layout(self) -> PyResult<Layout> {
        Problem::check_size(self.amounts.len(), self.sizes.len()).map_err(|error| bad_input(error.cause))?;
        let mut layout = Layout::new("matrix");
        for (index, amount) in self.amounts.into_iter().enumerate() {
            layout.departments.push(Department::new(index.to_string()));
            layout.flows.push(Flow::delivery(index.to_string(), amount));
        }
        for (index, sizes) in self.sizes.into_iter().enumerate() {
            layout.sites.push(
                sizes
                    .into_iter()
                    .fold(Site::new(index.to_string()), |site, (capacity, cost)| site.option(capacity, cost)),
            );
        }
        layout.distances = Distances::Matrix(self.unit_costs);
        Ok(layout)
    }
}
