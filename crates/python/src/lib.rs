//! `conloc._native`, the compiled half of the Python package. `python/conloc` is the half that users call.

mod check;
mod errors;
mod matrix;
mod plan;
mod plant;
mod request;
mod sweep;
mod watching;

use std::ffi::OsString;

use pyo3::prelude::*;

use crate::plan::Solved;
use crate::request::Request;

/// Reads the input, solves, and checks the plan, all without holding the interpreter's lock.
#[pyfunction]
fn solve(py: Python, request: Request, progress: Option<Bound<PyAny>>) -> PyResult<Solved> {
    let settings = request.settings()?;
    let interrupt = settings.stop.interrupt.clone();
    watching::watch(py, &interrupt, progress, |observer| request.solve(settings, observer))
}

/// Runs the `conloc` command, and returns its exit code.
#[pyfunction]
fn command(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| conloc::cli::run(words))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("InputError", module.py().get_type::<errors::InputError>())?;
    module.add("CheckError", module.py().get_type::<errors::CheckError>())?;
    module.add("TABLES", Vec::from_iter(conloc::formats::Table::ALL.iter().map(|table| table.name())))?;
    let repeatable = conloc::formats::SETTINGS.iter().filter(|setting| setting.is_repeatable());
    module.add("REPEATABLE", Vec::from_iter(repeatable.map(|setting| setting.name.replace('-', "_"))))?;
    module.add_class::<Solved>()?;
    module.add_function(wrap_pyfunction!(solve, module)?)?;
    module.add_function(wrap_pyfunction!(check::check, module)?)?;
    module.add_function(wrap_pyfunction!(sweep::sweep, module)?)?;
    module.add_function(wrap_pyfunction!(plan::save_files, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
