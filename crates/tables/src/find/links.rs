//! A list of pairs whose headings say nothing about its ends. The names in its columns do.

use std::collections::HashSet;

use conloc_sheets::{Flag, Sheet};

use super::assignment::Assignment;
use super::matrices::WAYS;
use super::tableau::Tableau;
use crate::list::{Headed, Header, Schema};
use crate::schemas;
use crate::table::Table;
use crate::vocabulary::{DEPARTMENT, SITE};

impl Assignment<'_> {
    /// The one column of `pairs` that names a table's places: its position, and the flag that makes those their names.
    fn link(&self, pairs: &Header, table: Table) -> Option<(usize, Flag)> {
        let places = Header::find(self.found.get(&table)?, schemas::of(table)?, self.judge.settings);
        let mut links = Vec::new();
        for key in places.columns.iter().filter(|column| column.is_key()) {
            let names: HashSet<_> =
                places.body().iter().filter_map(|row| Some(row.cell(key.position)?.text())).collect();
            let names_them = |column: &&Headed| {
                // Any two lists that count their rows share some numbers.
                let may_be_chance = column.sample.iter().all(|cell| cell.text().parse::<u16>().is_ok());
                !column.sample.is_empty()
                    && (!may_be_chance || column.heading.key == key.heading.key)
                    && column.sample.iter().all(|cell| names.contains(&cell.text()))
            };
            let name = table.column_flag("name", &places.reference(key));
            links.extend(pairs.columns.iter().filter(names_them).map(|column| (column.position, name.clone())));
        }
        links.dedup_by_key(|link| link.0);
        links.pop().filter(|_| links.is_empty())
    }

    /// The flags that read a block as this list, if one of its columns names the sites and another the customers.
    pub(super) fn links_of(&self, block: &Sheet, table: Table) -> Option<Vec<Flag>> {
        let pairs = Header::find(block, schemas::of_ways(table)[0], self.judge.settings);
        let site = self.link(&pairs, Table::Sites)?;
        let customer = [Table::Departments, Table::Demands].into_iter().find_map(|table| self.link(&pairs, table))?;
        let end = |field: &str, position: usize| {
            let column = pairs.columns.iter().find(|column| column.position == position)?;
            Some(table.column_flag(field, &pairs.reference(column)))
        };
        (site.0 != customer.0).then_some(vec![
            end(SITE.name, site.0)?,
            end(DEPARTMENT.name, customer.0)?,
            site.1,
            customer.1,
        ])
    }

    pub(super) fn link_lists_of_ways(&mut self) {
        let settings = self.judge.settings;
        for table in WAYS {
            let is_unclear = |sheet: &&Sheet| {
                let is_stated =
                    ["site", "department", "from", "to"].iter().any(|end| settings.column(table, end).is_some());
                let has_ends = schemas::of_ways(table)
                    .iter()
                    .any(|schema| Schema { required: 2, ..*schema }.fits(sheet, settings));
                !is_stated && !has_ends && Tableau::of(sheet).is_none()
            };
            let Some(sheet) = self.found.get(&table).filter(is_unclear) else { continue };
            if let Some(flags) = self.links_of(sheet, table) {
                self.notes.note(sheet.error("its two ends are told by the names in its columns"));
                self.implied.extend(flags);
            }
        }
    }
}
