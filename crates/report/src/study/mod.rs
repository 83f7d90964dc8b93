//! The experiments' results as tables, charts and statistics.

pub mod anova;
mod axis;
mod chart;
pub mod design;
mod design_charts;
mod design_findings;
mod design_runs;
mod design_tables;
mod error;
pub mod extensions;
mod factor_means;
mod figures;
pub mod hard;
mod headlines;
mod latex;
mod mean;
pub mod nested;
mod proofs;
pub mod public;
mod published;
mod race;
pub mod real_plant;
mod run;
mod section;
pub mod shapes;
pub mod stress;
mod table;

pub use chart::{Chart, Series, Stroke};
pub use error::ReportError;
pub use mean::geometric_mean;
pub use race::Race;
pub use run::{ProofCheck, Run};
pub use section::Section;
pub use table::{Columns, Table};
