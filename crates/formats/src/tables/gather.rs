//! Which file or sheet holds which table.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::list::Schema;
use super::sheet::{Notes, Sheet};
use super::vocabulary::{self as words, Table};
use super::{delimited, encoding, workbook};
use crate::{InputError, ReadOptions, files};

const CSV_ENDINGS: [&str; 4] = ["csv", "tsv", "txt", "tab"];
const WORKBOOK_ENDINGS: [&str; 3] = ["xlsx", "xlsm", "ods"];

/// Headers that identify a table whose title does not. The first that fits decides.
const SIGNATURES: [(Table, &[words::Column]); 8] = [
    (Table::Flows, &[words::FROM, words::TO, words::AMOUNT]),
    (Table::Aisles, &[words::FROM, words::TO, words::LENGTH]),
    (Table::Distances, &[words::DEPARTMENT, words::SITE, words::DISTANCE]),
    (Table::Sites, &[words::SITE, words::X, words::Y]),
    (Table::Sites, &[words::SITE_NAME, words::X, words::Y, words::CAPACITY]),
    (Table::Departments, &[words::DEPARTMENT_NAME, words::X, words::Y]),
    (Table::Options, &[words::CAPACITY, words::COST]),
    (Table::Scenarios, &[words::SCENARIO_NAME, words::PROBABILITY]),
];

pub(super) type Sheets = BTreeMap<Table, Sheet>;

fn sheets_in(path: &Path, bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Vec<Sheet>, InputError> {
    if workbook::is_workbook(bytes) {
        let mut sheets = workbook::parse(path, bytes)?;
        sheets.retain(|sheet| !sheet.rows.is_empty());
        return Ok(sheets);
    }
    let text = encoding::decode(path, bytes, options.encoding.as_deref(), notes)?;
    Ok(vec![delimited::parse(path, &text, options.delimiter)?])
}

/// Where a title has words of several tables, as in "distances to doors", the first of these is its subject.
const SUBJECTS: [Table; 9] = [
    Table::Flows,
    Table::Distances,
    Table::Aisles,
    Table::Today,
    Table::Options,
    Table::Scenarios,
    Table::Regions,
    Table::Sites,
    Table::Departments,
];

/// The table that a title names, and how closely.
fn by_title(title: &str) -> Option<(Table, u8)> {
    SUBJECTS.into_iter().rev().map(|table| (table, table.fit(title))).filter(|fit| fit.1 > 0).max_by_key(|fit| fit.1)
}

fn role(sheet: &Sheet) -> Option<(Table, u8)> {
    let title = sheet.title();
    match by_title(&title) {
        None => by_content(sheet),
        // A title that only mentions tables leaves the choice among them to the header.
        Some((subject, 1)) if subject != Table::Today => {
            let mentioned = by_content(sheet).map(|(table, _)| table).filter(|table| table.fit(&title) > 0);
            Some((mentioned.unwrap_or(subject), 1))
        }
        named => named,
    }
}

fn by_content(sheet: &Sheet) -> Option<(Table, u8)> {
    let fits = |columns: &'static [words::Column]| Schema { columns, required: columns.len() }.fits(sheet);
    SIGNATURES.into_iter().find(|signature| fits(signature.1)).map(|signature| (signature.0, 0))
}

/// The sheets of the table files in a folder. Its subfolders and our own output are left alone.
pub(super) fn sheets_in_folder(
    folder: &Path,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Sheet>, InputError> {
    let unreadable = |error: std::io::Error| InputError::new(folder, "", format!("cannot be read: {error}"));
    let entries = std::fs::read_dir(folder).map_err(unreadable)?.map(|entry| entry.map(|entry| entry.path()));
    let mut paths: Vec<PathBuf> = entries.collect::<Result<_, _>>().map_err(unreadable)?;
    paths.sort();
    let mut sheets = Vec::new();
    for path in paths.iter().filter(|path| path.is_file()) {
        let [stem, ending] =
            [path.file_stem(), path.extension()].map(|part| part.unwrap_or_default().to_string_lossy().to_lowercase());
        let is_table = CSV_ENDINGS.contains(&&*ending) || WORKBOOK_ENDINGS.contains(&&*ending);
        if !is_table || stem.starts_with(['.', '~']) || ["plan-sites", "plan-routes"].contains(&&*stem) {
            continue;
        }
        match files::read_bytes(path).and_then(|bytes| sheets_in(path, &bytes, options, notes)) {
            Ok(mut found) => {
                if let ([only], Some(_)) = (&mut found[..], by_title(&stem)) {
                    only.name = only.name.take().filter(|name| by_title(name).is_some());
                }
                sheets.append(&mut found);
            }
            Err(error) if ending == "txt" && by_title(&stem).is_none() => notes.push(format!("{error}; skipped")),
            Err(error) => return Err(error),
        }
    }
    Ok(sheets)
}

/// Gives each sheet its role. Tables in `given` come from elsewhere.
pub(super) fn assign(sheets: Vec<Sheet>, mut given: Sheets, notes: &mut Notes) -> Result<Sheets, InputError> {
    let mut claims: Vec<_> = sheets.into_iter().map(|sheet| (role(&sheet), sheet)).collect();
    claims.sort_by_key(|(claim, _)| std::cmp::Reverse(claim.map(|claim| claim.1)));
    let mut closeness = BTreeMap::new();
    for (claim, sheet) in claims {
        let note = match claim {
            None if sheet.rows.is_empty() => continue,
            None => "skipped: neither its name nor its header is that of a table".into(),
            Some((table, fit)) => match given.get(&table) {
                Some(rival) if closeness.get(&table) == Some(&fit) => {
                    let name = table.name();
                    return Err(sheet.error(format!(
                        "this and {:?} could both be the {name}; rename one, or give --{name}",
                        rival.title()
                    )));
                }
                Some(rival) => format!("skipped: the {} are read from {:?}", table.name(), rival.title()),
                None => {
                    notes.extend(
                        (fit < 2).then(|| sheet.error(format!("read as the {} table", table.name())).to_string()),
                    );
                    closeness.insert(table, fit);
                    given.insert(table, sheet);
                    continue;
                }
            },
        };
        notes.push(sheet.error(note).to_string());
    }
    Ok(given)
}

/// The sheet of a file that the user named for one table.
pub(super) fn pick(
    table: Table,
    path: &Path,
    bytes: &[u8],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Sheet, InputError> {
    let mut sheets = sheets_in(path, bytes, options, notes)?;

    let found =
        if sheets.len() == 1 { sheets.pop() } else { assign(sheets, Sheets::new(), &mut Notes::new())?.remove(&table) };
    found.ok_or_else(|| InputError::new(path, "", format!("no sheet is named {:?}", table.name())))
}
