//! What a path to be written stands for: a file to replace, or a stream to add to.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub(crate) enum Destination {
    /// The file at the end of any links. It need not exist.
    File(PathBuf),
    /// A device, a pipe, or whatever an open descriptor leads to.
    Stream(PathBuf),
}

impl Destination {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        if path.is_dir() {
            return Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder"));
        }
        // Links are followed one at a time. All at once, /dev/stdout would look like the log it is redirected to.
        let mut path = path.to_owned();
        for _ in 0..=MAX_LINKS {
            if is_descriptor(&path) {
                if path.symlink_metadata()?.permissions().readonly() {
                    return Err(io::Error::new(ErrorKind::PermissionDenied, "it is open for reading only"));
                }
                return Ok(Self::Stream(path));
            }
            match path.symlink_metadata() {
                Ok(found) if found.is_symlink() => path = folder_of(&path).join(fs::read_link(&path)?),
                Ok(found) if !found.is_file() => return Ok(Self::Stream(path)),
                _ => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its symbolic links lead in a circle"))
    }
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Linux lists open descriptors in /proc/PID/fd, to which its /dev/fd leads; other systems in /dev/fd itself.
fn is_descriptor(path: &Path) -> bool {
    fs::canonicalize(folder_of(path))
        .is_ok_and(|folder| folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd")))
}

pub(crate) fn append_to_stream(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Opened anew, a standard stream would get a position of its own, and what is printed next would overwrite this.
    let mut stream = match standard_stream(&fs::metadata(path)?) {
        Some(stream) => stream,
        None => File::options().append(true).open(path)?,
    };
    stream.write_all(contents)
}

/// Standard output or standard error, if it leads to `target`.
#[cfg(unix)]
fn standard_stream(target: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let is_target = |found: Metadata| found.dev() == target.dev() && found.ino() == target.ino();
    [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()]
        .into_iter()
        .flatten()
        .map(File::from)
        .find(|stream| stream.metadata().is_ok_and(is_target))
}

#[cfg(not(unix))]
fn standard_stream(_: &Metadata) -> Option<File> {
    None
}
