//! The `conloc` command. Its code is in the library, which the Python package ships too.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(conloc::cli::run(std::env::args_os()))
}
