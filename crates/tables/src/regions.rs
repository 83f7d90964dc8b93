//! The table of regions.

use conloc_model::{Item, Point, Region};
use conloc_sheets::InputError;

use crate::names::Names;
use crate::reader::Reader;
use crate::schemas::REGIONS;
use crate::vocabulary::*;

impl Reader<'_> {
    pub(crate) fn read_regions(&mut self) -> Result<(), InputError> {
        let Some(list) = self.list(REGIONS, &Names::default())? else { return Ok(()) };
        let Some(anywhere) = &mut self.layout.anywhere else {
            return Err(list.sheet().error("regions are for connections placed anywhere, but there is a sites table; remove one, or give --anywhere"));
        };
        let mut regions = Vec::new();
        for record in list.records() {
            let corner = |x, y| Ok::<_, InputError>(Point { x: record.coordinate(x)?, y: record.coordinate(y)? });
            let (a, b) = (corner(X1, Y1)?, corner(X2, Y2)?);
            let kinds = [(Region::Segment(a, b), SEGMENT_WORDS), (Region::Rectangle(a, b), RECTANGLE_WORDS)];
            self.places.insert(Item::Region(regions.len()), record.place());
            regions.push(
                record
                    .choice(SHAPE, &kinds)?
                    .ok_or_else(|| record.error(SHAPE, "\"kind\" is empty; write segment or rectangle"))?,
            );
        }
        self.places.insert(Item::Regions, list.sheet().error(""));
        anywhere.regions = Some(regions);
        Ok(())
    }
}
