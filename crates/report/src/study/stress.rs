//! `auto` beyond the published design: harder families, larger plants, and two threads.

use super::{Columns, ReportError, Run, Section, geometric_mean};

/// Shorter runs are mostly the root, which one thread solves.
const LONG_RUN_SECONDS: f64 = 5.0;

pub fn gap_section(runs: &[(String, Run)]) -> Result<Section, ReportError> {
    let mut columns = Columns::over(runs).text("instance", "instance", |row| &row.0);
    for seconds in [1, 5, 30] {
        let (name, heading) = (format!("gap_pct_after_{seconds}s"), format!("gap % at {seconds} s"));
        columns = columns.number(&name, &heading, |row| row.1.gap_pct_at(seconds.into()));
    }
    let columns = columns
        .number("cost", "cost", |row| row.1.cost)
        .number("gap_pct", "final gap %", |row| row.1.gap_pct())
        .number("seconds", "s", |row| Some(row.1.seconds))
        .text("status", "status", |row| row.1.label())
        .number("peak_megabytes", "peak MB", |row| row.1.peak_megabytes);
    let mut section = Section::new("Harder families, and ten times the flows");
    section.text.push(
        "`auto` on one thread. A name gives family, departments, sites, options and capacity ratio. Memory is the peak \
         resident size of the whole process during the run."
            .into(),
    );
    section.tables.push(columns.finish("stress")?);
    Ok(section)
}

/// Each instance has its runs on one thread and on two.
pub fn threads_section(pairs: &[(String, [Run; 2])]) -> Result<Section, ReportError> {
    // If one thread stopped at its limit, the ratio understates the gain.
    let speedup = |[one, two]: &[Run; 2]| Some(one.seconds / two.seconds_to_prove()?);
    let long = pairs.iter().filter(|pair| pair.1[0].seconds > LONG_RUN_SECONDS);
    let ratios: Vec<_> = long.filter_map(|pair| speedup(&pair.1)).collect();
    let mut section = Section::new("Two threads against one");
    section.text.extend(geometric_mean(ratios.iter().copied()).map(|mean| {
        format!(
            "Where one thread needs over {LONG_RUN_SECONDS} s, two prove the optimum {mean:.2} times as fast (geometric mean of {}).",
            ratios.len()
        )
    }));
    let mut columns = Columns::over(pairs).text("instance", "instance", |pair| &pair.0);
    for (index, name) in ["one", "two"].into_iter().enumerate() {
        columns = columns
            .number(&format!("{name}_seconds"), &format!("{name}, s"), |pair| Some(pair.1[index].seconds))
            .text(&format!("{name}_status"), name, |pair| pair.1[index].label());
    }
    section.tables.push(columns.number("speedup", "speed-up", |pair| speedup(&pair.1)).finish("threads")?);
    Ok(section)
}
