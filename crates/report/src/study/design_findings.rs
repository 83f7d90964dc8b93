//! What the design's runs show, in sentences computed from them.

use super::anova::{Anova, Effect, two_way};
use super::design_runs::{RowRuns, SizeRuns, own_gap_pct};
use super::race::speedup_sentence;
use super::{Columns, ReportError, Run, Section};

const SIGNIFICANCE: f64 = 0.05;

pub(super) fn about_size(runs: &SizeRuns) -> Vec<String> {
    let proofs = |name: &str, run: fn(&RowRuns) -> Option<&Run>| {
        let made: Vec<_> = runs.rows.iter().filter_map(run).collect();
        let proved = made.iter().filter(|run| run.optimum().is_some()).count();
        if made.is_empty() { String::new() } else { format!(" {name} proved {proved} of {}.", made.len()) }
    };
    let mut text = format!("Seed {}, one thread, at most {} s a run.", runs.seed, runs.time_limit);
    text += &proofs("HiGHS on the published formulation", |row| row.race.highs.as_ref());
    text += &proofs("HiGHS on the linked formulation", |row| row.race.highs_linked.as_ref());
    text += &proofs("HiGHS on the switched formulation", |row| row.race.highs_switched.as_ref());
    text += &proofs("HiGHS on the switched and linked formulation", |row| row.race.highs_switched_linked.as_ref());
    text += &proofs("`auto`", |row| row.race.auto.as_ref());
    let cut_short = runs.rows.iter().filter_map(|row| row.heuristic.as_ref()).filter(|run| run.hit_time_limit).count();
    if cut_short > 0 {
        text += &format!(" The heuristic hit the time limit on {cut_short} rows.");
    }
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

fn finding(scope: &str, anova: &Anova) -> String {
    let significant = [anova.rows, anova.columns].map(|effect| effect.p < SIGNIFICANCE);
    let (verdict, detail) = match significant {
        [true, true] => ("holds", "both factors are significant"),
        [true, false] => ("holds only in part", "capacity size is significant, the number of options is not"),
        [false, true] => ("holds only in part", "the number of options is significant, capacity size is not"),
        [false, false] => ("does not hold", "neither factor is significant"),
    };
    format!(
        "- {scope} ({} instances): the published finding **{verdict}**; {detail}.",
        anova.error_degrees_of_freedom + 4
    )
}

pub(super) fn anova_section(sizes: &[SizeRuns]) -> Result<Section, ReportError> {
    let mut analyses: Vec<_> =
        sizes.iter().filter_map(|runs| Some((runs.size.as_str(), analyse(runs.rows.iter())?))).collect();
    if sizes.len() > 1 && sizes.iter().all(|runs| (runs.seed, runs.time_limit) == (sizes[0].seed, sizes[0].time_limit))
    {
        analyses.extend(analyse(sizes.iter().flat_map(|runs| &runs.rows)).map(|anova| ("all sizes", anova)));
    }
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
