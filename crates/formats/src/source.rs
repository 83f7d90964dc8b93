//! An input file, read but not yet validated.

use std::path::{Path, PathBuf};

use conloc_model::{Capacity, Instance, Layout};

use crate::{InputError, benchmark, files, json};

/// What a file may leave open.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Fills in the word `capacity` in an OR-Library file.
    pub site_capacity: Option<f64>,
}

/// A layout that remembers where it came from, so that validation errors name the place.
#[derive(Debug, Clone)]
pub struct Source {
    pub layout: Layout,
    path: PathBuf,
    needs_capacity: Option<&'static str>,
}

impl Source {
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        let text = json::text(path, &files::read_bytes(path)?)?;
        if let Some(parsed) = benchmark::parse(path, &text, options.site_capacity) {
            return parsed.map(|file| Self {
                layout: file.layout,
                path: path.to_owned(),
                needs_capacity: file.needs_capacity,
            });
        }
        Ok(Self { layout: json::parse_instance(path, &text)?, path: path.to_owned(), needs_capacity: None })
    }

    pub fn validate(self) -> Result<Instance, InputError> {
        if let Some(cause) = self.needs_capacity.filter(|_| self.layout.capacity == Capacity::Discrete) {
            return Err(InputError::new(&self.path, "", cause));
        }
        Instance::new(self.layout).map_err(|error| InputError::new(&self.path, error.item.to_string(), error.cause))
    }
}
