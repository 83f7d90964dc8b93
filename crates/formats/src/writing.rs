//! Writing without ever leaving half a file, or half a set of files.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::destination::{Destination, append_to_stream, folder_of};
use crate::drafts;

/// Replaces `path` in one step, creating its folder if needed. An error names the path.
///
/// A file keeps its permissions, and a symbolic link stays a link. A device, a pipe or an open descriptor, such as
/// `/dev/stdout`, is appended to.
pub fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    write_together(&[(path, contents)])
}

/// As [`write_atomically`], for contents too large to hold in memory: they go to a draft, which [`finish`](Self::finish) puts in place.
pub struct StreamedFile {
    path: PathBuf,
    destination: Destination,
    draft: BufWriter<NamedTempFile>,
}

impl StreamedFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let destination = Destination::of(path).map_err(naming(path))?;
        let draft = match &destination {
            Destination::File(target) => empty_draft(target),
            Destination::Stream(_) => drafts::create_private(),
        };
        Ok(Self { path: path.to_owned(), destination, draft: BufWriter::new(draft.map_err(naming(path))?) })
    }

    pub fn finish(self) -> io::Result<()> {
        let put_in_place = || {
            let draft = self.draft.into_inner()?;
            match self.destination {
                Destination::File(target) => {
                    draft.as_file().sync_all()?;
                    draft.persist(target)?;
                    Ok(())
                }
                Destination::Stream(stream) => append_to_stream(&stream, &fs::read(draft.path())?),
            }
        };
        put_in_place().map_err(naming(&self.path))
    }
}

impl Write for StreamedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.draft.write(bytes).map_err(naming(&self.path))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.draft.flush().map_err(naming(&self.path))
    }
}

/// Writes each file as [`write_atomically`] does, and replaces none unless all can be written.
pub fn write_together(files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> io::Result<()> {
    let mut replacements = Vec::new();
    let mut streams = Vec::new();
    for (path, contents) in files {
        let (path, contents) = (path.as_ref(), contents.as_ref());
        match Destination::of(path).map_err(naming(path))? {
            Destination::File(target) => {
                let draft = draft(&target, contents).map_err(naming(path))?;
                replacements.push(Replacement { path, target, draft });
            }
            Destination::Stream(stream) => streams.push((path, stream, contents)),
        }
    }
    // A stream cannot be tried in advance, so it comes after all that can, and before any file is replaced.
    for (path, stream, contents) in streams {
        append_to_stream(&stream, contents).map_err(naming(path))?;
    }
    replace_all(replacements)
}

fn naming(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}

struct Replacement<'a> {
    /// As the caller wrote it.
    path: &'a Path,
    target: PathBuf,
    draft: TempPath,
}

/// A file beside `target`, which is deleted unless it is renamed.
fn empty_draft(target: &Path) -> io::Result<NamedTempFile> {
    let folder = folder_of(target);
    fs::create_dir_all(folder)?;
    let draft = drafts::create_in(folder)?;
    if let Ok(existing) = fs::metadata(target) {
        copy_access(&existing, draft.as_file())?;
    }
    Ok(draft)
}

fn draft(target: &Path, contents: &[u8]) -> io::Result<TempPath> {
    let mut draft = empty_draft(target)?;
    draft.write_all(contents)?;
    draft.as_file().sync_all()?;
    Ok(draft.into_temp_path())
}

fn copy_access(existing: &Metadata, draft: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only a member may give a file to a group, and only root to another owner. Others may still write it.
        let _ = fchown(draft, None, Some(existing.gid()));
        let _ = fchown(draft, Some(existing.uid()), None);
    }
    // A file system without permissions shows the same for every file, and may refuse to set them.
    if draft.metadata()?.permissions() != existing.permissions() {
        draft.set_permissions(existing.permissions())?;
    }
    Ok(())
}

/// A rename can still fail, as it does on Windows for a file that Excel has open. The earlier ones are then undone.
fn replace_all(replacements: Vec<Replacement>) -> io::Result<()> {
    let (count, whole_set) = (replacements.len(), drafts::hold());
    let mut replaced = Vec::new();
    for (index, Replacement { path, target, draft }) in replacements.into_iter().enumerate() {
        let may_be_undone = index + 1 < count;
        let earlier = may_be_undone.then(|| fs::read(&target));
        if let Err(failure) = draft.persist(&target) {
            drop(whole_set);
            return Err(naming(path)(undo(replaced, failure.error)));
        }
        replaced.extend(earlier.map(|earlier| (target, earlier)));
    }
    Ok(())
}

/// Puts back what each file held, and adds those for which that fails to `cause`.
fn undo(replaced: Vec<(PathBuf, io::Result<Vec<u8>>)>, mut cause: io::Error) -> io::Error {
    for (target, earlier) in replaced.into_iter().rev() {
        let undone = match earlier {
            Ok(contents) => draft(&target, &contents).and_then(|draft| Ok(draft.persist(&target)?)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => fs::remove_file(&target),
            Err(error) => Err(error),
        };
        if undone.is_err() {
            cause = io::Error::new(cause.kind(), format!("{cause}; {} is already replaced", target.display()));
        }
    }
    cause
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_rename_undoes_the_earlier_ones() {
        let folder = tempfile::tempdir().unwrap();
        let paths = ["old", "new", "blocked"].map(|name| folder.path().join(name));
        let [old, new, blocked] = &paths;
        fs::write(old, "before").unwrap();
        let replacements =
            paths.iter().map(|path| Replacement { path, target: path.clone(), draft: draft(path, b"after").unwrap() });
        let replacements = replacements.collect();
        fs::create_dir(blocked).unwrap();

        assert!(replace_all(replacements).unwrap_err().to_string().contains("blocked"));
        assert_eq!(fs::read_to_string(old).unwrap(), "before");
        assert!(!new.exists());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2, "no draft is left");
    }
}
