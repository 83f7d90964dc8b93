//! `conloc.sweep`.

use std::path::PathBuf;

use conloc::formats::{PlantSettings, sweep_to_json_with_warnings};
use conloc::internal::save_sweep;
use conloc::{SweepOver, unknown_name};
use pyo3::prelude::*;

use crate::errors::{bad_input, of_solve};
use crate::request::Request;
use crate::watching::watch;

/// Returns the points as JSON.
#[pyfunction]
pub fn sweep(py: Python, mut request: Request, over: &str, out: Option<PathBuf>) -> PyResult<String> {
    let limits = SweepOver::ALL.iter().map(|known| known.as_str());
    let over =
        SweepOver::named(over).ok_or_else(|| bad_input(format!("over: {}", unknown_name("limit", over, limits))))?;
    let mut settings = request.settings()?;
    let interrupt = settings.stop.interrupt.clone();
    let (sweep, warnings, csv_style) = watch(py, &interrupt, None, |_| {
        let plant = request.plant()?;
        let loaded = plant.load(&PlantSettings::default())?;
        plant.refuse_warnings(&loaded)?;
        settings.start = plant.start(&loaded)?;
        Ok((conloc::sweep(&loaded.instance, over, &settings).map_err(of_solve)?, loaded.warnings, loaded.csv_style))
    })?;
    py.detach(|| out.map_or(Ok(()), |folder| save_sweep(&sweep, &warnings, &folder, csv_style)))?;
    Ok(sweep_to_json_with_warnings(&sweep, &warnings))
}
