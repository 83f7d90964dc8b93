//! `auto` with queues, with unsplit flows, and on a large network of depots.

use super::{Columns, ReportError, Run, Section};

pub fn section(runs: &[(String, Run)]) -> Result<Section, ReportError> {
    let columns = Columns::over(runs)
        .text("instance", "instance", |row| &row.0)
        .number("cost", "cost", |row| row.1.cost)
        .number("bound", "", |row| row.1.bound)
        .number("gap_pct_after_1s", "gap % at 1 s", |row| row.1.gap_pct_at(1.0))
        .number("gap_pct", "final gap %", |row| row.1.gap_pct())
        .number("seconds", "s", |row| Some(row.1.seconds))
        .text("status", "status", |row| row.1.label())
        .number("peak_megabytes", "peak MB", |row| row.1.peak_megabytes);
    let mut section = Section::new("Queues, unsplit flows and depots");
    section.text.push(
        "`auto` on one thread. The depots have 5,000 customers and 500 sites by latitude and longitude, and at most 30 s. \
         The other plants have at most 10 s, and their names give family, departments, sites, options and capacity ratio. \
         Memory is the peak resident size of the whole process during the run."
            .into(),
    );
    section.tables.push(columns.finish("real_plant")?);
    Ok(section)
}
