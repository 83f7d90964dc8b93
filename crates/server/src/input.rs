//! The files of a plant, and what the page shows of reading them.

use std::path::{Path, PathBuf};

use conloc_formats::{InputError, InputFile, Loaded, Location, ReadOptions, preview, without_folders};
use serde_json::{Value, json};

/// Where a plant comes from. The answers to the reader's questions collect in its options.
#[derive(Clone)]
pub struct Input {
    origin: Origin,
    pub(crate) options: ReadOptions,
}

#[derive(Clone)]
enum Origin {
    /// As on the command line, where flags may name all the files.
    Disk(Option<PathBuf>),
    /// Nothing on disk is read for these.
    Memory { name: String, files: Vec<InputFile> },
}

fn file_name(path: &str) -> String {
    Path::new(path).file_name().map_or_else(|| path.into(), |name| name.to_string_lossy().into_owned())
}

fn location(at: &Location) -> Value {
    let area = at.area;
    json!({ "file": file_name(&at.file), "sheet": at.sheet, "top": area.top, "left": area.left, "bottom": area.bottom, "right": area.right })
}

impl Input {
    pub fn on_disk(path: Option<PathBuf>, options: ReadOptions) -> Self {
        Self { origin: Origin::Disk(path), options }
    }

    pub(crate) fn in_memory(name: &str, files: Vec<InputFile>) -> Self {
        Self { origin: Origin::Memory { name: name.into(), files }, options: ReadOptions::default() }
    }

    fn source(&self) -> conloc_formats::Input<'_> {
        match &self.origin {
            Origin::Disk(path) => conloc_formats::Input::at(path.as_deref()),
            Origin::Memory { files, .. } => conloc_formats::Input::Files(files),
        }
    }

    pub(crate) fn load(&self) -> Result<Loaded, InputError> {
        let mut loaded = self.source().load(&self.options)?;
        if let Origin::Memory { name, files } = &self.origin
            && files.len() > 1
        {
            loaded.instance.rename(name);
        }
        Ok(loaded)
    }

    fn paths(&self) -> Vec<&Path> {
        self.source().paths(&self.options)
    }

    pub(crate) fn plain_note(&self, note: &str) -> String {
        without_folders(note, &self.paths())
    }

    fn files(&self) -> Vec<InputFile> {
        match &self.origin {
            Origin::Disk(_) => self.paths().into_iter().flat_map(InputFile::all_at).collect(),
            Origin::Memory { files, .. } => files.clone(),
        }
    }

    /// The sheets, with what was taken from them or what is in question.
    pub(crate) fn describe(&self, source: Option<&Loaded>, fault: Option<&InputError>) -> Value {
        let tables = source.into_iter().flat_map(|source| &source.readings);
        let choices = fault.into_iter().flat_map(|fault| &fault.choices);
        let locations = tables
            .clone()
            .map(|table| &table.location)
            .chain(choices.clone().filter_map(|choice| choice.location.as_ref()));
        let sheets = preview(&self.files(), &self.options, &locations.cloned().collect::<Vec<_>>());
        let tables = tables.map(|table| {
            let columns = table.columns.iter().map(|column| json!({ "field": column.field, "column": column.column }));
            json!({ "table": table.table.name(), "location": location(&table.location), "columns": Vec::from_iter(columns) })
        });
        let choices = choices
            .map(|choice| json!({ "meaning": choice.meaning, "location": choice.location.as_ref().map(location) }));
        let sheets = sheets.iter().map(|sheet| {
            let rows = sheet.rows.iter().map(|(number, cells)| json!({ "number": number, "cells": cells }));
            json!({ "file": file_name(&sheet.file), "sheet": sheet.sheet, "columns": sheet.columns, "rows": Vec::from_iter(rows) })
        });
        json!({
            "fault": fault.map(|fault| self.plain_note(&fault.bare().to_string())),
            "choices": Vec::from_iter(choices),
            "tables": Vec::from_iter(tables),
            "sheets": Vec::from_iter(sheets),
            "notes": Vec::from_iter(source.into_iter().flat_map(|source| &source.notes).take(100).map(|note| self.plain_note(note))),
            "flags": self.options.settings.to_string(),
        })
    }
}
