//! Tables that the user has pointed to: with `--sheet`, or with a file of their own.

use conloc_model::did_you_mean;
use conloc_sheets::{Area, Choice, InputError, Notes, Sheet};

use super::address::{Directory, describe, is_called, on_one_sheet};
use super::blocks::split;
use super::content::{Judge, has_numbers};
use crate::names::Names;
use crate::settings::{NONE, PlantSettings};
use crate::table::Table;
use crate::titles::{TitleFit, subject_of};

/// What `--sheet` points to.
pub(super) struct Target<'a> {
    pub sheet: &'a Sheet,
    pub area: Option<Area>,
}

/// `input` is named where no sheet can be.
pub(super) fn resolve<'a>(
    table: Table,
    address: &str,
    sheets: &'a [Sheet],
    input: &std::path::Path,
) -> Result<Target<'a>, InputError> {
    let (name, area) = match address.rsplit_once('!') {
        _ if sheets.iter().any(|sheet| is_called(sheet, address)) => (Some(address), None),
        Some((name, range)) if Area::parse(range).is_some() => (Some(name), Area::parse(range)),
        _ => Area::parse(address).map_or((Some(address), None), |area| (None, Some(area))),
    };
    let mut meant: Vec<_> = match name {
        Some(name) => sheets.iter().filter(|sheet| is_called(sheet, name)).collect(),
        None if sheets.len() == 1 => sheets.iter().collect(),
        None => sheets
            .iter()
            .filter(|sheet| {
                sheet.title() == table.name() || subject_of(&sheet.title()).is_some_and(|(subject, _)| subject == table)
            })
            .collect(),
    };
    if name.is_none() && meant.iter().any(|sheet| sheet.title() == table.name()) {
        meant.retain(|sheet| sheet.title() == table.name());
    }
    let refuse = |cause: &str| InputError::new(input, "", format!("{}: {cause}", table.sheet_flag(address)));
    let directory = Directory::of(sheets);
    let offer = |sheet: &Sheet| {
        let flag = match area {
            Some(area) => directory.flag(table, sheet, area),
            None => table.sheet_flag(&directory.name(sheet)),
        };
        Choice::new(flag, format!("{:?} holds the {table}", directory.name(sheet)))
            .at(sheet.locate(area.unwrap_or(sheet.area())))
    };
    match (&meant[..], name) {
        ([sheet], _) if area.is_some_and(|area| sheet.cropped(area).rows.is_empty()) => {
            Err(refuse("these cells are empty"))
        }
        ([sheet], _) => Ok(Target { sheet, area }),
        ([], Some(name)) => {
            let titles: Vec<_> = sheets.iter().map(Sheet::title).collect();
            let hint = did_you_mean(name, titles.iter().map(String::as_str));
            Err(refuse(&format!("there is no such sheet, and it is no range such as A1:I9{hint}"))
                .asking(sheets.iter().map(offer)))
        }
        ([], None) => Err(refuse("it does not say on which sheet").asking(sheets.iter().map(offer))),
        (several, _) => Err(refuse("several sheets fit").asking(several.iter().copied().map(offer))),
    }
}

/// The question between blocks that all have the shape of a table.
pub(super) fn which_block(table: Table, rivals: &[&Sheet], judge: &Judge, directory: &Directory) -> InputError {
    let (first, second) = (rivals[0], rivals[1]);
    let is_optional = !matches!(
        table,
        Table::Departments | Table::Flows | Table::Demands | Table::Costs | Table::Distances | Table::Settings
    );
    let neither = is_optional.then(|| Choice::new(table.sheet_flag(NONE), "none of them does"));
    let each = rivals.iter().map(|block| directory.offer(table, block)).chain(neither);
    if !rivals.iter().all(|block| on_one_sheet(block, first)) {
        let cause =
            format!("this and {:?} could both be the {table}; rename one, or give --{table}", directory.name(first));
        return second.error(cause).asking(each);
    }
    let header = |block: &Sheet| block.rows.iter().find(|row| row.cells.len() > 1).map(|row| row.cells.clone());
    let all = rivals.iter().map(|block| block.area()).fold(first.area(), Area::with);
    // Lists can be read as one, but charts cannot.
    let is_list = judge.as_chart(first).is_empty();
    let together = (is_list
        && all.left == first.area().left
        && all.right == first.area().right
        && header(first) == header(second))
    .then(|| Choice::new(directory.flag(table, first, all), "they are one table").at(first.locate(all)));
    let cause = format!("{} and {} could both be the {table}", describe(first), describe(second));
    first.error(cause).asking(each.chain(together))
}

/// The one block among these sheets that is the table.
pub(super) fn only_block(
    table: Table,
    sheets: Vec<Sheet>,
    judge: &Judge,
    directory: &Directory,
    notes: &mut Notes,
) -> Result<Option<Sheet>, InputError> {
    let mut blocks: Vec<_> = sheets.into_iter().flat_map(split).collect();
    let title = |block: &Sheet| subject_of(&block.title());
    let is_for_another =
        |block: &Sheet| title(block).is_some_and(|(subject, fit)| subject != table && fit == TitleFit::Names);
    let is_named = |block: &Sheet| title(block) == Some((table, TitleFit::Names));
    let merit = |block: &Sheet| {
        (is_named(block) && has_numbers(block), !is_for_another(block) && judge.could_be(block, table), is_named(block))
    };
    let merits: Vec<_> = blocks.iter().map(merit).collect();
    let Some(&best) = merits.iter().max() else { return Ok(None) };
    let rivals: Vec<_> = (0..blocks.len()).filter(|&index| merits[index] == best).collect();
    if rivals.len() > 1 {
        return Err(which_block(
            table,
            &rivals.iter().map(|&index| &blocks[index]).collect::<Vec<_>>(),
            judge,
            directory,
        ));
    }
    let chosen = blocks.remove(rivals[0]);
    for other in blocks.iter().filter(|block| has_numbers(block) && !is_for_another(block)) {
        notes.note(other.error(format!(
            "{} is skipped: the {table} are read from {}",
            other.area(),
            describe(&chosen)
        )));
    }
    Ok(Some(chosen))
}

/// The block of a file that the user named for one table.
pub(super) fn pick_with(
    table: Table,
    path: &std::path::Path,
    mut sheets: Vec<Sheet>,
    judge: &Judge,
    notes: &mut Notes,
) -> Result<Sheet, InputError> {
    let directory = Directory::of(&sheets);
    if let Some(address) = judge.settings.sheet(table) {
        let Target { sheet, area } = resolve(table, address, &sheets, path)?;
        match area {
            Some(area) => return Ok(cut_out(sheet, area, notes)),
            None => sheets = vec![sheet.clone()],
        }
    }
    only_block(table, sheets, judge, &directory, notes)?.ok_or_else(|| InputError::new(path, "", "it is empty"))
}

/// The same, where no names of places are known.
pub fn pick(
    table: Table,
    path: &std::path::Path,
    sheets: Vec<Sheet>,
    settings: &PlantSettings,
    notes: &mut Notes,
) -> Result<Sheet, InputError> {
    let judge = Judge { settings, departments: Names::default(), sites: Names::default() };
    pick_with(table, path, sheets, &judge, notes)
}

/// The cells of an area, with a warning if the table goes on below it: a stored range does not grow with its table.
pub(super) fn cut_out(sheet: &Sheet, area: Area, notes: &mut Notes) -> Sheet {
    let below = sheet.cropped(Area { top: area.bottom + 1, bottom: area.bottom + 1, ..area });
    if has_numbers(&below) {
        notes.warn(sheet.error(format!("only {area} is read, though row {} has numbers too", area.bottom + 1)));
    }
    sheet.cropped(area)
}
