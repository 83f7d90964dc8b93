//! The table of settings: flags, one to a row.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use conloc_sheets::{Cell, InputError, Notes, Row, Sheet, is_among, key};

use crate::decimal::DecimalMark;
use crate::numbers::{Evidence, Notation};
use crate::settings::{self, Kind, PlantSettings, Setting};
use crate::table::Table;

/// Flags of `solve` that say nothing about the plant.
const ABOUT_THE_RUN: &str = "method gap timelimit threads formulation json out start proof";

#[derive(Default)]
pub(crate) struct SettingsTable {
    pub settings: PlantSettings,
    /// Files for single tables, as the sheet spells them.
    pub files: BTreeMap<Table, PathBuf>,
}

fn is_header(row: &Row) -> bool {
    matches!(&row.cells[..], [name, value, ..] if is_among(&key(&name.1.text()), "name setting settings flag key parameter") && key(&value.1.text()) == "value")
}

fn names_a_setting(row: &Row) -> bool {
    let name = row.cells[0].1.text();
    Setting::named(&name).is_ok() || name.trim_start_matches('-').parse::<Table>().is_ok()
}

/// Whether a block has the header `name, value` or a row that names a setting.
pub(crate) fn is_settings(block: &Sheet) -> bool {
    block
        .header_candidates()
        .iter()
        .any(|row| is_header(row) || row.cells.len() > 1 && Setting::named(&row.cells[0].1.text()).is_ok())
}

/// The value as it would be typed after its flag.
fn typed(setting: &Setting, cell: &Cell, notation: &Notation) -> Result<String, String> {
    let percent = cell.text().strip_suffix('%').and_then(Cell::from_text);
    match (cell, percent) {
        (Cell::Unusable(what), _) => Err(format!("{} is {what}", setting.name)),
        _ if !setting.kind.is_number() || cell.text().eq_ignore_ascii_case(settings::NONE) => Ok(cell.text()),
        // A cell that shows 20% holds 0.2.
        (Cell::Number(number), _) if setting.kind == Kind::Percent && *number > 0.0 && *number <= 1.0 => Err(format!(
            "{} is {number}, which could mean {number}% or {}%; write it as text, with a % sign",
            setting.name,
            100.0 * number
        )),
        (_, Some(number)) => Ok(format!("{}%", notation.quantity(&number, setting.name, false)?)),
        _ => Ok(notation.quantity(cell, setting.name, false)?.to_string()),
    }
}

pub(crate) fn read(
    sheet: &Sheet,
    decimal: Option<DecimalMark>,
    notes: &mut Notes,
) -> Result<SettingsTable, InputError> {
    let header = sheet.header_candidates().iter().position(is_header);
    let first = header.map(|index| index + 1).or(sheet.rows.iter().position(names_a_setting)).unwrap_or(0);
    let (name_column, value_column) = match header.map(|index| &sheet.rows[index].cells) {
        Some(cells) => (cells[0].0, cells[1].0),
        None => sheet.rows.get(first).map_or((0, 1), |row| (row.cells[0].0, row.cells[0].0 + 1)),
    };
    let rows = &sheet.rows[first..];
    let says_decimal =
        |row: &&Row| row.cell(name_column).is_some_and(|name| key(&name.text()) == settings::DECIMAL.name);
    let own_mark = rows
        .iter()
        .find(says_decimal)
        .and_then(|row| DecimalMark::named(&row.cell(value_column)?.text().to_lowercase()));
    let mut notation = Notation::of(sheet, decimal.or(own_mark));
    notation.own = Evidence::gather(rows.iter().filter_map(|row| row.cell(value_column)));

    let (mut table, mut seen) = (SettingsTable::default(), HashSet::new());
    for row in rows {
        let Some(value) = row.cell(value_column) else { continue };
        let at_name = |cause: String| sheet.cell_error(row, name_column, cause);
        let name = row.cell(name_column).map(Cell::text).ok_or_else(|| at_name("the value has no name".into()))?;
        header.map_or(Ok(()), |index| sheet.check_width(&sheet.rows[index], row))?;
        if is_among(&key(&name), ABOUT_THE_RUN) {
            notes.push(
                at_name(format!("{name:?} is skipped: it is about the run, not the plant, so give it as a flag"))
                    .to_string(),
            );
        } else if let Ok(file_of) = name.trim_start_matches('-').parse::<Table>() {
            table.files.insert(file_of, value.text().into());
        } else {
            let setting = Setting::named(&name).map_err(at_name)?;
            if !setting.is_repeatable() && !seen.insert(setting.name) {
                return Err(at_name(format!("{} is set twice", setting.name)));
            }
            let text = typed(setting, value, &notation);
            text.and_then(|text| table.settings.set(setting.name, &text))
                .map_err(|cause| sheet.cell_error(row, value_column, cause))?;
        }
    }
    if !table.settings.is_empty() {
        notes.push(sheet.error(format!("read as {}", table.settings)).to_string());
    }
    Ok(table)
}
