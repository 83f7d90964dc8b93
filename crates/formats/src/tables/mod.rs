//! A plant from tables: CSV files, a folder of them, or a workbook. `docs/tables.md` lists the forms.

mod aisles;
mod delimited;
mod distances;
pub(crate) mod encoding;
mod flows;
mod gather;
mod list;
mod matrix;
mod names;
mod numbers;
mod places;
mod record;
mod sheet;
mod today;
mod vocabulary;
mod workbook;

use std::collections::HashMap;
use std::path::Path;

use conloc_model::{Item, Layout};
use gather::Sheets;
use list::{List, Schema};
use names::Names;
pub use numbers::DecimalMark;
use numbers::{Evidence, Notation};
pub use sheet::MAX_CELLS;
use sheet::{Notes, Sheet};
pub use today::SiteList;
pub use vocabulary::Table;
pub use workbook::MAX_UNPACKED_BYTES;
pub(crate) use workbook::is_workbook;

use crate::{CsvStyle, InputError, ReadOptions, Source};

/// Where tables lie, besides those that the options name.
pub(crate) enum Container<'a> {
    None,
    Folder(&'a Path),
    Workbook(&'a Path, &'a [u8]),
}

/// The state of turning sheets into a layout.
struct Reader<'a> {
    /// What a message about the input as a whole names.
    input: &'a Path,
    sheets: &'a Sheets,
    options: &'a ReadOptions,
    notes: Notes,
    layout: Layout,
    departments: Names,
    sites: Names,
    places: HashMap<Item, InputError>,
}

impl<'a> Reader<'a> {
    fn notation(&self, sheet: &Sheet) -> Notation {
        let alike =
            self.sheets.values().filter(|other| other.delimiter == sheet.delimiter && !std::ptr::eq(*other, sheet));
        Notation { neighbours: Evidence::under_numeric_headings(alike), ..notation_alone(sheet, self.options) }
    }

    fn list(&mut self, table: Table, schema: Schema) -> Result<Option<List<'a>>, InputError> {
        let Some(sheet) = self.sheets.get(&table) else { return Ok(None) };
        List::open(sheet, schema, self.notation(sheet), &mut self.notes).map(Some)
    }

    fn missing(&self, table: Table, otherwise: &str) -> InputError {
        let name = table.name();
        InputError::new(
            self.input,
            "",
            format!("no {name} table: name a file or sheet {name:?}, or give --{name} FILE{otherwise}"),
        )
    }
}

fn notation_alone(sheet: &Sheet, options: &ReadOptions) -> Notation {
    Notation { stated: options.decimal, comma_delimited: sheet.delimiter == Some(b','), ..Notation::default() }
}

pub(crate) fn read(container: Container, options: &ReadOptions) -> Result<Source, InputError> {
    let (mut notes, mut given) = (Notes::new(), Sheets::new());
    for (&table, path) in &options.tables {
        given.insert(table, gather::pick(table, path, &crate::files::read_bytes(path)?, options, &mut notes)?);
    }
    let (input, found) = match container {
        Container::None => {
            (options.tables.get(&Table::Flows).map_or(Path::new("the command line"), |path| path), Vec::new())
        }
        Container::Folder(path) => (path, gather::sheets_in_folder(path, options, &mut notes)?),
        Container::Workbook(path, bytes) => (path, workbook::parse(path, bytes)?),
    };
    let mut sheets = gather::assign(found, given, &mut notes)?;
    let title = std::path::absolute(input).ok().and_then(|path| Some(path.file_stem()?.to_string_lossy().into_owned()));
    let mut reader = Reader {
        input,
        sheets: &sheets,
        options,
        notes,
        layout: Layout::new(title.filter(|_| !matches!(container, Container::None)).unwrap_or_else(|| "plant".into())),
        departments: Names::new("department", []),
        sites: Names::new("site", []),
        places: HashMap::new(),
    };
    if !sheets.contains_key(&Table::Flows) {
        return Err(reader.missing(Table::Flows, ""));
    }
    reader.read_departments()?;
    reader.read_sites()?;
    reader.read_distances()?;
    reader.read_flows()?;
    reader.note_places_off_the_aisles();

    let has_sizes = reader.note_sites_without_sizes();

    let mut source = Source::new(reader.layout, input);
    source.needs_capacity = (!has_sizes).then_some(
"no sizes are given: add an options table, or the columns \"capacity\" and \"cost\" to the sites, or give --capacity continuous");
    (source.notes, source.places) = (reader.notes, reader.places);
    if sheets[&Table::Flows].delimiter == Some(b';')
        && options.decimal.or(Evidence::under_numeric_headings(sheets.values()).mark()) != Some(DecimalMark::Point)
    {
        source.csv_style = CsvStyle::Semicolons;
    }
    match sheets.remove(&Table::Today) {
        Some(sheet) if options.anywhere && sheets.contains_key(&Table::Sites) => {
            source.notes.push(sheet.error("skipped, because --anywhere drops the sites that it names").to_string())
        }
        today => source.today = today.map(|sheet| SiteList::of_sheet(sheet, options)),
    }
    Ok(source)
}
