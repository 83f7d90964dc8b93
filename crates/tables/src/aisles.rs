//! The table of aisles.

use conloc_model::{Aisle, Distances, did_you_mean};
use conloc_sheets::InputError;

use crate::reader::Reader;
use crate::schemas::AISLES;
use crate::table::Table;
use crate::vocabulary::*;

const YES: (bool, &str) = (true, YES_WORDS);
const NO: (bool, &str) = (false, NO_WORDS);

impl Reader<'_> {
    pub(crate) fn read_aisles(&mut self) -> Result<(), InputError> {
        let mut nodes = self.place_names();
        let Some(list) = self.list(AISLES, &nodes)? else { return Ok(()) };
        let mut aisles = Vec::new();
        for record in list.records() {
            let (from, to) = (nodes.find_or_add(&record.name(FROM)?), nodes.find_or_add(&record.name(TO)?));
            for (column, node) in [(FROM, from), (TO, to)] {
                if record.name(column)? != nodes.list[node] {
                    self.notes.note(record.error(column, format!("taken for {:?}", nodes.list[node])));
                }
            }
            let mut aisle = Aisle::new(&nodes.list[from], &nodes.list[to], record.number(LENGTH)?);
            let one_way = record.choice(ONE_WAY, &[YES, NO, (true, ONE_WAY_WORDS), (false, TWO_WAY_WORDS)])?;
            aisle.one_way = one_way.or(record.choice(TWO_WAY, &[YES, NO])?.map(|both| !both)).unwrap_or(false);
            aisles.push(aisle);
        }
        if aisles.is_empty() {
            return Err(list.sheet().error("it lists no aisles"));
        }
        self.layout.distances = Distances::Aisles(aisles);
        Ok(())
    }

    /// Any name in the aisles is a valid junction, so a misspelling shows only as a place left out, or as a dead end.
    pub(crate) fn note_places_off_the_aisles(&mut self) {
        let (Distances::Aisles(aisles), Some(sheet)) = (&self.layout.distances, self.sheets.get(&Table::Aisles)) else {
            return;
        };
        let mut ends = std::collections::BTreeMap::new();
        for end in aisles.iter().flat_map(|aisle| [&*aisle.from, &*aisle.to]) {
            *ends.entry(end).or_insert(0) += 1;
        }
        let is_junction = |name: &&str| !self.departments.has_exactly(name) && !self.sites.has_exactly(name);
        let unreached =
            self.departments.list.iter().chain(&self.sites.list).filter(|name| !ends.contains_key(name.as_str()));
        for name in unreached.take(10) {
            let hint = did_you_mean(name, ends.keys().copied().filter(is_junction))
                .replace("did you mean", "is it misspelt there as");
            self.notes.warn(sheet.error(format!("no aisle touches {name:?}, so there is no way to it{hint}")));
        }
        for (name, _) in ends.iter().filter(|(name, count)| **count == 1 && is_junction(name)).take(10) {
            let hint = did_you_mean(name, ends.keys().copied().filter(|other| other != name));
            self.notes.note(sheet.error(format!("{name:?} is a dead end, and neither a department nor a site{hint}")));
        }
    }
}
