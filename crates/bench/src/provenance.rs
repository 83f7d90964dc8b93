//! Where and how a run was made.

use std::process::Command;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Provenance {
    pub machine: String,
    pub commit: String,
    pub profile: String,
    pub command: String,
}

impl Provenance {
    pub fn current() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let dev = cfg!(debug_assertions);
        let cargo = if dev { "cargo run -p bench --" } else { "cargo run --release -p bench --" };
        Self {
            machine: format!("{}, {cores} cores, {}", processor(), std::env::consts::OS),
            commit: commit().unwrap_or_else(|| "unknown".into()),
            profile: if dev { "dev, solvers optimised" } else { "release" }.into(),
            command: std::env::args()
                .skip(1)
                .fold(cargo.into(), |command, word| format!("{command} {}", without_path(&word))),
        }
    }
}

/// Results are published, and a folder on this machine means nothing to their readers.
fn without_path(word: &str) -> String {
    let (flag, value) = word.split_once('=').map_or((String::new(), word), |(flag, value)| (format!("{flag}="), value));
    if value.starts_with('.') || value.contains(['/', '\\']) && !value.starts_with(|c: char| c.is_ascii_digit()) {
        format!("{flag}DIR")
    } else {
        word.into()
    }
}

fn processor() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let name = info.lines().find(|line| line.starts_with("model name")).and_then(|line| line.split_once(':'));
    name.map_or(std::env::consts::ARCH, |(_, name)| name.trim()).into()
}

fn commit() -> Option<String> {
    let git = |arguments: &[&str]| {
        let output = Command::new("git").arg("-C").arg(env!("CARGO_MANIFEST_DIR")).args(arguments).output().ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    };
    let changed = !git(&["status", "--porcelain", "--", ":/crates", ":/Cargo.toml", ":/Cargo.lock"])?.is_empty();
    Some(git(&["rev-parse", "--short", "HEAD"])? + if changed { " with local changes" } else { "" })
}
