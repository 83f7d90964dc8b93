//! The table that a block claims by its content, given the other blocks.

use conloc_sheets::{Heading, Sheet};

use super::assignment::{Assignment, Block};
use super::blocks::caption;
use crate::chart::{Subject, subject_of_caption};
use crate::list::Header;
use crate::schemas::{self, has_positions};
use crate::settings::CANDIDATES;
use crate::table::Table;
use crate::titles::kind_of_place;

impl Assignment<'_> {
    /// The table that a block claims by content alone. It gives way where a table is spoken for.
    pub(super) fn claim_by_content(&self, block: &Block, has_no_sites: bool) -> Option<Table> {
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
            [Table::Sites, Table::Departments] if self.judge.settings.has(CANDIDATES) => tables.reverse(),
            [Table::Departments, Table::Sites] if self.are_sites(block) && !self.is_spoken_for(Table::Sites) => {
                tables.reverse()
            }
            // Towns against towns are no flows where each town is a customer.
            [Table::Flows, ..] if block.as_list.is_empty() && self.judge.settings.has(CANDIDATES) => {
                _ = tables.remove(0)
            }
            // Coordinates leave no need for a chart that does not say that it holds distances.
            [.., Table::Distances]
                if block.as_list.is_empty() && self.has_coordinates() && !says_lengths(&block.sheet) =>
            {
                tables.pop();
            }
            _ => {}
        }
        if block.as_list == [Table::Aisles, Table::Distances]
            && (self.has_no_junctions(&block.sheet) || !self.found.contains_key(&Table::Sites) && !self.places_anywhere)
        {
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

    pub(super) fn has_coordinates(&self) -> bool {
        let has =
            |table: Table| self.found.get(&table).is_some_and(|block| has_positions(block, table, self.judge.settings));
        (has(Table::Departments) || has(Table::Demands)) && (has(Table::Sites) || self.judge.settings.has(CANDIDATES))
    }

    /// Of a list of places that could be either: its title says so, or another block has the customers and where they lie.
    fn are_sites(&self, block: &Block) -> bool {
        let has_customers = |other: &Block| {
            let is_of_demands =
                other.title.is_some_and(|(table, _)| table == Table::Demands) || other.as_list == [Table::Departments];
            is_of_demands && has_positions(&other.sheet, Table::Departments, self.judge.settings)
        };
        let has_rival = self.blocks.iter().any(|other| {
            !std::ptr::eq(other, block) && other.title.is_none() && other.as_list.first() == Some(&Table::Departments)
        });
        self.blocks.iter().any(has_customers) || has_rival && kind_of_place(&block.sheet.title()) == Some(Table::Sites)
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
}

fn says_lengths(block: &Sheet) -> bool {
    caption(block).iter().any(|text| subject_of_caption(&Heading::of(text)) == Some(Subject::Lengths))
}
