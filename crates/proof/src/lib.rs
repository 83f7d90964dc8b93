//! Verifies a proof that no plan costs less than some bound. `docs/proofs.md` has the format and the argument.
//!
//! A proof only suggests splits and prices. Every bound is computed here, from the problem's own numbers and
//! rounded down, so a wrong proof can certify too little but never too much. No code is shared with the solvers.
#![forbid(unsafe_code)]

mod blocked;
mod cover;
mod error;
mod header;
mod levels;
mod load_cost;
mod node;
mod plant;
mod propagation;
mod reader;
mod records;
mod relaxation;
mod rounding;
mod tree;

use std::io::Read;

use conloc_model::Problem;

pub use error::ProofError;

/// Returns the lower bound that the proof certifies for this problem. Infinity means that there is no plan.
pub fn verify(problem: &Problem, proof: &mut dyn Read) -> Result<f64, ProofError> {
    plant::refuse_uncovered(problem)?;
    let mut reader = reader::Reader::new(proof);
    let header = header::read(&mut reader, problem)?;
    let mut records = records::Records::new(reader, &header);
    let mut tree = tree::Tree::new(&header.plant);
    loop {
        let position = records.position();
        match records.read()? {
            Some((node, step)) => tree.apply(node, step).map_err(|cause| ProofError::Invalid { position, cause })?,
            None => return Ok(tree.bound()),
        }
    }
}
