//! Why a solve gave no outcome at all.

use conloc_exact::MilpError;
use conloc_model::{InvalidInstance, Violation};

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    #[error("{0}")]
    BadSettings(String),
    /// The method cannot honour something that the instance asks for.
    #[error("{0}")]
    Unsupported(String),
    #[error("{0}")]
    Backend(String),
    /// A problem derived from the instance, such as one with given sizes, is not valid or is too large.
    #[error(transparent)]
    Invalid(#[from] InvalidInstance),
    #[error("{0}")]
    ProofNotWritten(String),
    /// A bug in conloc. The plan is withheld.
    #[error("internal error: the solver's plan failed the independent check: {0:?}")]
    PlanRejected(Vec<Violation>),
}

impl From<MilpError> for SolveError {
    fn from(error: MilpError) -> Self {
        match error {
            MilpError::HighsNotBuilt => Self::Unsupported(error.to_string()),
            _ => Self::Backend(error.to_string()),
        }
    }
}
