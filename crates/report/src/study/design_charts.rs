//! The charts of the design's runs.

use super::design_runs::{RowRuns, SizeRuns};
use super::factor_means::{FACTORS, FactorMeans};
use super::race::{ENTRANTS, performance_profile};
use super::{Chart, ReportError, Section, Series, Stroke, geometric_mean, published};

pub(super) fn gap_by_factor(means: &[FactorMeans]) -> Chart {
    let sizes: Vec<_> = means.iter().map(|means| means.runs.size.as_str()).collect();
    let title = format!("The heuristic's gap by factor ({})", sizes.join(", "));
    let mut chart = Chart::new("gap_by_factor", &title, "capacity, and number of options", "mean gap (%)");
    chart.categories = FACTORS.map(|(_, heading)| heading.into()).into();
    let bars = |name, colour, values: fn(&FactorMeans) -> [Option<f64>; 5]| {
        let mean = |factor: usize| {
            Some(means.iter().map(|size| values(size)[factor]).sum::<Option<f64>>()? / means.len() as f64)
        };
        Series::new(
            name,
            Stroke::Bars,
            colour,
            (0..FACTORS.len()).filter_map(|factor| Some((factor as f64, mean(factor)?))),
        )
    };
    chart.series = vec![
        bars("published", 5, |means| means.published),
        bars("ours, against own bound", 0, |means| means.own_gap),
        bars("ours, against the optimum", 2, |means| means.true_gap),
    ];
    chart
}

pub(super) fn speed_section(sizes: &[SizeRuns]) -> Result<Section, ReportError> {
    let mut section = Section::new("Time and convergence");
    section.text.push(
        "The published times are from the study's own hardware and instances: compare slopes, not levels.".into(),
    );
    section.charts.push(time_by_size(sizes)?);
    let races: Vec<_> = sizes.iter().flat_map(|runs| &runs.rows).map(|row| &row.race).collect();
    section.charts.extend(performance_profile(
        "profile_design",
        "Performance profile on the design's instances",
        &races,
    ));
    section.charts.extend(sizes.iter().filter_map(convergence));
    Ok(section)
}

fn time_by_size(sizes: &[SizeRuns]) -> Result<Chart, ReportError> {
    let mut chart = Chart::new("time_by_size", "Time against size", "departments", "seconds (log scale)");
    chart.log_y = true;
    let rows = || sizes.iter().flat_map(|runs| &runs.rows);
    let mut printed = Vec::new();
    for runs in sizes {
        let frame = published::rows_of(runs.size)?;
        let point = |(index, runs): (usize, &RowRuns)| {
            Some((runs.row.departments, published::number(&frame, "heuristic_seconds", index)?))
        };
        printed.extend(runs.rows.iter().enumerate().filter_map(point));
    }
    let ours: Vec<_> =
        rows().filter_map(|runs| Some((runs.row.departments, runs.heuristic.as_ref()?.seconds))).collect();
    chart.series.push(Series::new("heuristic, published (mean)", Stroke::Line, 5, mean_by_departments(&printed)));
    chart.series.push(Series::new("heuristic, ours (mean)", Stroke::Line, 0, mean_by_departments(&ours)));
    for (index, (_, name, colour, pick)) in ENTRANTS.into_iter().enumerate() {
        for (proved, stroke, ending) in [(true, Stroke::Dots, "proved"), (false, Stroke::Rings, "stopped at limit")] {
            // Side by side, or runs at the same limit would hide each other.
            let x = |runs: &RowRuns| runs.row.departments as f64 + 0.7 * (index as f64 - 2.0);
            let points = rows().filter_map(|runs| {
                pick(&runs.race).filter(|run| run.optimum().is_some() == proved).map(|run| (x(runs), run.seconds))
            });
            chart.series.push(Series::new(&format!("{name}, {ending}"), stroke, colour, points));
        }
    }
    Ok(chart)
}

fn mean_by_departments(points: &[(usize, f64)]) -> Vec<(f64, f64)> {
    let counts: std::collections::BTreeSet<_> = points.iter().map(|point| point.0).collect();
    let mean = |count| geometric_mean(points.iter().filter(|point| point.0 == count).map(|point| point.1));
    counts.into_iter().filter_map(|count| Some((count as f64, mean(count)?))).collect()
}

/// Each solver's plan and bound on one row, relative to the best plan known.
fn convergence(runs: &SizeRuns) -> Option<Chart> {
    /// Percent. Early values lie far outside, and would flatten the rest.
    const WINDOW: f64 = 5.0;
    let row = runs
        .rows
        .iter()
        .filter(|row| row.heuristic.is_some() && row.row.large_capacity)
        .max_by_key(|row| row.row.departments)?;
    let exact = ENTRANTS.map(|(_, name, colour, pick)| (name, colour, pick(&row.race)));
    let solvers = || {
        [("heuristic", 0, row.heuristic.as_ref())]
            .into_iter()
            .chain(exact)
            .filter_map(|(name, colour, run)| Some((name, colour, run?)))
    };
    let best = solvers().filter_map(|(_, _, run)| run.cost).min_by(f64::total_cmp)?;
    let title = format!(
        "Plans (above 0) and bounds (below) on {} departments, {} options, large capacity",
        row.row.departments, row.row.options
    );
    let name = format!("convergence_{}", runs.size.as_str());
    let mut chart = Chart::new(&name, &title, "seconds (log scale)", "% from the best plan known");
    chart.log_x = true;
    for (name, colour, run) in solvers() {
        let near = |seconds: f64, value: f64| {
            Some((seconds, 100.0 * (value / best - 1.0))).filter(|point| point.1.abs() < WINDOW)
        };
        let plans = run.history.iter().filter_map(|&(seconds, cost, _)| near(seconds, cost?));
        let bounds = run.history.iter().filter_map(|&(seconds, _, bound)| near(seconds, bound));
        let kinds = [
            ("plan", plans.collect::<Vec<_>>(), Stroke::Steps, Stroke::Dots),
            ("bound", bounds.collect(), Stroke::DashedSteps, Stroke::Rings),
        ];
        for (kind, points, line, lone_point) in kinds {
            let stroke = if points.len() == 1 { lone_point } else { line };
            chart.series.push(Series::new(&format!("{name} {kind}"), stroke, colour, points));
        }
    }
    Some(chart)
}
