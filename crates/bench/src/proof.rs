//! A solve that writes a proof, and the verifier's word on it.

use std::io::{BufReader, BufWriter, Seek, Write};
use std::time::Instant;

use conloc::{Instance, Observer, Outcome, Settings};
use conloc_report::study::ProofCheck;

use crate::error::Result;

/// After Ctrl-C the proof is not verified.
pub fn solve_and_verify(
    instance: &Instance,
    settings: &Settings,
    observer: &mut dyn Observer,
) -> Result<(Outcome, Option<ProofCheck>)> {
    let unwritable = |error| format!("cannot write a proof in {}: {error}", std::env::temp_dir().display());
    // The file has no name, so it is gone however the program ends.
    let mut file = tempfile::tempfile().map_err(unwritable)?;
    let mut writer = BufWriter::new(&file);
    let outcome = conloc::solve_with_proof(instance, settings, observer, &mut writer)?;
    writer.flush().map_err(unwritable)?;
    drop(writer);
    if settings.stop.interrupt.is_raised() {
        return Ok((outcome, None));
    }
    let bytes = file.stream_position()?;
    file.rewind()?;
    let start = Instant::now();
    let certified = conloc::verify_proof(instance, BufReader::new(file)).map_err(|error| error.to_string());
    let check = ProofCheck::new(bytes, start.elapsed().as_secs_f64(), certified, outcome.bound);
    Ok((outcome, Some(check)))
}
