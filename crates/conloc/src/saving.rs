//! Puts the files of a plan or of a cost curve into a folder.

use std::io;
use std::path::{Path, PathBuf};

use conloc_formats::{CsvStyle, Warning, is_saved_plan, sweep_to_csv, sweep_to_json_with_warnings, write_together};
use conloc_model::Sweep;
use conloc_report::plan::sweep_chart;

pub(crate) const PLAN_WORKBOOK: &str = "plan.xlsx";

/// Writes all or none, and returns their paths. A workbook of the user's own is left alone.
pub fn save_plan_files(folder: &Path, files: &[(&str, impl AsRef<[u8]>)]) -> io::Result<Vec<PathBuf>> {
    let workbook = folder.join(PLAN_WORKBOOK);
    let is_taken = workbook.is_file() && !is_saved_plan(&workbook);
    let placed = files.iter().map(|(name, contents)| (folder.join(name), contents));
    let files: Vec<_> = placed.filter(|(path, _)| !(is_taken && *path == workbook)).collect();
    write_together(&files)?;
    Ok(files.into_iter().map(|(path, _)| path).collect())
}

/// Writes `sweep.csv`, `sweep.json` and `sweep.svg`, all or none.
pub fn save_sweep(sweep: &Sweep, warnings: &[Warning], folder: &Path, style: CsvStyle) -> io::Result<()> {
    let files = [
        ("sweep.csv", sweep_to_csv(sweep, style)),
        ("sweep.json", sweep_to_json_with_warnings(sweep, warnings).into()),
        ("sweep.svg", sweep_chart(sweep, false).map_err(io::Error::other)?.into()),
    ];
    write_together(&files.map(|(name, contents)| (folder.join(name), contents)))
}
