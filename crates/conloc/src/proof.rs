//! The file that a proof of a lower bound goes to, and verifying it.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;

use conloc_exact::internal::PROOF_START;
use conloc_formats::StreamedFile;
use conloc_model::Instance;
use conloc_proof::ProofError;

/// Returns the lower bound that a proof certifies for this instance: no plan costs less. Infinity means that
/// there is no plan. Nothing in the proof is taken on trust, and no solver is run.
pub fn verify_proof(instance: &Instance, mut proof: impl BufRead) -> Result<f64, ProofError> {
    if instance.layout().anywhere.is_some() {
        return Err(ProofError::Unsupported("connections placed anywhere"));
    }
    conloc_proof::verify(instance.problem(), &mut proof)
}

/// A slip such as `solve --proof plant.xlsx` must not cost the user that file.
pub fn begin_proof(path: &Path) -> io::Result<StreamedFile> {
    let mut start = Vec::new();
    if path.is_file()
        && let Ok(file) = File::open(path)
    {
        file.take(PROOF_START.len() as u64).read_to_end(&mut start)?;
    }
    if !start.is_empty() && start != PROOF_START {
        let cause = format!("--proof would replace {}, which is not a proof; give another name", path.display());
        return Err(io::Error::other(cause));
    }
    StreamedFile::create(path)
}
