//! An input file, read but not yet validated.

use std::path::{Path, PathBuf};

use conloc_model::{Instance, Layout};

use crate::{InputError, files, json};

/// A layout that remembers where it came from, so that validation errors name the place.
#[derive(Debug, Clone)]
pub struct Source {
    pub layout: Layout,
    path: PathBuf,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let text = json::text(path, &files::read_bytes(path)?)?;
        Ok(Self { layout: json::parse_instance(path, &text)?, path: path.to_owned() })
    }

    pub fn validate(self) -> Result<Instance, InputError> {
        Instance::new(self.layout).map_err(|error| InputError::new(&self.path, error.item.to_string(), error.cause))
    }
}
