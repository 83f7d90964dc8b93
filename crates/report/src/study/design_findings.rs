//! What the design's runs show, in sentences computed from them.

use super::anova::{Anova, Effect, two_way};
use super::design_runs::{RowRuns, SizeRuns, own_gap_pct};
use super::figures::{gap_at_most, is_closed};
use super::race::speedup_sentence;
use super::{Columns, ReportError, Run, Section};

const SIGNIFICANCE: f64 = 0.05;

pub(super) fn about_size(runs: &SizeRuns) -> Vec<String> {
    let rows: Vec<_> = runs.rows.iter().collect();
    let mut sentences = vec![format!("Seed {}, one thread, at most {} s a run.", runs.seed, runs.time_limit)];
    sentences.push("The heuristic's gap is against its own bound, its true gap against the optimum.".into());
    let cut_short = rows.iter().filter_map(|row| row.heuristic.as_ref()).filter(|run| run.hit_time_limit).count();
    if cut_short > 0 {
        sentences.push(format!("The heuristic hit the time limit on {cut_short} rows."));
    }
    sentences.extend(about_optima(&rows));
    let stand_ins = rows.iter().filter(|row| row.exact.is_none() && row.race.auto.is_some()).count();
    if stand_ins > 0 {
        sentences
            .push(format!("On {stand_ins} rows `exact` has not run, and the exact time is that of `auto`, to 1e-4."));
    }
    sentences.extend(about_proofs(&rows));
    let faults = rows.iter().flat_map(|row| row.faults()).map(|fault| format!("**Fault** in {fault}."));
    [sentences.join(" ")].into_iter().chain(faults).collect()
}

pub(super) fn about_optima(rows: &[&RowRuns]) -> Option<String> {
    let gaps: Vec<_> = rows.iter().filter_map(|row| row.gap_proved()).collect();
    let widest = gaps.iter().copied().reduce(f64::max)?;
    let how_closely = match gaps.iter().filter(|&&gap| is_closed(gap)).count() {
        0 => format!("{} or better", gap_at_most(widest)),
        closed if closed == gaps.len() => "a gap of 0".into(),
        closed => format!("{} or better, on {closed} to a gap of 0", gap_at_most(widest)),
    };
    Some(format!("The optimum is proved on {} of {} rows to {how_closely}.", gaps.len(), rows.len()))
}

pub(super) fn about_proofs(rows: &[&RowRuns]) -> Option<String> {
    let runs: Vec<_> = rows.iter().filter_map(|row| row.with_proof.as_ref()).collect();
    let verified = runs.iter().filter(|run| run.proof_verdict() == "verified").count();
    (!runs.is_empty()).then(|| format!("Proofs to 1e-4 verified: {verified} of {}.", runs.len()))
}

pub(super) fn about_race(runs: &SizeRuns) -> Vec<String> {
    let proofs = |name: &str, run: fn(&RowRuns) -> Option<&Run>| {
        let made: Vec<_> = runs.rows.iter().filter_map(run).collect();
        let proved = made.iter().filter(|run| run.optimum().is_some()).count();
        if made.is_empty() { String::new() } else { format!(" {name} proved {proved} of {}.", made.len()) }
    };
    let mut text = format!("Both sides stop at a gap of 1e-4, or after {} s.", runs.time_limit);
    text += &proofs("HiGHS on the published formulation", |row| row.race.highs.as_ref());
    text += &proofs("HiGHS on the linked formulation", |row| row.race.highs_linked.as_ref());
    text += &proofs("HiGHS on the switched formulation", |row| row.race.highs_switched.as_ref());
    text += &proofs("HiGHS on the switched and linked formulation", |row| row.race.highs_switched_linked.as_ref());
    text += &proofs("`auto`", |row| row.race.auto.as_ref());
    let most = runs.rows.iter().map(|row| row.row.departments).max().unwrap_or(0);
    let races: Vec<_> = runs.rows.iter().filter(|row| row.row.departments == most).map(|row| &row.race).collect();
    let early = runs
        .rows
        .iter()
        .map(|row| row.race.auto.as_ref()?.gap_pct_at(5.0))
        .try_fold(0.0, |most, gap| Some(gap?.max(most)));
    text.extend(early.map(|gap| format!(" After 5 s the widest gap of `auto` was {gap:.3}%.")));
    [text].into_iter().chain(speedup_sentence(&format!("At {most} departments"), &races)).collect()
}

/// Capacity is the first factor and the number of options the second.
fn analyse<'a>(rows: impl Iterator<Item = &'a RowRuns>) -> Option<Anova> {
    let mut cells = vec![vec![Vec::new(); 2]; 2];
    for runs in rows {
        let gaps = runs.heuristic.iter().chain(&runs.replicates).filter_map(own_gap_pct);
        cells[usize::from(runs.row.large_capacity)][usize::from(runs.row.options == 6)].extend(gaps);
    }
    two_way(&cells)
}

/// Whether the published finding holds, and why.
fn verdict(anova: &Anova) -> (&'static str, &'static str) {
    let significant = [anova.rows, anova.columns].map(|effect| effect.p < SIGNIFICANCE);
    match significant {
        [true, true] => ("holds", "both factors are significant"),
        [true, false] => ("holds only in part", "capacity size is significant, the number of options is not"),
        [false, true] => ("holds only in part", "the number of options is significant, capacity size is not"),
        [false, false] => ("does not hold", "neither factor is significant"),
    }
}

fn finding(scope: &str, anova: &Anova) -> String {
    let (verdict, detail) = verdict(anova);
    format!(
        "- {scope} ({} instances): the published finding **{verdict}**; {detail}.",
        anova.error_degrees_of_freedom + 4
    )
}

/// By size, and last over all sizes if they share their settings.
fn analyses(sizes: &[SizeRuns]) -> Vec<(&'static str, Anova)> {
    let mut analyses: Vec<_> =
        sizes.iter().filter_map(|runs| Some((runs.size.as_str(), analyse(runs.rows.iter())?))).collect();
    if sizes.len() > 1 && sizes.iter().all(|runs| (runs.seed, runs.time_limit) == (sizes[0].seed, sizes[0].time_limit))
    {
        analyses.extend(analyse(sizes.iter().flat_map(|runs| &runs.rows)).map(|anova| ("all sizes", anova)));
    }
    analyses
}

pub(super) fn anova_headline(sizes: &[SizeRuns]) -> Option<String> {
    let (scope, anova) = analyses(sizes).pop()?;
    let (verdict, detail) = verdict(&anova);
    Some(format!("The study's ANOVA {verdict} ({scope}): {detail}."))
}

pub(super) fn anova_section(sizes: &[SizeRuns]) -> Result<Section, ReportError> {
    let analyses = analyses(sizes);
    let mut section = Section::new("ANOVA of the heuristic's gap");
    section.text.push(format!(
        "The study found capacity size and the number of options both significant. Here each cell's replicates are its \
         department counts times `--replicates`, and the level is {SIGNIFICANCE}. A size with runs missing is left out."
    ));
    section.text.push(analyses.iter().map(|(scope, anova)| finding(scope, anova)).collect::<Vec<_>>().join("\n"));

    let mut lines = Vec::new();
    for (scope, anova) in &analyses {
        let (sum_of_squares, degrees_of_freedom) = (anova.error_sum_of_squares, anova.error_degrees_of_freedom);
        let error = Effect { sum_of_squares, degrees_of_freedom, f: f64::NAN, p: f64::NAN };
        let sources = [
            ("capacity", anova.rows),
            ("options", anova.columns),
            ("interaction", anova.interaction),
            ("error", error),
        ];
        lines.extend(sources.map(|(source, effect)| (*scope, source, effect)));
    }
    let table = Columns::over(&lines)
        .text("size", "size", |line| line.0)
        .text("source", "source", |line| line.1)
        .number("sum_of_squares", "sum of squares", |line| Some(line.2.sum_of_squares))
        .count("degrees_of_freedom", "df", |line| line.2.degrees_of_freedom)
        .number("f", "F", |line| Some(line.2.f).filter(|f| f.is_finite()))
        .number("p", "p", |line| Some(line.2.p).filter(|p| p.is_finite()));
    section.tables.push(table.finish("anova")?);
    Ok(section)
}
