//! `conloc init`.

use std::io::ErrorKind;
use std::path::PathBuf;

use crate::formats::write_template;

use super::ending::{Exit, Failure, print};

const GUIDE: &str = "\
Replace the sample rows with your own:
  departments  where each department is (x, y), in any one unit of length; its zone is its building or floor
  sites        where a connection could be built; status is open, closed or empty; the rest may stay empty
  options      the sizes on offer, each with its capacity and its whole cost
  flows        how much moves between departments; a from-to chart will do too
  settings     alpha, what moving one unit of flow over one unit of length costs in the connections' lifetime; and any rules
";

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder for CSV files, or the name of an .xlsx workbook
    #[arg(default_value = "plant")]
    path: PathBuf,
}

pub fn run(Arguments { path }: &Arguments) -> Result<Exit, Failure> {
    let written = write_template(path).map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists | ErrorKind::InvalidInput => Failure::bad_input(error),
        _ => error.into(),
    })?;
    let files: Vec<_> = written.iter().map(|file| file.display().to_string()).collect();
    print(&format!("Wrote {}\n{GUIDE}Then run: conloc solve {path:?} --out plan\n", files.join(", ")))?;
    Ok(Exit::Success)
}
