//! The table of junctions, which puts the aisles on the map.

use conloc_model::{Distances, Junction};
use conloc_sheets::InputError;

use crate::names::Names;
use crate::reader::Reader;
use crate::schemas::{JUNCTIONS, JUNCTIONS_ON_THE_GLOBE};
use crate::table::Table;
use crate::vocabulary::{JUNCTION_NAME, X, ZONE};

impl Reader<'_> {
    pub(crate) fn read_junctions(&mut self) -> Result<(), InputError> {
        let Some(sheet) = self.sheets.get(&Table::Junctions) else { return Ok(()) };
        let Distances::Aisles(aisles) = &self.layout.distances else {
            self.note(sheet.error("skipped: there are no aisles"));
            return Ok(());
        };
        let known = Names::new("junction", aisles.iter().flat_map(|aisle| [&aisle.from, &aisle.to]));
        let Some(list) = self.list(self.with_positions(JUNCTIONS, JUNCTIONS_ON_THE_GLOBE, true), &known)? else {
            return Ok(());
        };
        for record in list.records() {
            let name = record.name(JUNCTION_NAME)?;
            let Some(index) = known.find(&name) else {
                self.note(record.error(JUNCTION_NAME, format!("skipped: {}", known.unknown(&name))));
                continue;
            };
            let position = record.position()?.ok_or_else(|| record.error(X, "the junction has no position"))?;
            let mut junction = Junction::new(&known.list[index], position);
            junction.zone = record.label(ZONE)?.map(|zone| self.zones.spelling_of(&zone));
            self.layout.junctions.push(junction);
        }
        Ok(())
    }
}
