//! Where a plant comes from.

use std::path::Path;

use conloc_formats::{InputError, ReadOptions, Source};
use conloc_model::Layout;

#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Input<'a> {
    Path(&'a Path),
    /// Only those that the options name.
    Tables,
    Layout(&'a Layout),
}

impl<'a> Input<'a> {
    pub fn at(path: Option<&'a Path>) -> Self {
        path.map_or(Self::Tables, Self::Path)
    }

    pub fn read(self, options: &ReadOptions) -> Result<Source, InputError> {
        match self {
            Self::Path(path) => Source::read(path, options),
            Self::Tables => Source::read_tables(options),
            Self::Layout(layout) => Source::of_layout(layout.clone(), &options.settings),
        }
    }

    /// A pipe gives its contents only once.
    pub(crate) fn can_be_read_again(self, options: &ReadOptions) -> bool {
        let own = if let Self::Path(path) = self { Some(path) } else { None };
        let is_stream = |path: &Path| path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
        !own.into_iter().chain(options.tables.values().map(|path| &**path)).any(is_stream)
    }
}
