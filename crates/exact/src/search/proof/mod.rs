//! The evidence for the search's bound, in the format of `docs/proofs.md`.

mod evidence;
mod step;
mod writer;

pub(super) use evidence::Evidence;
pub(super) use step::Step;
pub use writer::PROOF_START;
pub(super) use writer::ProofWriter;
