use std::path::Path;
use std::process::Command;

pub const HEURISTIC: &str = "--size small --solvers paper";

/// Returns standard error.
#[track_caller]
pub fn bench(folder: &Path, line: &str, succeeds: bool) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_bench")).args(line.split(' ')).current_dir(folder).output().unwrap();
    let messages = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.success(), succeeds, "{line}: {messages}");
    messages
}

pub fn column(folder: &Path, table: &str, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_path(folder.join("results").join(table)).unwrap();
    let index = reader.headers().unwrap().iter().position(|header| header == name).expect(name);
    reader.records().map(|row| row.unwrap()[index].to_owned()).collect()
}
