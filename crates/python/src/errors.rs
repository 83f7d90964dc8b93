//! Our errors as Python's exceptions.

use conloc::SolveError;
use conloc::formats::{self, Choice};
use conloc::internal;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

pyo3::create_exception!(
    conloc,
    InputError,
    PyValueError,
    "The input or a setting is at fault. The message says where, and why."
);

pyo3::create_exception!(
    conloc,
    CheckError,
    PyValueError,
    "A plan is not valid, or its proof does not support what it claims."
);

pub fn bad_input(cause: impl ToString) -> PyErr {
    InputError::new_err(cause.to_string())
}

/// Such as `column=["flows.amount=Trips"]`.
fn as_keyword(choice: &Choice) -> String {
    let keyword = |flags: &[formats::Flag]| {
        let name = flags[0].name.replace('-', "_");
        match flags {
            [only] => format!("{name}={:?}", only.value),
            _ => format!("{name}={:?}", Vec::from_iter(flags.iter().map(|flag| &flag.value))),
        }
    };
    let mut flags = choice.flags.clone();
    flags.sort_by_key(|flag| flag.name);
    Vec::from_iter(flags.chunk_by(|a, b| a.name == b.name).map(keyword)).join(", ")
}

/// A question names the keywords that settle it, where the command names flags.
pub fn of_input(error: formats::InputError) -> PyErr {
    let mut message = error.bare().to_string();
    if !error.choices.is_empty() {
        message += "\nSay what is meant, with a keyword:";
    }
    error.choices.iter().for_each(|choice| message += &format!("\n  {}: {}", choice.meaning, as_keyword(choice)));
    bad_input(message)
}

pub fn of_solve(error: SolveError) -> PyErr {
    match error {
        SolveError::BadSettings(_) | SolveError::Unsupported(_) | SolveError::Invalid(_) => bad_input(error),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}

pub fn of_check(error: internal::CheckError) -> PyErr {
    match error {
        internal::CheckError::Unreadable(error) => of_input(error),
        _ => CheckError::new_err(error.to_string()),
    }
}
