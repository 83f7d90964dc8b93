//! From files to one block for each table. The settings table is read first, since it may say how to read the rest.

use std::collections::BTreeMap;
use std::path::Path;

use crate::find::{self, Assigned, Inventory, Loader, Sheets};
use crate::input_file::InputFile;
use crate::list::Schema;
use crate::parameters::Parameter;
use crate::read_options::ReadOptions;
use crate::schemas::{self, has_column, has_positions};
use crate::setting_units::StatedUnit;
use crate::settings::{HIDDEN_ROWS, NONE, PlantSettings, SHEET};
use crate::settings_table::{self, SettingsTable, is_settings};
use crate::table::Table;
use crate::titles::{TitleFit, title_fit};
use crate::vocabulary::{DEMAND, FROM, KIND, SCENARIO, TO, is_column_name};
use conloc_sheets::workbook::is_workbook;
use conloc_sheets::{Choice, Flag, InputError, Notes, Sheet};

/// The files that may hold tables, besides those that the options name.
pub struct Container<'a> {
    /// What a message about the input as a whole names.
    pub path: &'a Path,
    pub files: &'a [InputFile],
    /// Whether the files lie on disk, so that a settings table may name others beside them.
    pub is_on_disk: bool,
}

pub(crate) struct Gathered {
    pub sheets: Sheets,
    /// With all that the settings table adds.
    pub options: ReadOptions,
    /// What has been found out about how to read the tables, as the user would state it.
    pub implied: Vec<Flag>,
    pub inventory: Inventory,
    pub parameters: Vec<Parameter>,
    /// The rows of the settings table that state a unit.
    pub stated_units: Vec<StatedUnit>,
}

fn loader(options: &ReadOptions) -> Loader<'_> {
    Loader { encoding: options.encoding.as_deref(), delimiter: options.delimiter }
}

fn is_titled_settings(title: &str) -> bool {
    title_fit(Table::Settings, title) == Some(TitleFit::Names)
}

/// Takes the settings out of the sheets, if a sheet or a block is named so or `--sheet` points to them.
fn take_settings(
    sheets: &mut Vec<Sheet>,
    options: &ReadOptions,
    path: &Path,
    notes: &mut Notes,
) -> Result<Option<Sheet>, InputError> {
    let mut found = match options.settings.sheet(Table::Settings) {
        Some(NONE) => return Ok(None),
        Some(_) => vec![find::pick(Table::Settings, path, sheets.clone(), &options.settings, notes)?],
        None => {
            sheets.iter().filter(|sheet| is_titled_settings(&sheet.title()) && is_settings(sheet)).cloned().collect()
        }
    };
    if found.is_empty() {
        let has_caption = |sheet: &&Sheet| {
            sheet
                .rows
                .iter()
                .take(2000)
                .flat_map(|row| row.cells.iter().take(50))
                .any(|cell| cell.1.text().eq_ignore_ascii_case("settings"))
        };
        let blocks = sheets.iter().filter(has_caption).cloned().flat_map(find::split);
        found.extend(
            blocks.filter(|block| {
                find::caption(block).iter().any(|title| is_titled_settings(title)) && is_settings(block)
            }),
        );
    }
    if let [first, second, ..] = &found[..] {
        return Err(
            second.error(format!("{} has settings too; keep one of the two, or give --settings", first.file.display()))
        );
    }
    let Some(block) = found.pop() else { return Ok(None) };
    for sheet in sheets.iter_mut().filter(|sheet| sheet.file == block.file && sheet.name == block.name) {
        sheet.erase(block.area());
    }
    sheets.retain(|sheet| !sheet.rows.is_empty() || sheet.file != block.file);
    Ok(Some(block))
}

/// Whether a text file looks like a table, or several.
pub fn holds_tables(file: &InputFile, options: &ReadOptions) -> bool {
    let blocks = loader(options).sheets(file, &mut Notes::new()).into_iter().flatten().flat_map(find::split);
    let blocks: Vec<_> = blocks.collect();
    let has_words = |block: &Sheet| {
        block.rows.len() > 1
            && block.rows.iter().any(|row| row.cells.len() > 1)
            && !block.headings().iter().all(Vec::is_empty)
    };
    let is_separated = |block: &Sheet| block.delimiter != Some(b' ');
    options.settings.has(SHEET)
        || !options.tables.is_empty()
        || blocks.len() > 1
        || blocks.iter().any(|block| (has_words(block) || find::balanced_parts(block).is_some()) && is_separated(block))
}

/// The file that a flag or the settings table names.
fn named_file(path: &Path, container: &Container, options: &ReadOptions) -> Result<InputFile, InputError> {
    if container.is_on_disk {
        return options.file(path);
    }
    let given = container.files.iter().find(|file| file.path.file_name() == path.file_name());
    given.cloned().ok_or_else(|| InputError::new(path, "", "it is not among the files that were given"))
}

/// The settings of a file that `--settings` names.
pub fn settings_in_file(
    file: &InputFile,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<PlantSettings, InputError> {
    let sheet = settings_sheet(file, options, notes)?;
    let SettingsTable { settings, stated_units, .. } = settings_table::read(&sheet, options.decimal, notes)?;
    stated_units.iter().for_each(|stated| notes.warn(stated.unheeded()));
    Ok(settings)
}

fn settings_sheet(file: &InputFile, options: &ReadOptions, notes: &mut Notes) -> Result<Sheet, InputError> {
    let mut sheets = loader(options).sheets(file, notes)?;
    match take_settings(&mut sheets, options, &file.path, notes)? {
        Some(sheet) => Ok(sheet),
        None => find::pick(Table::Settings, &file.path, sheets, &options.settings, notes),
    }
}

pub(crate) fn gather(container: &Container, given: &ReadOptions, notes: &mut Notes) -> Result<Gathered, InputError> {
    let given = given.completed_by(&given.settings);
    let load = |file: &InputFile, options: &ReadOptions, notes: &mut Notes| match container.files {
        [only] if only.path == container.path => loader(options).sheets(file, notes),
        _ => loader(options).sheets_among_others(file, notes),
    };
    // Other CSV files wait for the encoding and the delimiter that the settings may name.
    let may_hold_settings = |file: &&InputFile| {
        is_workbook(&file.bytes)
            || is_titled_settings(&file.stem())
            || container.files.len() == 1
            || given.settings.sheet(Table::Settings).is_some()
    };
    let (early, late): (Vec<_>, Vec<_>) = container.files.iter().partition(may_hold_settings);
    let mut sheets = Vec::new();
    for file in early {
        sheets.extend(load(file, &given, notes)?);
    }
    let settings_block = match given.tables.get(&Table::Settings) {
        Some(path) => Some(settings_sheet(&named_file(path, container, &given)?, &given, notes)?),
        None => take_settings(&mut sheets, &given, container.path, notes)?,
    };
    let SettingsTable { settings, files, mut stated_units } = settings_block
        .as_ref()
        .map_or(Ok(SettingsTable::default()), |block| settings_table::read(block, given.decimal, notes))?;
    let mut options = given.completed_by(&given.settings.over(&settings));
    stated_units.retain(|stated| !given.settings.has(stated.setting));
    let folder = settings_block.as_ref().and_then(|block| block.file.parent()).unwrap_or(Path::new(""));
    for (table, file) in files {
        options.tables.entry(table).or_insert_with(|| folder.join(file));
    }
    options.tables.remove(&Table::Settings);

    let mut own_files = BTreeMap::new();
    for (&table, path) in &options.tables {
        own_files
            .insert(table, (path.as_path(), loader(&options).sheets(&named_file(path, container, &options)?, notes)?));
    }
    let is_own_file =
        |file: &InputFile| options.tables.values().any(|path| path.components().eq(file.path.components()));
    for file in late.into_iter().filter(|file| !is_own_file(file)) {
        sheets.extend(load(file, &options, notes)?);
    }
    sheets.sort_by(|a, b| a.file.cmp(&b.file));
    sheets.retain(|sheet| {
        let is_a_report = is_solver_report(sheet);
        is_a_report.then(|| notes.note(sheet.error("skipped as a report of Excel's Solver")));
        !is_a_report
    });
    let mut parameters: Vec<_> = sheets
        .iter()
        .filter(|sheet| !is_titled_settings(&sheet.title()) || options.settings.sheet(Table::Settings).is_none())
        .flat_map(Parameter::all_in)
        .collect();
    let Assigned { mut sheets, mut implied, inventory, other_versions } =
        find::assign(container.path, sheets, own_files, &options.settings, options.anywhere, notes)?;
    parameters.retain(|parameter| !other_versions.iter().any(|sheet| parameter.stands_on(sheet)));
    recognise_demands(&mut sheets, &options.settings, &mut implied, notes);
    turn_lists_that_run_across(&mut sheets, &options.settings, notes);
    sheets.values_mut().for_each(|sheet| settle_hidden_rows(sheet, &options.settings, notes));
    Ok(Gathered { sheets, options, implied, inventory, parameters, stated_units })
}

/// Such a sheet starts with the program's name, in any language, and then names the sheet that it is about.
fn is_solver_report(sheet: &Sheet) -> bool {
    let start = |index: usize| sheet.rows.get(index).map_or_else(String::new, |row| row.cells[0].1.text());
    start(0).contains("Microsoft Excel") && start(1).contains(": [")
}

fn settle_hidden_rows(sheet: &mut Sheet, settings: &PlantSettings, notes: &mut Notes) {
    let hidden: Vec<_> = sheet.rows.iter().filter(|row| row.is_hidden).collect();
    let Some(first) = hidden.iter().find(|row| row.cells.len() > 1).or(hidden.first()) else { return };
    match settings.text(HIDDEN_ROWS) {
        Some("skip") => {
            notes.note(sheet.error(format!("hidden rows that are skipped: {}", hidden.len())));
            *sheet = sheet.with_only(|row| (!row.is_hidden).then(|| row.clone()));
        }
        Some(_) => {}
        None => {
            let choices = [("skip", "hidden rows do not count"), ("read", "they do")];
            let cause = format!("it is hidden, by a filter or by hand, but counts; hidden rows: {}", hidden.len());
            notes.warn(
                sheet
                    .row_error(first, cause)
                    .asking(choices.map(|(what, meaning)| Choice::new(Flag::new(HIDDEN_ROWS.name, what), meaning))),
            );
        }
    }
}

/// A table of flows that has only names and demands is the demands. Demands with coordinates are the departments too.
fn recognise_demands(sheets: &mut Sheets, settings: &PlantSettings, implied: &mut Vec<Flag>, notes: &mut Notes) {
    let is_demands = |sheet: &Sheet| {
        let has_ends =
            [FROM, TO].iter().any(|end| sheet.headings().iter().flatten().any(|heading| end.fit(heading).is_some()));
        !has_ends
            && sheet.headings().iter().flatten().any(|heading| heading.key == DEMAND.name)
            && schemas::DEMANDS.fits(sheet, settings)
    };
    if !sheets.contains_key(&Table::Demands)
        && sheets.get(&Table::Flows).is_some_and(is_demands)
        && let Some(sheet) = sheets.remove(&Table::Flows)
    {
        notes.note(sheet.error("read as the demands table: each demand is delivered from a site"));
        sheets.insert(Table::Demands, sheet);
    }
    let has_coordinates = |sheet: &&Sheet| has_positions(sheet, Table::Demands, settings);
    let Some(sheet) =
        sheets.get(&Table::Demands).filter(|_| !sheets.contains_key(&Table::Departments)).filter(has_coordinates)
    else {
        return;
    };
    let says_all = has_column(sheet, Table::Demands, &DEMAND, &PlantSettings::default())
        && settings.column(Table::Demands, DEMAND.name).is_none()
        && [&KIND, &SCENARIO].iter().all(|field| !has_column(sheet, Table::Demands, field, settings));
    sheets.insert(Table::Departments, sheet.clone());
    let settings = settings.over(&PlantSettings::of_flags(implied));
    implied
        .extend(settings.column(Table::Demands, "name").map(|heading| Table::Departments.column_flag("name", heading)));
    implied.extend(settings.only(Table::Demands).map(|(heading, value)| Table::Departments.only_flag(heading, value)));
    implied.extend(settings.skipped(Table::Demands).map(|name| Table::Departments.skip_flag(name)));
    if says_all && !sheets.contains_key(&Table::Flows) {
        sheets.remove(&Table::Demands);
    }
}

/// A short list may have its headings down the side, and one record in each column.
fn turn_lists_that_run_across(sheets: &mut Sheets, settings: &PlantSettings, notes: &mut Notes) {
    const MAX_FIELDS: usize = 30;
    for (&table, sheet) in sheets.iter_mut().filter(|(_, sheet)| sheet.rows.len() <= MAX_FIELDS) {
        let Some(schema) = schemas::of(table) else { continue };
        let headings_down =
            sheet.rows.iter().filter(|row| row.cells.len() > 1 && is_column_name(&row.cells[0].1.text())).count();
        let headings_along = sheet
            .rows
            .iter()
            .map(|row| row.cells.iter().take(100).filter(|cell| is_column_name(&cell.1.text())).count())
            .max();
        if headings_down < 2 || headings_along > Some(1) {
            continue;
        }
        let turned = sheet.turned();
        let is_list = if schema.required == 1 {
            schema.fits_in_part(&turned, settings)
        } else {
            Schema::fits(&schema, &turned, settings)
        };
        // "Dock" and "Depot" down the side may just be names.
        if is_list && schema.fields_named(&turned, settings) > schema.fields_named(sheet, settings) {
            notes.note(sheet.error("read with its headings down the side, and one record in each column"));
            *sheet = turned;
        }
    }
}
