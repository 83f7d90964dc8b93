//! The blocks that no table has taken.

use conloc_sheets::{Choice, Heading, InputError, Sheet};

use super::address::{describe, on_one_sheet};
use super::assignment::{Assignment, Block};
use super::content::has_numbers;
use super::matrices::WAYS;
use super::tableau::{Axis, Tableau};
use crate::chart::Subject;
use crate::names::Names;
use crate::numbers::is_number;
use crate::schemas::has_column;
use crate::settings::{self, NONE, Setting};
use crate::table::Table;
use crate::vocabulary::{CAPACITY, COST, Column, DEMAND, INSTALL_COST};

/// A message names no more blocks than this.
const MAX_NAMED: usize = 8;
const MAX_HEADINGS: usize = 60;

/// What the input holds, for the message about a table that it lacks.
#[derive(Default)]
pub struct Inventory {
    /// Each block, with what became of it.
    descriptions: Vec<String>,
    offers: Vec<(Table, Choice)>,
}

impl Inventory {
    /// Adds what was found, and offers each block that could be the table.
    pub fn explain(&self, table: Table, lack: InputError) -> InputError {
        let more = self
            .descriptions
            .len()
            .checked_sub(MAX_NAMED + 1)
            .map_or_else(String::new, |more| format!("; and {} more", more + 1));
        let found = self.descriptions[..self.descriptions.len().min(MAX_NAMED)].join("; ");
        let cause = if found.is_empty() { lack.cause.clone() } else { format!("{}. Found: {found}{more}", lack.cause) };
        lack.because(cause).asking(self.offers(table))
    }

    pub fn offers(&self, table: Table) -> impl Iterator<Item = Choice> {
        self.offers.iter().filter(move |offer| offer.0 == table).map(|offer| offer.1.clone()).take(MAX_NAMED)
    }
}

impl Assignment<'_> {
    pub(super) fn inventory(&self) -> Inventory {
        let mut inventory = Inventory::default();
        for (table, sheet) in &self.found {
            inventory.descriptions.push(format!("{} as the {table}", describe(sheet)));
            // A list of places may have been taken for the wrong kind.
            let other = [Table::Sites, Table::Departments].into_iter().find(|other| other != table);
            let is_a_guess = matches!(table, Table::Sites | Table::Departments)
                && !self.settled.contains(table)
                && sheet.title() != table.name();
            inventory
                .offers
                .extend(other.filter(|_| is_a_guess).map(|other| (other, self.directory.offer(other, sheet))));
        }
        let sites = self
            .found
            .get(&Table::Sites)
            .filter(|sites| has_column(sites, Table::Demands, &DEMAND, self.judge.settings));
        inventory.offers.extend(sites.map(|sites| (Table::Demands, self.directory.offer(Table::Demands, sites))));
        for block in self.blocks.iter().filter(|block| block.sheet.rows.len() > 1) {
            inventory.descriptions.push(format!("{}, not used", describe(&block.sheet)));
            let is_a_matrix = Tableau::of(&block.sheet).is_some();
            let could_be = |table: &Table| match table {
                Table::Costs | Table::Distances | Table::Flows => {
                    has_numbers(&block.sheet) && (is_a_matrix || block.sheet.rows.iter().any(|row| row.cells.len() > 2))
                }
                _ => has_numbers(&block.sheet) || self.judge.could_be(&block.sheet, *table),
            };
            let tables =
                [Table::Departments, Table::Sites, Table::Flows, Table::Demands, Table::Costs, Table::Distances];
            inventory.offers.extend(
                tables.into_iter().filter(could_be).map(|table| (table, self.directory.offer(table, &block.sheet))),
            );
        }
        inventory
    }

    /// Whether it has sites along one axis, and departments along the other.
    pub(super) fn is_between_the_places(&self, tableau: &Tableau) -> bool {
        let has = |axis: Axis, names: &Names| tableau.names(axis).filter(|name| names.find(name).is_some()).count() > 1;
        Axis::BOTH.iter().any(|&axis| has(axis, &self.judge.sites) && has(axis.other(), &self.judge.departments))
    }

    /// A block with numbers for the plant's own places, of a kind that the plant has none of.
    fn may_be_needed(&self, block: &Sheet) -> Option<InputError> {
        let is_open =
            |table: &Table| !self.found.contains_key(table) && self.judge.settings.sheet(*table) != Some(NONE);
        let joins_places = match Tableau::of(block) {
            Some(tableau) => self.is_between_the_places(&tableau) && !tableau.is_an_answer(),
            None => {
                let has_ways = [Table::Distances, Table::Aisles].iter().any(|table| self.found.contains_key(table));
                !has_ways && has_numbers(block) && self.links_of(block, Table::Costs).is_some()
            }
        };
        let is_unpriced =
            [Table::Costs, Table::Distances].iter().all(|&table| self.judge.settings.sheet(table).is_none())
                && is_open(&Table::Costs);
        let offers = [Table::Distances, Table::Costs]
            .into_iter()
            .filter(is_open)
            .map(|table| self.directory.offer(table, block));
        let cause = format!("{} has a number for each department and site, but is not used", describe(block));
        (joins_places && is_unpriced).then(|| block.error(cause).asking(offers))
    }

    /// A second matrix with the same customers and other places, where the first one is all that lists the sites.
    fn may_have_more_sites(&self, block: &Sheet) -> Option<InputError> {
        let sites = self.found.get(&Table::Sites)?;
        let ways = WAYS.iter().filter_map(|table| self.found.get(table)).find(|ways| on_one_sheet(ways, sites))?;
        let tableau = Tableau::of(block)
            .filter(|tableau| matches!(tableau.subject(), Some(Subject::Money | Subject::Lengths)))?;
        let known = |axis: Axis, names: &Names| tableau.names(axis).filter(|name| names.find(name).is_some()).count();
        let adds_sites =
            |&axis: &Axis| known(axis, &self.judge.sites) == 0 && known(axis.other(), &self.judge.departments) > 1;
        let cause = format!(
            "{} may list more sites, but only those of {} count; put them into one matrix",
            describe(block),
            describe(ways)
        );
        (Axis::BOTH.iter().any(adds_sites) && !tableau.is_an_answer()).then(|| block.error(cause))
    }

    /// A block that speaks of fixed costs or capacities, where the sites have none.
    fn may_describe_the_sites(&self, block: &Sheet) -> Option<InputError> {
        let settings = self.judge.settings;
        let sites = self.found.get(&Table::Sites).filter(|_| !self.found.contains_key(&Table::Options))?;
        let file = block.file_stem();
        let words = block
            .header_candidates()
            .iter()
            .flat_map(|row| row.cells.iter().take(MAX_HEADINGS))
            .map(|cell| cell.1.text());
        let is_its_own_file = !self.found.values().any(|taken| taken.file == block.file);
        let texts: Vec<_> = words.chain([block.title()]).chain(is_its_own_file.then_some(file)).collect();
        let lacks = |field: &'static Column, stand_in: Setting| {
            !has_column(sites, Table::Sites, field, settings)
                && settings.column(Table::Sites, field.name).is_none()
                && !settings.has(stand_in)
        };
        let lacks_costs = lacks(&COST, settings::INSTALL_COST) && lacks(&INSTALL_COST, settings::INSTALL_COST);
        let lacks_capacities = lacks(&CAPACITY, settings::SITE_CAPACITY);
        let is_telling = |text: &&String| {
            let heading = Heading::of(text);
            heading.stem.len() <= 4
                && (lacks_costs && heading.mentions("fixed setup opening rent")
                    || lacks_capacities && heading.mentions("capacity capacities supply"))
        };
        // A single number is offered as its flag.
        let numbers = block.rows.iter().flat_map(|row| &row.cells).filter(|cell| is_number(&cell.1));
        let text = texts
            .iter()
            .find(is_telling)
            .filter(|_| numbers.take(self.judge.sites.list.len()).count() == self.judge.sites.list.len())?;
        let cause = format!(
            "{} speaks of {text:?}, which the sites lack, but is not used; it needs the title \"fixed cost\" or \"capacity\", and the sites' names",
            describe(block)
        );
        Some(block.error(cause))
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

    pub(super) fn account_for_the_rest(&mut self) -> Result<(), InputError> {
        for block in self.blocks.iter().filter(|block| !block.sheet.rows.is_empty()) {
            self.ask_about_a_continuation(block)?;
            if let Some(doubt) = [Self::may_be_needed, Self::may_have_more_sites, Self::may_describe_the_sites]
                .iter()
                .find_map(|doubt| doubt(self, &block.sheet))
            {
                self.notes.warn(doubt);
                continue;
            }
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
            self.notes.note(block.sheet.error(format!("{which}skipped: {reason}")));
        }
        Ok(())
    }
}
