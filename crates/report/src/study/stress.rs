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
        .number("cost", "", |row| row.1.cost)
        .number("gap_pct", "at end", |row| row.1.gap_pct())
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

/// A run that stopped at its limit counts as that long. `None` if both did.
fn speedup([one, two]: &[Run; 2]) -> Option<f64> {
    (one.reached_its_gap() || two.reached_its_gap()).then(|| one.seconds / two.seconds)
}

fn about_long_runs(pairs: &[(String, [Run; 2])]) -> Option<String> {
    let long: Vec<_> = pairs.iter().map(|pair| &pair.1).filter(|[one, _]| one.seconds >= LONG_RUN_SECONDS).collect();
    let ratios: Vec<_> = long.iter().copied().filter_map(speedup).collect();
    let mut text = format!(
        "Where one thread needs {LONG_RUN_SECONDS} s or more, two are {:.2} times as fast (geometric mean of {}), and the \
         least ratio is {:.2}. A run that stopped at its limit counts as that long.",
        geometric_mean(ratios.iter().copied())?,
        ratios.len(),
        ratios.iter().copied().reduce(f64::min)?
    );
    if ratios.len() < long.len() {
        text += &format!(" Left out, since both runs did: {}.", long.len() - ratios.len());
    }
    Some(text)
}

/// Each instance has its runs on one thread and on two.
pub fn threads_section(pairs: &[(String, [Run; 2])]) -> Result<Section, ReportError> {
    let mut section = Section::new("Two threads against one");
    section.text.extend(about_long_runs(pairs));
    let mut columns = Columns::over(pairs).text("instance", "instance", |pair| &pair.0);
    for (index, name) in ["one", "two"].into_iter().enumerate() {
        columns = columns
            .number(&format!("{name}_seconds"), &format!("{name}, s"), |pair| Some(pair.1[index].seconds))
            .text(&format!("{name}_status"), name, |pair| pair.1[index].label());
    }
    section.tables.push(columns.number("speedup", "speed-up", |pair| speedup(&pair.1)).finish("threads")?);
    Ok(section)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_runs_count_also_where_two_threads_lose() {
        let run = |seconds: f64| {
            let status = if seconds < 60.0 { "optimal" } else { "feasible" };
            Run { status: status.into(), seconds, ..Run::default() }
        };
        let pairs = [[4.0, 0.1], [8.0, 1.0], [30.0, 60.0], [60.0, 60.0]].map(|pair| (String::new(), pair.map(run)));
        let text = about_long_runs(&pairs).unwrap();
        assert!(text.contains("2.00 times as fast (geometric mean of 2), and the least ratio is 0.50"), "{text}");
        assert!(text.ends_with("both runs did: 1."), "{text}");
    }
}
