//! The heuristic's mean gap at each level of the design's two factors.

use polars::prelude::*;

use super::design_runs::SizeRuns;
use super::published;

/// Table 6's columns, by name and heading.
pub(super) const FACTORS: [(&str, &str); 5] = [
    ("large_capacity", "large"),
    ("small_capacity", "small"),
    ("three_options", "3 opts"),
    ("six_options", "6 opts"),
    ("average", "all"),
];

/// One size's mean gaps in the order of [`FACTORS`].
pub(super) struct FactorMeans<'a> {
    pub runs: &'a SizeRuns,
    pub own_gap: [Option<f64>; 5],
    /// Empty unless every row in the mean has a proved optimum.
    pub true_gap: [Option<f64>; 5],
    pub published: [Option<f64>; 5],
}

impl<'a> FactorMeans<'a> {
    pub fn new(runs: &'a SizeRuns, frame: &DataFrame) -> PolarsResult<Self> {
        let (capacity, options) = (frame.column("capacity")?.str()?, frame.column("options")?.i64()?);
        let groups =
            [capacity.equal("large"), capacity.equal("small"), options.equal(3), options.equal(6), options.gt(0)];
        let means = |column: &str| -> PolarsResult<[Option<f64>; 5]> {
            let gaps = frame.column(column)?.f64()?;
            Ok(groups.each_ref().map(|rows| gaps.filter(rows).ok().filter(|gaps| gaps.null_count() == 0)?.mean()))
        };
        let printed = published::table6()?;
        let published = FACTORS.map(|(name, _)| published::number(&printed, name, runs.size as usize));
        Ok(Self { runs, own_gap: means("heuristic_gap_pct")?, true_gap: means("true_gap_pct")?, published })
    }
}
