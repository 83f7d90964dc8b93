//! The table of settings: flags, one to a row.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use conloc_sheets::{Cell, InputError, Notes, Row, Sheet, is_among, key};

use crate::decimal::DecimalMark;
use crate::numbers::{Evidence, Notation};
use crate::setting_units::StatedUnit;
use crate::settings::{self, Kind, PlantSettings, Setting};
use crate::table::Table;

/// Flags of `solve` that say nothing about the plant.
const ABOUT_THE_RUN: &str = "method gap timelimit threads formulation json out start proof";

#[derive(Default)]
pub(crate) struct SettingsTable {
    pub settings: PlantSettings,
    /// Files for single tables, as the sheet spells them.
    pub files: BTreeMap<Table, PathBuf>,
    pub stated_units: Vec<StatedUnit>,
}

/// Where a row has the headings of the names, of the values, and perhaps of their units.
struct Columns {
    name: usize,
    value: usize,
    unit: Option<usize>,
}

impl Columns {
    fn in_header(row: &Row) -> Option<Self> {
        let headed =
            |words: &str| row.cells.iter().find(|cell| is_among(&key(&cell.1.text()), words)).map(|cell| cell.0);
        let name = ["setting settings flag key parameter option", "name item variable property"]
            .into_iter()
            .find_map(headed)?;
        Some(Self { name, value: headed("value values wert")?, unit: headed("unit units uom einheit") })
    }
}

/// Whether a block has the header `name, value` or a row that names a setting.
pub(crate) fn is_settings(block: &Sheet) -> bool {
    let names_a_setting =
        |row: &Row| row.cells.len() > 1 && row.cells.iter().take(3).any(|cell| Setting::named(&cell.1.text()).is_ok());
    block.header_candidates().iter().any(|row| Columns::in_header(row).is_some() || names_a_setting(row))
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
    if sheet.rows.is_empty() {
        return Ok(SettingsTable::default());
    }
    let mut headers =
        sheet.header_candidates().iter().enumerate().filter_map(|(index, row)| Some((index, Columns::in_header(row)?)));
    let (header, Columns { name: name_column, value: value_column, unit: unit_column }) =
        headers.next().ok_or_else(|| {
            sheet.error("the settings need the headings \"name\" and \"value\" above their columns, in any order")
        })?;
    let rows = &sheet.rows[header + 1..];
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
        sheet.check_width(&sheet.rows[header], row)?;
        if is_among(&key(&name), ABOUT_THE_RUN) {
            notes.note(at_name(format!(
                "{name:?} is skipped: it is about the run, not the plant, so give it as a flag"
            )));
        } else if let Ok(file_of) = name.trim_start_matches('-').parse::<Table>() {
            table.files.insert(file_of, value.text().into());
        } else {
            let setting = Setting::named(&name).map_err(at_name)?;
            if !setting.is_repeatable() && !seen.insert(setting.name) {
                return Err(at_name(format!("{} is set twice", setting.name)));
            }
            let unit = unit_column
                .and_then(|column| Some((column, row.cell(column)?)))
                .filter(|(_, unit)| setting.kind.is_number() && !unit.is_dash());
            let mut text = typed(setting, value, &notation);
            match unit {
                Some((_, unit)) if unit.text() == "%" && matches!(setting.kind, Kind::Share | Kind::Percent) => {
                    // A cell that shows 85% holds 0.85.
                    text = text
                        .map(|text| if text.parse().is_ok_and(|number: f64| number > 1.0) { text + "%" } else { text });
                }
                Some((column, unit)) => table.stated_units.push(StatedUnit {
                    setting: *setting,
                    text: unit.text(),
                    place: sheet.cell_error(row, column, ""),
                }),
                None => {}
            }
            text.and_then(|text| table.settings.set(setting.name, &text))
                .map_err(|cause| sheet.cell_error(row, value_column, cause))?;
        }
    }
    if !table.settings.is_empty() {
        notes.note(sheet.error(format!("read as {}", table.settings)));
    }
    Ok(table)
}
