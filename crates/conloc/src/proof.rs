//! Verifying a proof of a lower bound.

use std::io::BufRead;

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
