//! The `conloc` command, run as a user runs it.

mod benchmark_files;
mod json;
mod support;
