//! A solved plant, which the Python half wraps as `conloc.Plan`.

use std::path::PathBuf;

use conloc::Report;
use conloc::formats::CsvStyle;
use conloc::internal::save_plan_files;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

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

    /// The names and contents of what `save` writes.
    fn files(&self, py: Python) -> PyResult<Vec<(&'static str, Vec<u8>)>> {
        Ok(py.detach(|| self.report.to_files(self.csv_style))?)
    }

    /// It never changes, so copies share it.
    fn __deepcopy__(this: Py<Self>, _memo: Bound<PyAny>) -> Py<Self> {
        this
    }
}

/// Writes what [`Solved::files`] gave, as [`Solved::save`] would.
#[pyfunction]
pub fn save_files(py: Python, folder: PathBuf, files: Vec<(String, PyBackedBytes)>) -> PyResult<Vec<PathBuf>> {
    let files: Vec<_> = files.iter().map(|(name, contents)| (&**name, contents)).collect();
    Ok(py.detach(|| save_plan_files(&folder, &files))?)
}
