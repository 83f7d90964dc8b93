//! The state of giving each table its block. Each step's own file adds its methods.

use std::collections::{BTreeMap, BTreeSet};

use conloc_sheets::{Flag, Notes, Sheet};

use super::address::Directory;
use super::content::{Judge, names_in};
use super::tableau::Tableau;
use crate::schemas;
use crate::table::Table;
use crate::titles::TitleFit;

pub type Sheets = BTreeMap<Table, Sheet>;

/// A block that no table has taken yet.
pub(super) struct Block {
    pub sheet: Sheet,
    /// The table that its sheet's title or its own caption speaks of.
    pub title: Option<(Table, TitleFit)>,
    /// The tables whose header it has, the likeliest first.
    pub as_list: Vec<Table>,
}

pub(super) struct Assignment<'a> {
    pub judge: Judge<'a>,
    pub directory: Directory,
    pub blocks: Vec<Block>,
    /// Those that may be the costs or the distances of a depot problem, or have margins for it.
    pub matrices: Vec<Tableau>,
    pub found: Sheets,
    /// Sheets that hold the same model again, without their rows.
    pub other_versions: Vec<Sheet>,
    /// The tables for which no block is sought any more.
    pub settled: BTreeSet<Table>,
    pub places_anywhere: bool,
    /// What has been found out about how to read the tables, as the user would state it.
    pub implied: Vec<Flag>,
    pub notes: &'a mut Notes,
}

impl Assignment<'_> {
    pub(super) fn learn_names(&mut self, table: Table) {
        let Some(block) = self.found.get(&table) else { return };
        match table {
            Table::Departments => self.judge.departments = names_in(block, schemas::DEPARTMENTS, self.judge.settings),
            Table::Demands if !self.found.contains_key(&Table::Departments) => {
                self.judge.departments = names_in(block, schemas::DEMANDS, self.judge.settings);
            }
            Table::Sites => self.judge.sites = names_in(block, schemas::SITES, self.judge.settings),
            _ => {}
        }
    }

    pub(super) fn is_titled(&self, table: Table) -> bool {
        self.blocks.iter().any(|block| block.title.is_some_and(|(subject, _)| subject == table))
    }

    pub(super) fn is_spoken_for(&self, table: Table) -> bool {
        self.settled.contains(&table) || self.found.contains_key(&table) || self.is_titled(table)
    }
}
