use super::*;
use crate::study::section::WIDTH;
use crate::study::{ProofCheck, Race, Run};

fn run(cost: f64, bound: f64, seconds: f64) -> Option<Run> {
    let hit_time_limit = seconds >= 3600.0;
    Some(Run {
        status: if hit_time_limit { "feasible" } else { "optimal" }.into(),
        cost: Some(cost),
        bound: Some(bound),
        seconds,
        hit_time_limit,
        history: vec![(seconds / 2.0, Some(1.01 * cost), 0.99 * bound), (seconds, Some(cost), bound)],
        ..Run::default()
    })
}

fn with_proof(certified_bound: f64) -> Option<Run> {
    let solve = run(1e6 + 50.0, 1e6 - 40.0, 1234.5)?;
    let proof = ProofCheck::new(123_456_789, 2345.6, Ok(certified_bound), solve.bound?);
    Some(Run { proof: Some(proof), ..solve })
}

/// Every solver on every row, with figures as long as an hour's limit makes them.
fn every_run(size: Size) -> SizeRuns {
    let row_runs = |(index, row)| {
        let peer = |seconds| run(1e6 + 70.0, if index % 2 == 0 { 1e6 - 20.0 } else { 8e5 }, seconds);
        RowRuns {
            row,
            heuristic: run(1.02e6, 9e5 + 1e3 * index as f64, 1234.5),
            replicates: Vec::new(),
            race: Race {
                highs: peer(3600.5),
                highs_linked: peer(3600.4),
                highs_switched: peer(3600.3),
                highs_switched_linked: peer(if index % 2 == 0 { 3456.7 } else { 3600.2 }),
                auto: run(1e6 + 50.0, 1e6 - 40.0, 0.0012),
            },
            exact: run(1e6, 1e6 - 0.25, 2345.6),
            exact_gap_asked: Some(1e-6),
            with_proof: with_proof(1e6 - 40.0),
        }
    };
    SizeRuns { size, seed: 1, time_limit: 3600.0, rows: size.rows().into_iter().enumerate().map(row_runs).collect() }
}

fn every_section() -> Vec<Section> {
    let report = report(&Size::ALL.map(every_run)).unwrap();
    report.tables.into_iter().chain(report.races).map(|(_, section)| section).chain(report.overall).collect()
}

#[test]
fn every_table_fits_the_terminal_also_as_markdown() {
    let sections = every_section();
    assert_eq!(sections.iter().flat_map(|section| &section.tables).count(), 9);
    for section in sections {
        let markdown: String = section.tables.iter().map(Table::to_markdown).collect();
        for line in section.to_text().lines().chain(markdown.lines()) {
            assert!(line.chars().count() <= WIDTH, "{line}");
        }
    }
}

#[test]
fn no_chart_has_series_that_look_alike() {
    let mut charts: Vec<_> = every_section().into_iter().flat_map(|section| section.charts).collect();
    assert_eq!(charts.iter().map(|chart| chart.series.len()).max(), Some(12));
    charts.iter().for_each(|chart| drop(chart.to_svg().unwrap()));
    let chart = &mut charts[0];
    chart.series[1].colour = chart.series[0].colour;
    assert!(chart.to_svg().unwrap_err().to_string().contains("look alike"));
}

#[test]
fn the_optimum_is_the_cheapest_plan_and_its_gap_is_against_the_best_bound() {
    let mut row = every_run(Size::Small).rows.swap_remove(0);
    assert_eq!((row.optimum(), row.gap_proved(), row.true_gap_pct()), (Some(1e6), Some(2.5e-7), Some(2.0)));
    // A run at its limit still gives its plan, and HiGHS has the best bound.
    row.exact = run(1e6, 9e5, 3600.0);
    assert_eq!((row.optimum(), row.gap_proved()), (Some(1e6), Some(2e-5)));
    row.race = Race::default();
    row.with_proof = None;
    assert_eq!(row.optimum(), None);
}

#[test]
fn a_short_proof_and_a_bound_above_a_plan_are_faults() {
    let sound = every_run(Size::Small).rows.swap_remove(0);
    assert!(sound.faults().is_empty());
    let short = RowRuns { with_proof: with_proof(1e6 - 40.001), ..sound.clone() };
    assert!(short.faults()[0].contains("certifies only 999959.999"));
    let crossed = RowRuns { exact: run(9.9e5, 9.9e5, 1.0), ..sound };
    assert!(crossed.faults()[0].contains("above another's plan of 990000"));
}

#[test]
fn the_findings_follow_the_runs() {
    let mut sizes = [every_run(Size::Medium)];
    sizes[0].rows[0].with_proof = with_proof(0.0);
    sizes[0].rows[1].exact = run(1e6, 1e6, 1.0);
    let findings = report(&sizes).unwrap().findings;
    assert_eq!(findings.len(), 5);
    assert!(findings[0].ends_with("(mean of 12 rows). The study reports 1.50%."), "{findings:?}");
    assert!(findings[1].contains("2.00% above the optimum"), "{findings:?}");
    assert!(findings[3].contains("12 of 12 rows to 3e-7 or better, on 1 to a gap of 0"), "{findings:?}");
    assert!(findings[3].contains("verified: 11 of 12"), "{findings:?}");
}
