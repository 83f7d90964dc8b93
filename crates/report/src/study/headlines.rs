//! The findings that open the report, one line each. A finding whose runs are missing is left out.

use super::design_findings::{about_optima, about_proofs, anova_headline};
use super::design_runs::{RowRuns, SizeRuns, own_gap_pct};
use super::race::speedup_sentence;
use super::{ReportError, published};

pub(super) fn headlines(sizes: &[SizeRuns]) -> Result<Vec<String>, ReportError> {
    let rows: Vec<_> = sizes.iter().flat_map(|runs| &runs.rows).collect();
    let raced: Vec<_> = rows.iter().map(|row| &row.race).filter(|race| race.peer_seconds().is_some()).collect();
    let exactness = about_optima(&rows).map(|optima| [optima].into_iter().chain(about_proofs(&rows)));
    let lines = [
        own_gap(sizes)?,
        true_gap(&rows),
        anova_headline(sizes),
        exactness.map(|sentences| Vec::from_iter(sentences).join(" ")),
        speedup_sentence("To a gap of 1e-4", &raced),
    ];
    Ok(lines.into_iter().flatten().collect())
}

fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

fn own_gap(sizes: &[SizeRuns]) -> Result<Option<String>, ReportError> {
    let mut ours = Vec::new();
    let mut printed = Vec::new();
    for runs in sizes {
        let frame = published::rows_of(runs.size)?;
        for (index, row) in runs.rows.iter().enumerate() {
            if let Some(gap) = row.heuristic.as_ref().and_then(own_gap_pct) {
                ours.push(gap);
                printed.extend(published::number(&frame, "heuristic_gap_pct", index));
            }
        }
    }
    Ok(mean(&ours).zip(mean(&printed)).map(|(our_mean, printed_mean)| {
        format!(
            "The heuristic ends {our_mean:.2}% above its own bound (mean of {} rows). The study reports {printed_mean:.2}%.",
            ours.len()
        )
    }))
}

fn true_gap(rows: &[&RowRuns]) -> Option<String> {
    let gaps: Vec<_> = rows.iter().filter_map(|row| row.true_gap_pct()).collect();
    Some(format!(
        "It ends {:.2}% above the optimum (mean of {} rows, from {:.2}% to {:.2}%).",
        mean(&gaps)?,
        gaps.len(),
        gaps.iter().copied().reduce(f64::min)?,
        gaps.iter().copied().reduce(f64::max)?
    ))
}
