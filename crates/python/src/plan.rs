//! A solved plant, which the Python half wraps as `conloc.Plan`.

use std::path::PathBuf;

use conloc::Report;
use conloc::formats::CsvStyle;
use pyo3::prelude::*;

#[pyclass(frozen, module = "conloc._native")]
pub struct Solved {
    pub report: Report,
    pub csv_style: CsvStyle,
}

#[pymethods]
impl Solved {
    fn to_json(&self, py: Python) -> String {
        py.detach(|| self.report.to_json())
    }

    fn to_svg(&self, py: Python) -> PyResult<String> {
        Ok(py.detach(|| self.report.to_svg())?)
    }

    fn summary(&self) -> String {
        self.report.summary()
    }

    fn notes(&self) -> Vec<String> {
        self.report.notes.clone()
    }

    fn save(&self, py: Python, folder: PathBuf) -> PyResult<Vec<PathBuf>> {
        Ok(py.detach(|| self.report.save(folder, self.csv_style))?)
    }
}
