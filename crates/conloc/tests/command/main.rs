//! The `conloc` command, run as a user runs it.

mod json;
mod support;
