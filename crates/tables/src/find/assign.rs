//! Which block holds which table. What the user states comes first, then titles, then content. Where two blocks
//! have an equal claim to a table, the user is asked. A block that is left over is joined to a table, or gets a note.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use conloc_sheets::{Flag, InputError, Notes, Sheet};

use super::address::{Directory, on_one_sheet};
use super::assignment::{Assignment, Block, Sheets};
use super::blocks::{caption, split};
use super::content::{Judge, has_numbers};
use super::join::{Supplement, append, continues};
use super::leftovers::Inventory;
use super::stated::{Target, cut_out, only_block, pick_with, resolve, which_block};
use super::tableau::Tableau;
use crate::chart::Subject;
use crate::list::Header;
use crate::names::Names;
use crate::numbers::is_number;
use crate::schemas::{self, has_column};
use crate::settings::{CANDIDATES, NONE, PlantSettings};
use crate::table::Table;
use crate::titles::{TitleFit, subject_of, title_fit};
use crate::vocabulary::{DEMAND, X1, is_column_name};

/// Each is weighed against all others.
const MAX_BLOCKS: usize = 2000;

pub struct Assigned {
    pub sheets: Sheets,
    pub implied: Vec<Flag>,
    pub inventory: Inventory,
    pub other_versions: Vec<Sheet>,
}

/// Gives each table its block. `own_files` are the sheets of files that the user named for one table each.
pub fn assign(
    input: &Path,
    sheets: Vec<Sheet>,
    mut own_files: BTreeMap<Table, (&Path, Vec<Sheet>)>,
    settings: &PlantSettings,
    places_anywhere: bool,
    notes: &mut Notes,
) -> Result<Assigned, InputError> {
    let judge = Judge { settings, departments: Names::default(), sites: Names::default() };
    let directory = Directory::of(&sheets);
    let mut work = Assignment {
        judge,
        directory,
        blocks: Vec::new(),
        matrices: Vec::new(),
        found: Sheets::new(),
        other_versions: Vec::new(),
        settled: BTreeSet::new(),
        places_anywhere,
        implied: Vec::new(),
        notes,
    };
    let mut stated_sheets = work.take_stated_areas(input, &sheets, &own_files)?;
    work.settled.extend(own_files.keys().chain(stated_sheets.keys()));
    work.cut_into_blocks(sheets)?;
    work.places_anywhere |= work.is_titled(Table::Regions) || work.settled.contains(&Table::Regions);
    let has_no_sites = work.places_anywhere || settings.has(CANDIDATES);
    work.skip_other_versions();
    work.set_matrices_aside();
    work.seek_list_of_costs()?;
    // Places come first, since their names tell what a chart is.
    for &table in Table::ALL.iter().filter(|&&table| table != Table::Settings) {
        if let Some((path, sheets)) = own_files.remove(&table) {
            let block = pick_with(table, path, sheets, &work.judge, work.notes)?;
            work.take(table, block);
        } else if let Some(sheet) = stated_sheets.remove(&table) {
            let block = only_block(table, vec![sheet], &work.judge, &work.directory, &mut Notes::new())?;
            block.into_iter().for_each(|block| work.take(table, block));
        } else if !work.settled.contains(&table)
            && table != Table::Costs
            && (table != Table::Demands || work.wants_demands())
        {
            work.seek(table, has_no_sites)?;
        }
        if table == Table::Flows {
            work.drop_flows_without_rows();
        }
        work.learn_names(table);
    }
    work.part_mixed_places();
    if !work.take_balanced_matrix() && !work.number_the_places() {
        work.seek_matrices()?;
        work.link_lists_of_ways();
        work.complete_from_the_ways()?;
    }
    if settings.has(CANDIDATES) {
        work.make_the_customers_sites()?;
    }
    work.join_supplements()?;
    work.account_for_the_rest()?;
    Ok(Assigned {
        inventory: work.inventory(),
        sheets: work.found,
        implied: work.implied,
        other_versions: work.other_versions,
    })
}

impl Assignment<'_> {
    /// Takes the areas that `--sheet` gives. Returns the sheets that it gives without one.
    fn take_stated_areas(
        &mut self,
        input: &Path,
        sheets: &[Sheet],
        own_files: &BTreeMap<Table, (&Path, Vec<Sheet>)>,
    ) -> Result<Sheets, InputError> {
        let mut whole_sheets = Sheets::new();
        for &table in Table::ALL.iter().filter(|table| !own_files.contains_key(table) && **table != Table::Settings) {
            let Some(address) = self.judge.settings.sheet(table) else { continue };
            self.settled.insert(table);
            if address != NONE {
                match resolve(table, address, sheets, input)? {
                    Target { sheet, area: Some(area) } => self.found.insert(table, cut_out(sheet, area, self.notes)),
                    Target { sheet, area: None } => whole_sheets.insert(table, sheet.clone()),
                };
            }
        }
        Ok(whole_sheets)
    }

    fn cut_into_blocks(&mut self, sheets: Vec<Sheet>) -> Result<(), InputError> {
        for sheet in sheets {
            let sheet_title = subject_of(&sheet.title());
            let blocks = split(sheet);
            let is_alone = blocks.len() == 1;
            for sheet in blocks {
                if self.blocks.len() == MAX_BLOCKS {
                    return Err(sheet
                        .error(format!("the input has more than the limit of {MAX_BLOCKS} separate blocks of cells")));
                }
                let as_list = self.judge.as_list(&sheet);
                let titles = caption(&sheet);
                let own_title = titles[..titles.len().saturating_sub(1)].iter().find_map(|title| subject_of(title));
                let is_own = |(table, fit): &(Table, TitleFit)| {
                    let is_plain = *fit == TitleFit::Names && !matches!(table, Table::Flows | Table::Distances);
                    sheet_title.is_none() || !is_alone && is_plain
                };
                let title = own_title.filter(is_own).map(|(table, _)| (table, TitleFit::Mentions)).or(sheet_title);
                let is_taken =
                    self.found.values().any(|taken| on_one_sheet(taken, &sheet) && taken.area().overlaps(sheet.area()));
                if !is_taken {
                    let title = title.and_then(|title| refined(title, &sheet, &as_list));
                    self.blocks.push(Block { sheet, title, as_list });
                }
            }
        }
        Ok(())
    }

    /// A template's empty table must not displace the demands.
    fn drop_flows_without_rows(&mut self) {
        let settings = self.judge.settings;
        let has_demands = self.is_spoken_for(Table::Demands)
            || self
                .found
                .get(&Table::Departments)
                .is_some_and(|sheet| has_column(sheet, Table::Departments, &DEMAND, settings));
        let is_empty = |sheet: &&Sheet| Header::find(sheet, schemas::FLOWS, settings).body().is_empty();
        if let Some(sheet) = self.found.get(&Table::Flows).filter(is_empty).filter(|_| has_demands) {
            self.notes.note(sheet.error("skipped: it has no rows"));
            self.found.remove(&Table::Flows);
        }
    }

    fn take(&mut self, table: Table, block: Sheet) {
        self.blocks.retain(|other| !(on_one_sheet(&other.sheet, &block) && other.sheet.area().overlaps(block.area())));
        let is_the_same = |flows: &Sheet| on_one_sheet(flows, &block) && flows.area() == block.area();
        if table == Table::Costs
            && !self.settled.contains(&Table::Flows)
            && self.found.get(&Table::Flows).is_some_and(is_the_same)
        {
            self.found.remove(&Table::Flows);
        }
        self.found.insert(table, block);
    }

    /// Beside flows, only a table that is named "demands" adds any.
    fn wants_demands(&self) -> bool {
        !self.found.contains_key(&Table::Flows)
            || self.blocks.iter().any(|block| block.title == Some((Table::Demands, TitleFit::Names)))
    }

    fn seek(&mut self, table: Table, has_no_sites: bool) -> Result<(), InputError> {
        let indices = 0..self.blocks.len();
        let titled =
            |index: &usize| self.blocks[*index].title.filter(|(subject, _)| *subject == table).map(|(_, fit)| fit);
        let fits = |index: &usize| self.judge.could_be(&self.blocks[*index].sheet, table);
        // A title does not bind a block that has the shape of another table, if it shares its sheet.
        let is_free = |block: &Block| match block.title {
            None => true,
            Some((subject, _)) => {
                let shares = self
                    .blocks
                    .iter()
                    .map(|other| &other.sheet)
                    .chain(self.found.values())
                    .filter(|other| on_one_sheet(other, &block.sheet))
                    .count()
                    > 1;
                shares
                    && subject != table
                    && (self.found.contains_key(&subject) || !self.judge.could_be(&block.sheet, subject))
            }
        };
        let by_content = |index: &usize| {
            is_free(&self.blocks[*index]) && self.claim_by_content(&self.blocks[*index], has_no_sites) == Some(table)
        };
        let named: Vec<_> = indices.clone().filter(|index| titled(index) == Some(TitleFit::Names)).collect();
        let names_places = matches!(table, Table::Departments | Table::Sites | Table::Demands);
        // A sheet named after the table is the table, faults and all, unless it is only a sketch or a remark.
        let rounds = [
            named.iter().copied().filter(fits).collect(),
            named.iter().copied().filter(|index| !is_sketch(&self.blocks[*index].sheet)).collect(),
            indices.clone().filter(|index| titled(index).is_some() && fits(index) || by_content(index)).collect(),
            named,
            indices
                .filter(|index| {
                    titled(index).is_some()
                        && has_numbers(&self.blocks[*index].sheet)
                        && !(names_places && is_of_ways(&self.blocks[*index].sheet))
                })
                .collect::<Vec<_>>(),
        ];
        let Some(rivals) = rounds.into_iter().find(|rivals| !rivals.is_empty()) else { return Ok(()) };
        if rivals.len() > 1 && !self.are_parts_of_one(table, &rivals)? {
            let rivals: Vec<_> = rivals.iter().map(|&index| &self.blocks[index].sheet).collect();
            return Err(which_block(table, &rivals, &self.judge, &self.directory));
        }
        let Block { sheet, title, .. } = self.blocks.remove(rivals[0]);
        let shares_its_sheet = self
            .blocks
            .iter()
            .map(|other| &other.sheet)
            .chain(self.found.values())
            .any(|other| on_one_sheet(other, &sheet));
        if shares_its_sheet {
            self.notes.note(sheet.error(format!("{} is read as the {table} table", sheet.area())));
        } else if title != Some((table, TitleFit::Names)) {
            self.notes.note(sheet.error(format!("read as the {table} table")));
        }
        self.found.insert(table, sheet);
        Ok(())
    }

    /// Blocks with other columns are joined later. Those of one title and header that list other places are put together now.
    fn are_parts_of_one(&mut self, table: Table, rivals: &[usize]) -> Result<bool, InputError> {
        let (settings, first, others) = (self.judge.settings, &self.blocks[rivals[0]].sheet, &rivals[1..]);
        if !matches!(table, Table::Departments | Table::Sites | Table::Demands) {
            return Ok(false);
        }
        let adds_fields = |&index: &usize| {
            Supplement::of(&self.blocks[index].sheet, first, table, settings)
                .is_some_and(|part| !part.fields.is_empty() && !part.repeats_fields)
        };
        if others.iter().all(adds_fields) {
            return Ok(true);
        }
        let mut whole = first.clone();
        for block in others.iter().map(|&index| &self.blocks[index]) {
            let is_titled = [block, &self.blocks[rivals[0]]]
                .iter()
                .all(|block| block.title.is_some_and(|(subject, _)| subject == table));
            if !is_titled || on_one_sheet(&block.sheet, first) || !continues(&block.sheet, &whole, table, settings) {
                return Ok(false);
            }
            append(&block.sheet, &mut whole, table, settings, self.notes)?;
        }
        self.blocks[rivals[0]].sheet = whole;
        others.iter().rev().for_each(|&index| _ = self.blocks.remove(index));
        Ok(true)
    }
}

/// It has too few numbers for any table, and no header.
fn is_sketch(block: &Sheet) -> bool {
    let cells = || block.rows.iter().flat_map(|row| &row.cells).map(|cell| &cell.1);
    cells().filter(|cell| is_number(cell)).take(2).count() < 2
        && cells().take(100).filter(|cell| is_column_name(&cell.text())).count() < 2
}

/// Such as "Cost from depots to customers".
fn is_of_ways(block: &Sheet) -> bool {
    Tableau::of(block).is_some_and(|tableau| matches!(tableau.subject(), Some(Subject::Money | Subject::Lengths)))
}

/// A title that only mentions tables, such as "Door prices", leaves the choice among them to the header.
fn refined((subject, fit): (Table, TitleFit), block: &Sheet, as_list: &[Table]) -> Option<(Table, TitleFit)> {
    let mentioned = as_list.first().copied().filter(|&table| title_fit(table, &block.title()).is_some());
    let lists_places = matches!(as_list.first(), Some(Table::Departments | Table::Demands))
        && !has_column(block, Table::Regions, &X1, &PlantSettings::default());
    Some(match mentioned {
        // "Regions" may be the customers, and "Towns with probabilities" are.
        _ if matches!(subject, Table::Regions | Table::Scenarios) && lists_places => return None,
        _ if subject == Table::Demands && as_list == [Table::Flows] => (Table::Flows, TitleFit::Mentions),
        Some(table) if fit == TitleFit::Mentions && subject != Table::Today => (table, fit),
        _ => (subject, fit),
    })
}
