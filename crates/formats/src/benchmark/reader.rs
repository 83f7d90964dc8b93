//! Reads a file in a known format, to its end.

use std::path::Path;

use super::facilities::Facilities;
use super::tokens::Tokens;
use super::{klose, matrices, pmed, tsplib};
use conloc_sheets::InputError;
use conloc_tables::BenchmarkFormat;

pub(super) fn read(path: &Path, text: &str, format: BenchmarkFormat) -> Result<Facilities, InputError> {
    let mut tokens = Tokens::new(path, text);
    let file = match format {
        BenchmarkFormat::Orlib => matrices::or_library(&mut tokens),
        BenchmarkFormat::Klose => klose::read(&mut tokens),
        BenchmarkFormat::Ufllib => matrices::ufl_library(&mut tokens),
        BenchmarkFormat::Holmberg => matrices::holmberg(&mut tokens),
        BenchmarkFormat::AvellaBoccia => matrices::avella_boccia(&mut tokens),
        BenchmarkFormat::Pmed => pmed::read(&mut tokens),
        BenchmarkFormat::Tsplib => tsplib::read(&mut tokens),
        other => Err(InputError::new(path, "", format!("the format {} has no reader", other.name()))),
    }?;
    tokens.end().map(|()| file)
}
