//! Which block holds which table. What the user states comes first, then titles, then content. Where two blocks
//! have an equal claim to a table, the user is asked. A block that is left over gets a note.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use conloc_sheets::{Choice, InputError, Notes, Sheet};

use super::address::{Directory, describe, on_one_sheet};
use super::blocks::{caption, split};
use super::content::{Judge, has_numbers, names_in};
use super::stated::{Target, cut_out, only_block, pick_with, resolve, which_block};
use crate::list::Header;
use crate::names::Names;
use crate::numbers::is_number;
use crate::schemas;
use crate::settings::{NONE, PlantSettings};
use crate::table::Table;
use crate::vocabulary::{TitleFit, is_column_name, subject_of, title_fit};

pub type Sheets = BTreeMap<Table, Sheet>;

/// A block that no table has taken yet.
struct Block {
    sheet: Sheet,
    /// The table that its sheet's title or its own caption speaks of.
    title: Option<(Table, TitleFit)>,
    /// The tables whose header it has, the likeliest first.
    as_list: Vec<Table>,
}

struct Assignment<'a> {
    judge: Judge<'a>,
    directory: Directory,
    blocks: Vec<Block>,
    found: Sheets,
    /// The tables for which no block is sought any more.
    settled: BTreeSet<Table>,
    notes: &'a mut Notes,
}

/// Gives each table its block. `own_files` are the sheets of files that the user named for one table each.
pub fn assign(
    input: &Path,
    sheets: Vec<Sheet>,
    mut own_files: BTreeMap<Table, (&Path, Vec<Sheet>)>,
    settings: &PlantSettings,
    places_anywhere: bool,
    notes: &mut Notes,
) -> Result<Sheets, InputError> {
    let judge = Judge { settings, departments: Names::default(), sites: Names::default() };
    let directory = Directory::of(&sheets);
    let mut work =
        Assignment { judge, directory, blocks: Vec::new(), found: Sheets::new(), settled: BTreeSet::new(), notes };
    let mut stated_sheets = work.take_stated_areas(input, &sheets, &own_files)?;
    work.settled.extend(own_files.keys().chain(stated_sheets.keys()));
    work.cut_into_blocks(sheets);
    let has_no_sites = places_anywhere || work.is_titled(Table::Regions) || work.settled.contains(&Table::Regions);
    // Places come first, since their names tell what a chart is.
    for &table in Table::ALL.iter().filter(|&&table| table != Table::Settings) {
        if let Some((path, sheets)) = own_files.remove(&table) {
            let block = pick_with(table, path, sheets, &work.judge, work.notes)?;
            work.take(table, block);
        } else if let Some(sheet) = stated_sheets.remove(&table) {
            let block = only_block(table, vec![sheet], &work.judge, &work.directory, &mut Notes::new())?;
            block.into_iter().for_each(|block| work.take(table, block));
        } else if !work.settled.contains(&table) && (table != Table::Demands || work.wants_demands()) {
            work.seek(table, has_no_sites)?;
        }
        work.learn_names(table);
    }
    work.account_for_the_rest()?;
    Ok(work.found)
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

    fn cut_into_blocks(&mut self, sheets: Vec<Sheet>) {
        for sheet in sheets {
            let sheet_title = subject_of(&sheet.title());
            let blocks = split(sheet);
            let is_alone = blocks.len() == 1;
            for sheet in blocks {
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
                    let title = title.map(|title| refined(title, &sheet, &as_list));
                    self.blocks.push(Block { sheet, title, as_list });
                }
            }
        }
    }

    fn take(&mut self, table: Table, block: Sheet) {
        self.blocks.retain(|other| !(on_one_sheet(&other.sheet, &block) && other.sheet.area().overlaps(block.area())));
        self.found.insert(table, block);
    }

    fn learn_names(&mut self, table: Table) {
        let Some(block) = self.found.get(&table) else { return };
        match table {
            Table::Departments => self.judge.departments = names_in(block, schemas::DEPARTMENTS, self.judge.settings),
            Table::Sites => self.judge.sites = names_in(block, schemas::SITES, self.judge.settings),
            _ => {}
        }
    }

    /// Beside flows, only a table that is named "demands" adds any.
    fn wants_demands(&self) -> bool {
        !self.found.contains_key(&Table::Flows)
            || self.blocks.iter().any(|block| block.title == Some((Table::Demands, TitleFit::Names)))
    }

    fn is_titled(&self, table: Table) -> bool {
        self.blocks.iter().any(|block| block.title.is_some_and(|(subject, _)| subject == table))
    }

    fn is_spoken_for(&self, table: Table) -> bool {
        self.settled.contains(&table) || self.found.contains_key(&table) || self.is_titled(table)
    }

    /// The table that a block claims by content alone. It gives way where a table is spoken for.
    fn claim_by_content(&self, block: &Block, has_no_sites: bool) -> Option<Table> {
        let mut tables =
            if block.as_list.is_empty() { self.judge.as_chart(&block.sheet) } else { block.as_list.clone() };
        let lacks_sites = || {
            let another_could =
                |other: &Block| !std::ptr::eq(other, block) && other.as_list.first() == Some(&Table::Sites);
            !has_no_sites && !self.is_spoken_for(Table::Sites) && !self.blocks.iter().any(another_could)
        };
        match tables[..] {
            [Table::Options, Table::Sites] if lacks_sites() => tables.reverse(),
            [Table::Departments, Table::Sites] if has_no_sites => tables.truncate(1),
            // Coordinates leave no need for a chart that does not say that it holds distances.
            [.., Table::Distances]
                if block.as_list.is_empty() && self.has_coordinates() && !says_lengths(&block.sheet) =>
            {
                tables.pop();
            }
            _ => {}
        }
        if block.as_list == [Table::Aisles, Table::Distances] && self.has_no_junctions(&block.sheet) {
            tables.reverse();
        }
        // Ways that lead to no site are of no use, whatever they are called.
        let names_a_site = || block.sheet.labels().any(|label| self.judge.sites.find(&label).is_some());
        if !self.judge.sites.list.is_empty() && tables.contains(&Table::Aisles) && !names_a_site() {
            return None;
        }
        let has_ways = |table: &Table| {
            matches!(table, Table::Aisles | Table::Distances)
                && [Table::Aisles, Table::Distances].iter().any(|&way| self.is_spoken_for(way))
        };
        tables
            .iter()
            .copied()
            .find(|table| !self.is_spoken_for(*table) && !has_ways(table))
            .or(tables.first().copied().filter(|table| !has_ways(table)))
    }

    fn has_coordinates(&self) -> bool {
        let has = |(table, schema): (Table, crate::list::Schema)| {
            let with_coordinates = crate::list::Schema { required: 3, ..schema };
            self.found.get(&table).is_some_and(|block| with_coordinates.fits(block, self.judge.settings))
        };
        [(Table::Departments, schemas::DEPARTMENTS), (Table::Sites, schemas::SITES)].into_iter().all(has)
    }

    /// A list of ways that joins each department to each site directly is a table of distances, not of aisles.
    fn has_no_junctions(&self, block: &Sheet) -> bool {
        let header = Header::find(block, schemas::AISLES, self.judge.settings);
        let (departments, sites) = (&self.judge.departments, &self.judge.sites);
        let is_place = |text: String| departments.find(&text).or(sites.find(&text)).is_some();
        let ends = header
            .columns
            .iter()
            .filter(|column| schemas::AISLES.columns[..2].iter().any(|end| end.fit(&column.heading).is_some()));
        ends.flat_map(|column| &column.sample).all(|cell| is_place(cell.text()))
            && header.body().len() >= departments.list.len() * sites.list.len()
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
        // A sheet named after the table is the table, faults and all, unless it is only a sketch or a remark.
        let rounds = [
            named.iter().copied().filter(fits).collect(),
            named.iter().copied().filter(|index| !is_sketch(&self.blocks[*index].sheet)).collect(),
            indices.clone().filter(|index| titled(index).is_some() && fits(index) || by_content(index)).collect(),
            named,
            indices
                .filter(|index| titled(index).is_some() && has_numbers(&self.blocks[*index].sheet))
                .collect::<Vec<_>>(),
        ];
        let Some(rivals) = rounds.into_iter().find(|rivals| !rivals.is_empty()) else { return Ok(()) };
        if rivals.len() > 1 {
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
            self.notes.push(sheet.error(format!("{} is read as the {table} table", sheet.area())).to_string());
        } else if title != Some((table, TitleFit::Names)) {
            self.notes.push(sheet.error(format!("read as the {table} table")).to_string());
        }
        self.found.insert(table, sheet);
        Ok(())
    }

    /// A block of no known kind, right below a table and as wide, may be the rest of that table.
    fn ask_about_a_continuation(&self, block: &Block) -> Result<(), InputError> {
        let area = block.sheet.area();
        let is_continued = |(table, above): &(&Table, &Sheet)| {
            let own = above.area();
            on_one_sheet(above, &block.sheet)
                && self.judge.settings.sheet(**table).is_none()
                && (own.left, own.right) == (area.left, area.right)
                && (own.bottom + 1..own.bottom + 4).contains(&area.top)
        };
        let is_unknown = block.as_list.is_empty() && !self.judge.could_be(&block.sheet, Table::Distances);
        let Some((&table, above)) = self.found.iter().find(is_continued).filter(|_| is_unknown) else { return Ok(()) };
        let both = above.area().with(area);
        let together =
            Choice::new(self.directory.flag(table, above, both), "they are one table").at(above.locate(both));
        let cause = format!("{} could be a table of its own, or more of the {table}", describe(&block.sheet));
        Err(above.error(cause).asking([self.directory.offer(table, above), together]))
    }

    fn account_for_the_rest(&mut self) -> Result<(), InputError> {
        for block in self.blocks.iter().filter(|block| !block.sheet.rows.is_empty()) {
            self.ask_about_a_continuation(block)?;
            let is_part = self
                .found
                .values()
                .chain(self.blocks.iter().map(|other| &other.sheet))
                .filter(|other| on_one_sheet(other, &block.sheet))
                .count()
                > 1;
            let could_be = block
                .title
                .map(|(table, _)| table)
                .into_iter()
                .chain(block.as_list.clone())
                .chain(self.judge.as_chart(&block.sheet));
            let reason = match could_be.into_iter().next().map(|table| (table, self.found.get(&table))) {
                Some((table, Some(taken))) if on_one_sheet(taken, &block.sheet) => {
                    format!("the {table} are read from {}", taken.area())
                }
                Some((table, Some(taken))) => format!("the {table} are read from {:?}", taken.title()),
                Some((table, None)) => {
                    format!("to use it, give {}", self.directory.flag(table, &block.sheet, block.sheet.area()))
                }
                None => "neither its name nor its header is that of a table".into(),
            };
            let which = if is_part { format!("{} is ", block.sheet.area()) } else { String::new() };
            self.notes.push(block.sheet.error(format!("{which}skipped: {reason}")).to_string());
        }
        Ok(())
    }
}

/// It has too few numbers for any table, and no header.
fn is_sketch(block: &Sheet) -> bool {
    let cells = || block.rows.iter().flat_map(|row| &row.cells).map(|cell| &cell.1);
    cells().filter(|cell| is_number(cell)).take(2).count() < 2
        && cells().take(100).filter(|cell| is_column_name(&cell.text())).count() < 2
}

fn says_lengths(block: &Sheet) -> bool {
    use crate::chart::{Subject, subject_of_caption};
    caption(block).iter().any(|text| subject_of_caption(&conloc_sheets::Heading::of(text)) == Some(Subject::Lengths))
}

/// A title that only mentions tables, such as "Door prices", leaves the choice among them to the header.
fn refined((subject, fit): (Table, TitleFit), block: &Sheet, as_list: &[Table]) -> (Table, TitleFit) {
    let mentioned = as_list.first().copied().filter(|&table| title_fit(table, &block.title()).is_some());
    match mentioned {
        _ if subject == Table::Demands && as_list == [Table::Flows] => (Table::Flows, TitleFit::Mentions),
        Some(table) if fit == TitleFit::Mentions && subject != Table::Today => (table, fit),
        _ => (subject, fit),
    }
}
