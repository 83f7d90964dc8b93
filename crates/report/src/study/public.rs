//! Public benchmark files against their published optima.

use super::race::{performance_profile, speedup_sentence, with_race};
use super::{Columns, Race, ReportError, Run, Section};

/// Published optima are rounded, the coarsest to 0.01.
const PUBLISHED_ROUNDING: f64 = 0.01;

#[derive(Debug, Clone)]
pub struct PublicRow {
    pub file: String,
    /// Such as "capacitated", with the site capacity if the file leaves it open.
    pub problem: String,
    pub optimum: f64,
    /// False if `optimum` is only the best cost known.
    pub proved: bool,
    pub race: Race,
}

impl PublicRow {
    /// A checked plan below a proved optimum, or a bound above the published cost.
    fn is_contradicted_by(&self, run: &Run) -> bool {
        let slack = PUBLISHED_ROUNDING + 1e-8 * self.optimum;
        run.status == "infeasible"
            || run.cost.is_some_and(|cost| self.proved && cost < self.optimum - slack)
            || run.bound.is_some_and(|bound| bound > self.optimum + slack)
    }

    fn is_contradicted(&self) -> bool {
        self.race.runs().any(|run| self.is_contradicted_by(run))
    }
}

pub fn section(rows: &[PublicRow], time_limit: f64) -> Result<Section, ReportError> {
    let ours: Vec<_> = rows.iter().filter_map(|row| row.race.auto.as_ref()).collect();
    let contradicted: Vec<_> = rows.iter().filter(|row| row.is_contradicted()).map(|row| row.file.as_str()).collect();
    let mut section = Section::new("Public benchmark files");
    section.text.push(format!(
        "One thread, at most {time_limit} s a run. `auto` proved {} of {}. Published optima that a run contradicts: {}. \
         Without capacities HiGHS has one formulation, the linked one.",
        ours.iter().filter_map(|run| run.optimum()).count(),
        ours.len(),
        if contradicted.is_empty() { "none".into() } else { format!("**{}**", contradicted.join(", ")) },
    ));
    let races: Vec<_> = rows.iter().map(|row| &row.race).collect();
    let slow: Vec<_> = races.iter().copied().filter(|race| race.peer_seconds() >= Some(1.0)).collect();
    section.text.extend(speedup_sentence("Where HiGHS needs a second or more", &slow));
    let columns = Columns::over(rows)
        .text("file", "file", |row| &row.file)
        .text("problem", "problem", |row| &row.problem)
        .number("published_optimum", "publ. optimum", |row| Some(row.optimum))
        .text("contradicted", "", PublicRow::is_contradicted);
    // The released columns keep their positions.
    let columns = with_race(columns, |row| &row.race).text("published_proved", "", |row| row.proved).number(
        "auto_above_published_pct",
        "auto above publ. %",
        |row| Some(100.0 * (row.race.auto.as_ref()?.cost? / row.optimum - 1.0)).filter(|share| share.is_finite()),
    );
    section.tables.push(columns.finish("public")?);
    section.charts.extend(performance_profile("profile_public", "Performance profile on the public files", &races));
    Ok(section)
}
