//! The study's two open problems: uncertain flows, and connections placed anywhere.

use super::race::{speedup_sentence, with_race, with_short_race, with_switched};
use super::{Chart, Columns, Race, ReportError, Run, Section, Series, Stroke};

/// `scaling` has one plant's runs by number of scenarios.
pub fn scenarios_section(races: &[(String, Race)], scaling: &[(usize, Run)]) -> Result<Section, ReportError> {
    let mut section = Section::new("Uncertain flows");
    section.text.push(
        "30 departments and 45 sites, with flows that vary by 30%. Every solver stops at a certified gap of 0.5%, and \
         HiGHS solves the extensive form. The second table varies the number of scenarios on one plant."
            .into(),
    );
    section.text.extend(speedup_sentence("With 20 scenarios", &Vec::from_iter(races.iter().map(|row| &row.1))));
    let by_instance = || Columns::over(races).text("instance", "instance", |row| &row.0);
    let table = with_switched(with_race(by_instance(), |row| &row.1), |row| &row.1).finish("scenarios")?;
    section.tables.push(table.shown_as(with_short_race(by_instance(), |row| &row.1))?);
    let columns = Columns::over(scaling)
        .count("scenarios", "scenarios", |row| row.0)
        .number("cost", "cost", |row| row.1.cost)
        .number("gap_pct", "gap %", |row| row.1.gap_pct())
        .number("seconds", "s", |row| Some(row.1.seconds))
        .number("peak_megabytes", "peak MB", |row| row.1.peak_megabytes);
    section.tables.push(columns.finish("scenario_scaling")?);

    let mut chart = Chart::new(
        "scenario_scaling",
        "Time and memory of auto against scenarios",
        "scenarios",
        "milliseconds, or megabytes",
    );
    let line = |name, colour, value: fn(&Run) -> Option<f64>| {
        Series::new(
            name,
            Stroke::Line,
            colour,
            scaling.iter().filter_map(|(count, run)| Some((*count as f64, value(run)?))),
        )
    };
    chart.series = vec![
        line("time to 0.5% (ms)", 2, |run| Some(1e3 * run.seconds)),
        line("peak memory (MB)", 0, |run| run.peak_megabytes),
    ];
    section.charts.push(chart);
    Ok(section)
}

/// One plant, with its connections placed freely and on a 20 x 20 grid.
pub struct PlacementRow {
    pub metric: &'static str,
    pub departments: usize,
    pub free: Run,
    pub on_grid: Run,
}

impl PlacementRow {
    fn saving_pct(&self) -> Option<f64> {
        Some(100.0 * (1.0 - self.free.cost? / self.on_grid.cost?))
    }
}

pub fn anywhere_section(rows: &[PlacementRow]) -> Result<Section, ReportError> {
    let mut section = Section::new("Connections placed anywhere");
    section.text.push(
        "`auto` on one thread, against the same solver with sites on a 20 x 20 grid over the departments. The bound holds \
         for the whole plane."
            .into(),
    );
    let columns = Columns::over(rows)
        .text("metric", "metric", |row| row.metric)
        .count("departments", "depts", |row| row.departments)
        .number("cost", "cost", |row| row.free.cost)
        .number("bound", "bound", |row| row.free.bound)
        .number("gap_pct", "gap %", |row| row.free.gap_pct())
        .number("seconds", "s", |row| Some(row.free.seconds))
        .text("status", "status", |row| row.free.label())
        .number("grid_cost", "grid cost", |row| row.on_grid.cost)
        .text("grid_status", "grid", |row| row.on_grid.label())
        .number("saving_pct", "saving %", PlacementRow::saving_pct);
    section.tables.push(columns.finish("anywhere")?);

    let mut chart = Chart::new(
        "anywhere",
        "Free placement: saving against a 20 x 20 grid, and certified gap",
        "departments",
        "% of cost",
    );
    for (colour, rows) in rows.chunk_by(|a, b| a.metric == b.metric).enumerate() {
        let points = |value: fn(&PlacementRow) -> Option<f64>| {
            rows.iter().filter_map(move |row| Some((row.departments as f64, value(row)?)))
        };
        chart.series.push(Series::new(
            &format!("{}, saving", rows[0].metric),
            Stroke::Line,
            colour,
            points(PlacementRow::saving_pct),
        ));
        chart.series.push(Series::new(
            &format!("{}, gap", rows[0].metric),
            Stroke::Rings,
            colour,
            points(|row| row.free.gap_pct()),
        ));
    }
    section.charts.push(chart);
    Ok(section)
}
