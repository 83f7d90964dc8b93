//! What a caller chooses, and the errors it can get.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Needs the `highs` feature.
    Highs,
    Microlp,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Formulation {
    /// (5)-(9), as published.
    #[default]
    Published,
    /// With x <= y for every flow and site: larger, and much tighter.
    Linked,
    /// With one more binary z for each site that has several sizes: whether it is open. A solver can branch on that.
    Switched,
    /// With those z, and x <= z for every flow and site.
    SwitchedLinked,
}

impl Formulation {
    pub(super) fn has_links(self) -> bool {
        matches!(self, Self::Linked | Self::SwitchedLinked)
    }

    pub(super) fn has_switches(self) -> bool {
        matches!(self, Self::Switched | Self::SwitchedLinked)
    }
}

#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct MilpSettings {
    pub backend: Backend,
    /// Default [`Formulation::Published`].
    pub formulation: Formulation,
    /// Default 1. microlp always uses one.
    pub threads: usize,
}

impl MilpSettings {
    pub fn new(backend: Backend, formulation: Formulation) -> Self {
        Self { backend, formulation, threads: 1 }
    }
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MilpError {
    #[error("this build has no HiGHS; build with the `highs` feature or choose another method")]
    HighsNotBuilt,
    /// A solve reports this as its outcome's `stop_reason` instead.
    #[error("the MILP solver failed: {0}")]
    Solver(String),
}
