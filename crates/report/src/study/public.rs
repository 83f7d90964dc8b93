//! Public benchmark files against their published optima.

use std::collections::BTreeMap;

use super::race::{COMMON_ENTRANTS, performance_profile, speedup_sentence, with_race};
use super::{Columns, Race, ReportError, Run, Section, Table, geometric_mean};

/// Published optima are rounded, the coarsest to 0.01.
const PUBLISHED_ROUNDING: f64 = 0.01;

#[derive(Debug, Clone)]
pub struct PublicRow {
    pub file: String,
    /// Such as "capacitated", with the site capacity if the file leaves it open.
    pub problem: String,
    pub optimum: f64,
    /// The share of itself by which `optimum` may be off, apart from rounding.
    pub imprecision: f64,
    /// False if `optimum` is only the best cost known.
    pub proved: bool,
    /// The relative gap asked of every solver.
    pub gap: f64,
    pub race: Race,
    /// The p of a p-median problem, if the file leaves it open.
    pub max_sites: Option<usize>,
    /// The time to proof in the publication, on its own machine.
    pub published_seconds: Option<f64>,
}

impl PublicRow {
    /// Tells apart the rows of a file that is solved for several p.
    fn label(&self) -> String {
        self.max_sites.map_or(self.file.clone(), |p| format!("{} (p = {p})", self.file))
    }

    fn slack(&self) -> f64 {
        PUBLISHED_ROUNDING + self.imprecision * self.optimum
    }

    fn is_beaten(&self) -> bool {
        self.race.runs().any(|run| run.cost.is_some_and(|cost| cost < self.optimum - self.slack()))
    }

    /// A checked plan below a proved optimum, or a bound above the published cost.
    fn is_contradicted(&self) -> bool {
        let rules_it_out = |run: &Run| {
            run.status == "infeasible" || run.bound.is_some_and(|bound| bound > self.optimum + self.slack())
        };
        (self.proved && self.is_beaten()) || self.race.runs().any(rules_it_out)
    }

    fn above_published_pct(&self) -> Option<f64> {
        Some(100.0 * (self.race.auto.as_ref()?.cost? / self.optimum - 1.0)).filter(|share| share.is_finite())
    }

    /// Infinite without a plan by then, so that the worst of a set does not pass over it.
    fn above_published_pct_after_1s(&self) -> Option<f64> {
        let cost = self.race.auto.as_ref()?.cost_at(1.0).unwrap_or(f64::INFINITY);
        (self.optimum > 0.0).then(|| 100.0 * (cost / self.optimum - 1.0))
    }
}

/// `name` is the study's: `public`, or `public-` and the name of a further folder.
pub fn section(name: &str, rows: &[PublicRow], time_limit: f64) -> Result<Section, ReportError> {
    let suffix = name.strip_prefix("public-").map_or(String::new(), |folder| format!(": {folder}"));
    let mut section = Section::new(format!("Public benchmark files{suffix}"));
    section.text.push(findings(rows, time_limit));
    let races: Vec<_> = rows.iter().map(|row| &row.race).collect();
    let slow: Vec<_> = races.iter().copied().filter(|race| race.peer_seconds() >= Some(1.0)).collect();
    section.text.extend(speedup_sentence("Where HiGHS needs a second or more", &slow));
    let stem = name.replacen('-', "_", 1);
    section.tables.push(table_by_set(&format!("sets_{stem}"), rows)?);
    section.tables.push(table_by_file(&stem, rows)?);
    let title = format!("Performance profile on the public files{suffix}");
    section.charts.extend(performance_profile(&format!("profile_{stem}"), &title, &races));
    Ok(section)
}

fn findings(rows: &[PublicRow], time_limit: f64) -> String {
    let files_that = |holds: fn(&PublicRow) -> bool| {
        let files: Vec<_> = rows.iter().filter(|row| holds(row)).map(PublicRow::label).collect();
        if files.is_empty() { "none".into() } else { format!("**{}**", files.join(", ")) }
    };
    let ours: Vec<_> = rows.iter().filter_map(|row| row.race.auto.as_ref()).collect();
    let mut text = format!(
        "One thread, at most {time_limit} s a run. `auto` proved {} of {}. Published optima that a run contradicts: {}.",
        ours.iter().filter_map(|run| run.optimum()).count(),
        ours.len(),
        files_that(PublicRow::is_contradicted),
    );
    if rows.iter().any(|row| !row.proved) {
        text += &format!(" Best known values that a run beats: {}.", files_that(|row| !row.proved && row.is_beaten()));
    }
    if rows.iter().any(|row| row.gap == 0.0) {
        text += " On p-median graphs, whose costs are whole numbers, every solver is asked for a gap of 0.";
    }
    if rows.iter().any(|row| row.published_seconds.is_some()) {
        text += " The published times are those of another machine, and perhaps to another gap: context, not a race.";
    }
    text + " Without capacities HiGHS has one formulation, the linked one."
}

/// The released columns come first, and keep their positions.
fn table_by_file(name: &str, rows: &[PublicRow]) -> Result<Table, ReportError> {
    let gaps_differ = rows.iter().any(|row| row.gap == 0.0);
    let columns = Columns::over(rows)
        .text("file", "file", |row| &row.file)
        .text("problem", "problem", |row| &row.problem)
        .number("published_optimum", "publ. optimum", |row| Some(row.optimum))
        .text("contradicted", "", PublicRow::is_contradicted);
    let mut columns = with_race(columns, |row| &row.race)
        .text("published_proved", "", |row| row.proved)
        .number("auto_above_published_pct", "auto above publ. %", PublicRow::above_published_pct)
        .text("published_as", "publ. value is", |row| if row.proved { "" } else { "best known" })
        .text("gap_asked", if gaps_differ { "gap asked" } else { "" }, |row| row.gap);
    for &(solver, _, _, pick) in COMMON_ENTRANTS {
        let ours_only = |heading| if solver == "auto" { heading } else { "" };
        columns = columns
            .number(&format!("{solver}_gap_pct_at_limit"), "", |row| pick(&row.race)?.gap_pct_at_limit())
            .number(&format!("{solver}_seconds_to_best_plan"), ours_only("auto best plan s"), |row| {
                pick(&row.race)?.seconds_to_best_plan()
            })
            .number(&format!("{solver}_seconds_to_proof"), ours_only("auto proof s"), |row| {
                pick(&row.race)?.seconds_to_prove()
            });
    }
    columns
        .number("max_sites", "", |row| Some(row.max_sites? as f64))
        .number("published_seconds", "publ. s", |row| row.published_seconds)
        .number("auto_above_published_pct_after_1s", "above publ. % at 1 s", PublicRow::above_published_pct_after_1s)
        .finish(name)
}

/// The files of one subfolder.
struct Set<'a> {
    name: &'a str,
    rows: Vec<&'a PublicRow>,
}

impl Set<'_> {
    fn ours(&self) -> impl Iterator<Item = &Run> {
        self.rows.iter().filter_map(|row| row.race.auto.as_ref())
    }

    fn most(&self, figure: fn(&Run) -> Option<f64>) -> Option<f64> {
        self.ours().filter_map(figure).reduce(f64::max)
    }

    fn speedups(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().filter_map(|row| row.race.speedup())
    }
}

fn table_by_set(name: &str, rows: &[PublicRow]) -> Result<Table, ReportError> {
    let mut by_folder = BTreeMap::<_, Vec<_>>::new();
    for row in rows {
        by_folder.entry(row.file.split_once('/').map_or(".", |(folder, _)| folder)).or_default().push(row);
    }
    let sets: Vec<_> = by_folder.into_iter().map(|(name, rows)| Set { name, rows }).collect();
    Columns::over(&sets)
        .text("set", "set", |set| set.name)
        .count("auto_runs", "auto ran", |set| set.ours().count())
        .count("auto_proved", "proved", |set| set.ours().filter_map(Run::optimum).count())
        .number("largest_gap_pct_at_limit", "largest gap % at limit", |set| set.most(Run::gap_pct_at_limit))
        .number("most_above_published_pct", "most above publ. %", |set| {
            set.rows.iter().filter_map(|row| row.above_published_pct()).reduce(f64::max)
        })
        .number("most_seconds_to_best_plan", "latest best plan s", |set| set.most(Run::seconds_to_best_plan))
        .number("most_seconds_to_proof", "longest proof s", |set| set.most(Run::seconds_to_prove))
        .count("speedups", "speed-ups", |set| set.speedups().count())
        .number("mean_speedup", "their geometric mean", |set| geometric_mean(set.speedups()))
        .number("least_speedup", "their least", |set| set.speedups().reduce(f64::min))
        .number("most_above_published_pct_after_1s", "most above publ. % at 1 s", |set| {
            set.rows.iter().filter_map(|row| row.above_published_pct_after_1s()).reduce(f64::max)
        })
        .finish(name)
}
