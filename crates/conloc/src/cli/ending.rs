//! How a command speaks, and how it ends.

use std::io::{self, Write};

use crate::SolveError;
use crate::formats::InputError;
use crate::plan_check::CheckError;

#[derive(Debug, Clone, Copy)]
pub enum Exit {
    Success = 0,
    Other = 1,
    BadInput = 2,
    Infeasible = 3,
    NoPlan = 4,
}

pub struct Failure {
    pub exit: Exit,
    pub message: String,
}

impl Failure {
    pub fn bad_input(message: impl ToString) -> Self {
        Self { exit: Exit::BadInput, message: message.to_string() }
    }

    pub fn other(message: impl ToString) -> Self {
        Self { exit: Exit::Other, message: message.to_string() }
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::bad_input(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::other(error)
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::BadSettings(_) | SolveError::Unsupported(_) | SolveError::Invalid(_) => Self::bad_input(error),
            _ => Self::other(error),
        }
    }
}

impl From<CheckError> for Failure {
    fn from(error: CheckError) -> Self {
        match error {
            CheckError::Unreadable(error) => error.into(),
            CheckError::Failed(message) => Self::other(message),
        }
    }
}

/// Writes a result. A reader that stops early, such as `head`, is no error.
pub fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Writes a line to standard error, which may be closed.
pub fn tell(line: &str) {
    // File and sheet names may hold control characters, which would drive the terminal.
    let _ = writeln!(io::stderr(), "{}", line.replace(|c: char| c.is_control() && c != '\n', " "));
}
