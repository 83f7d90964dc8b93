//! The XML parts of an Excel archive, and which of them holds which sheet.

use std::collections::{HashMap, HashSet};
use std::io::{BufReader, Cursor};

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::fault::{Fault, MAX_SHEETS, damaged};

/// calamine copies a part's name for each sheet.
const MAX_PART_NAME_BYTES: usize = 1000;

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Parts are found whatever their letter case and their kind of slash.
fn plain(name: &str) -> String {
    name.to_lowercase().replace('\\', "/").trim_start_matches('/').into()
}

/// By its name without a namespace. Of several, the last counts.
pub(super) fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let stated = attributes.with_checks(false).flatten().filter(|it| it.key.local_name().as_ref() == name).last()?;
    Some(stated.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

pub(super) struct Package<'a> {
    pub archive: Archive<'a>,
    parts: HashMap<String, usize>,
}

impl<'a> Package<'a> {
    pub fn new(mut archive: Archive<'a>) -> Result<Self, Fault> {
        let mut parts = HashMap::new();
        for index in 0..archive.len() {
            let part = archive.by_index_raw(index).map_err(damaged)?;
            let name = plain(&String::from_utf8_lossy(part.name_raw()));
            // calamine might then read another part than the one that was vetted.
            if parts.insert(name, index).is_some() {
                return Err(damaged("two of its parts have one name"));
            }
        }
        Ok(Self { archive, parts })
    }

    pub fn index_of(&self, part: &str) -> Option<usize> {
        self.parts.get(&plain(part)).copied()
    }

    /// Shows each element of a part to `visit`. A part that is not there has none.
    pub fn elements(
        &mut self,
        part: &str,
        mut visit: impl FnMut(&BytesStart) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let Some(index) = self.index_of(part) else { return Ok(()) };
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(self.archive.by_index(index).map_err(damaged)?));
        reader.config_mut().check_end_names = false;
        let mut buffer = Vec::new();
        loop {
            match reader.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Start(element) | Event::Empty(element) => visit(&element)?,
                Event::Eof => return Ok(()),
                _ => {}
            }
            buffer.clear();
        }
    }

    /// The workbook's own part, as its folder with a closing slash, and its name.
    pub fn main_part(&mut self) -> Result<(String, String), Fault> {
        let mut targets = Vec::new();
        self.elements("_rels/.rels", |element| {
            if attribute(element, "Type").is_some_and(|kind| kind.ends_with("/relationships/officeDocument")) {
                targets.extend(attribute(element, "Target"));
            }
            if targets.len() > 1 { Err(damaged("it holds two workbooks")) } else { Ok(()) }
        })?;
        let path = targets.pop().unwrap_or_else(|| "xl/".into());
        let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
        Ok((folder.into(), if name.is_empty() { "workbook.xml" } else { name }.into()))
    }

    /// The part of each sheet, from the ids by which the workbook refers to them. No part may be read twice.
    pub fn sheet_parts(&mut self, folder: &str, workbook: &str, ids: &[String]) -> Result<Vec<String>, Fault> {
        if ids.len() > MAX_SHEETS {
            return Err(Fault::TooManySheets);
        }
        let (wanted, mut targets): (HashSet<_>, _) = (ids.iter().collect(), HashMap::new());
        self.elements(&format!("{folder}_rels/{workbook}.rels"), |element| {
            let (Some(id), Some(target)) = (attribute(element, "Id"), attribute(element, "Target")) else {
                return Ok(());
            };
            if wanted.contains(&id) && (target.len() > MAX_PART_NAME_BYTES || targets.insert(id, target).is_some()) {
                return Err(damaged("a sheet's part is named twice, or at too great a length"));
            }
            Ok(())
        })?;
        let mut taken = HashSet::new();
        let part_of = |id: &String| {
            // A sheet of macros has no id.
            let Some(target) = targets.get(id) else { return Ok(String::new()) };
            let part = if target.starts_with('/') { plain(target) } else { plain(&format!("{folder}{target}")) };
            if taken.insert(part.clone()) { Ok(part) } else { Err(damaged("two sheets share one part")) }
        };
        ids.iter().map(part_of).collect()
    }
}
