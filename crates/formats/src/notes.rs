//! Notes as they are shown.

use std::path::Path;

/// A note with only the names of these files and of the files in these folders, for a page that may be passed on.
pub fn without_folders(note: &str, paths: &[&Path]) -> String {
    let folders = paths
        .iter()
        .flat_map(|path| [Some(*path), path.parent()])
        .flatten()
        .filter(|folder| !folder.as_os_str().is_empty());
    let mut prefixes: Vec<_> = folders.map(|folder| folder.join("").display().to_string()).collect();
    prefixes.sort_by_key(|prefix| std::cmp::Reverse(prefix.len()));
    // A note about a whole folder starts with its path and a colon.
    let own_name = |path: &&Path| {
        let name = std::path::absolute(path).ok()?.file_name()?.to_string_lossy().into_owned();
        Some(name + ":" + note.strip_prefix(&format!("{}:", path.display()))?)
    };
    let rest = || prefixes.iter().find_map(|prefix| note.strip_prefix(prefix)).unwrap_or(note).into();
    paths.iter().find_map(own_name).unwrap_or_else(rest)
}
