//! The settings that all runs of a study share.

use serde::{Deserialize, Serialize};

use crate::public_case::PublicCase;

/// Runs made under different conditions are never shown as one table.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Conditions {
    pub seed: u64,
    pub time_limit: f64,
    pub replicates: u32,
    /// What new runs of `exact` are asked for, if not the usual. Each record keeps its own.
    #[serde(skip)]
    pub exact_gap: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub public: Vec<PublicCase>,
    /// What `--only` picks from the study of shapes. Empty is all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shapes: Vec<String>,
}
