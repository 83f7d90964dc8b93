//! Notes as they are shown.

use std::collections::HashMap;
use std::path::Path;

use conloc_sheets::InputError;

/// Each once. Where one thing is said about many rows of a file, the first stands for all.
pub(crate) fn briefly(notes: impl Iterator<Item = InputError>) -> Vec<InputError> {
    const MAX_ALIKE: usize = 2;
    let (mut groups, mut positions) = (Vec::<Vec<InputError>>::new(), HashMap::new());
    for note in notes {
        let sheet = note.place.split(", row").next().filter(|start| start.starts_with("sheet")).map(String::from);
        let position = *positions.entry((note.file.clone(), sheet, note.cause.clone())).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        if groups[position].last().is_none_or(|last| last.place != note.place) {
            groups[position].push(note);
        }
    }
    let shortened = |group: Vec<InputError>| match &group[..] {
        [first, rest @ ..] if group.len() > MAX_ALIKE => {
            vec![first.because(format!("{} (and {} more like it)", first.cause, rest.len()))]
        }
        _ => group,
    };
    groups.into_iter().flat_map(shortened).collect()
}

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
