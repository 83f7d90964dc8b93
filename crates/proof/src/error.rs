//! Why a proof certifies nothing.

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    /// The instance has this feature.
    #[error("proofs do not cover {0}")]
    Unsupported(&'static str),
    /// The file is damaged, beyond a size limit, or for an instance of another shape. Bytes count from 0.
    #[error("byte {position}: {cause}")]
    Invalid { position: u64, cause: String },
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
