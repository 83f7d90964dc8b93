//! The public facility-location formats. A customer is a flow, and a facility a site with one size.

mod facilities;
mod klose;
mod matrices;
mod pmed;
mod reader;
mod recognise;
mod tokens;
mod tsplib;

use std::path::Path;

use conloc_sheets::InputError;
use conloc_tables::BenchmarkFormat;
use facilities::Benchmark;

/// `None` if no format is given and the text is nothing like a benchmark file.
pub(crate) fn parse(
    path: &Path,
    text: &str,
    format: Option<BenchmarkFormat>,
    site_capacity: Option<f64>,
) -> Option<Result<Benchmark, InputError>> {
    // Some of Holmberg's files are padded with NUL bytes.
    let text = text.trim_end_matches(|letter: char| letter == '\0' || letter.is_whitespace());
    let file = match format {
        Some(format) => reader::read(path, text, format),
        None => recognise::recognise_and_read(path, text)?,
    };
    Some(file.and_then(|file| facilities::into_layout(path, file, site_capacity)))
}
