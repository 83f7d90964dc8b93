//! `conloc.check`.

use conloc::internal::PlanCheck;
use pyo3::prelude::*;

use crate::errors::{of_check, of_input};
use crate::request::{File, Request};

/// What the Python half makes a `conloc.Check` of.
#[derive(IntoPyObject)]
pub struct Checked {
    cost: f64,
    lower_bound: Option<f64>,
    gap: Option<f64>,
    changes: Vec<(&'static str, String)>,
    notes: Vec<String>,
    /// Each as JSON.
    warnings: Vec<String>,
    summary: String,
}

#[pyfunction]
pub fn check(py: Python, mut request: Request, plan: File) -> PyResult<Checked> {
    py.detach(|| {
        let plant = request.plant()?;
        let check = PlanCheck::new(plant.input(), &plant.options, &plan.read()?).map_err(of_input)?;
        let loaded = plant.load(check.recorded())?;
        let valid = check.plan(&loaded.instance, &loaded.options.settings, plant.strict).map_err(of_check)?;
        plant.refuse_warnings(&loaded)?;
        let certified = request.proof.map(|proof| check.proof(&loaded.instance, &valid, &proof));
        let certified = certified.transpose().map_err(of_check)?;
        Ok(Checked {
            cost: valid.cost,
            lower_bound: certified.as_ref().map(|certified| certified.bound),
            gap: certified.as_ref().map(|certified| certified.gap),
            changes: valid.changes.flags().into_iter().map(|flag| (flag.name, flag.value)).collect(),
            notes: plant.notes(&loaded),
            warnings: loaded.warnings.iter().map(|warning| warning.to_json().to_string()).collect(),
            summary: certified.map_or_else(|| valid.to_string(), |certified| format!("{valid}\n{certified}")),
        })
    })
}
