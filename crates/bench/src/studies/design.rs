//! Tables 3 to 6: every solver on each row of the published design.

use conloc::generator::{DesignRow, Size};
use conloc_report::study::design::{RowRuns, SizeRuns};

use crate::conditions::Conditions;
use crate::job::{Job, Solver};
use crate::results::Results;
use crate::store::Store;
use crate::study::Study;

/// What `exact` is asked for past the small rows, where a gap of 0 can take longer than any limit.
const NEARLY_EXACT: f64 = 1e-6;

fn exact_job(row: &DesignRow, conditions: &Conditions) -> Job {
    let gap = conditions.exact_gap.unwrap_or(if row.size == Size::Small { 0.0 } else { NEARLY_EXACT });
    Job { gap, ..Job::generated(row.name(), &row.recipe(conditions.seed, 0), Solver::Exact) }
}

fn replicate_name(row: &DesignRow, replicate: u32) -> String {
    format!("{}-replicate{}", row.name(), replicate + 1)
}

fn replicate_job(row: &DesignRow, replicate: u32, conditions: &Conditions) -> Job {
    Job::generated(replicate_name(row, replicate), &row.recipe(conditions.seed, replicate), Solver::Paper)
}

/// Instances per row, up to the last replicate that every row has. An unfinished one would unbalance the ANOVA.
pub fn stored_replicates(size: Size, conditions: &Conditions, store: &Store) -> u32 {
    let rows = size.rows();
    let rows_with = |replicate: u32| {
        let stored =
            |row: &&DesignRow| store.has(Study::Design(size), conditions, &replicate_job(row, replicate, conditions));
        rows.iter().filter(stored).count()
    };
    let begun = (1..).take_while(|&replicate| rows_with(replicate) > 0);
    let last_whole = begun.filter(|&replicate| rows_with(replicate) == rows.len()).last();
    last_whole.unwrap_or(0) + 1
}

pub fn jobs(size: Size, conditions: &Conditions) -> Vec<Job> {
    let mut jobs = Vec::new();
    for row in size.rows() {
        let solvers = [Solver::Paper, Solver::Proof].into_iter().chain(Solver::RACING);
        jobs.extend(solvers.map(|solver| Job::generated(row.name(), &row.recipe(conditions.seed, 0), solver)));
        jobs.push(exact_job(&row, conditions));
        jobs.extend((1..conditions.replicates).map(|replicate| replicate_job(&row, replicate, conditions)));
    }
    jobs
}

pub fn size_runs(size: Size, results: &Results) -> SizeRuns {
    let row_runs = |row: DesignRow| {
        let replicate = |replicate| results.run(&replicate_name(&row, replicate), Solver::Paper).cloned();
        RowRuns {
            row,
            heuristic: results.run(&row.name(), Solver::Paper).cloned(),
            replicates: (1..results.conditions.replicates).filter_map(replicate).collect(),
            race: results.race(&row.name()),
            exact: results.run(&row.name(), Solver::Exact).cloned(),
            exact_gap_asked: results.record(&row.name(), Solver::Exact).map(|record| record.gap),
            with_proof: results.run(&row.name(), Solver::Proof).cloned(),
        }
    };
    let Conditions { seed, time_limit, .. } = results.conditions;
    SizeRuns { size, seed, time_limit, rows: size.rows().into_iter().map(row_runs).collect() }
}
