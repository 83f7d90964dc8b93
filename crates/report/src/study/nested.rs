//! Table 1: optima with 3, 5 and 9 nested options, and with continuous capacity.

use super::{Columns, ReportError, Run, Section, published};

const CASES: [(&str, &str); 4] = [
    ("three_options", "3 options"),
    ("five_options", "5 options"),
    ("nine_options", "9 options"),
    ("continuous", "continuous"),
];

/// Each data set has one run per case, in the order above.
pub fn section(data_sets: &[[Option<Run>; 4]]) -> Result<Section, ReportError> {
    let printed = published::table1()?;
    let rows: Vec<_> = data_sets.iter().enumerate().collect();
    let by_data_set = || Columns::over(&rows).count("data_set", "set", |row| row.0 + 1);
    let mut columns = by_data_set();
    let mut side_by_side = by_data_set();
    for (case, (name, heading)) in CASES.into_iter().enumerate() {
        columns = columns.number(name, "", |row| row.1[case].as_ref()?.optimum());
        side_by_side = side_by_side.number(name, heading, |row| row.1[case].as_ref()?.optimum()).number(
            &format!("published_{name}"),
            "publ.",
            |row| published::number(&printed, name, row.0),
        );
    }
    for (name, _) in CASES {
        columns = columns.number(&format!("published_{name}"), "", |row| published::number(&printed, name, row.0));
    }
    let mut section = Section::new("Table 1: more options come closer to continuous capacity");
    section
        .text
        .push("Proved optima of two generated data sets. A cell is empty if its run ended without a proof.".into());
    section.tables.push(columns.finish("table1")?.shown_as(side_by_side)?);
    Ok(section)
}
