//! The table of distances, as a list or a matrix. Both fill in `ways`, which settles directions and gaps.

mod list;
mod matrix;
mod ways;

use conloc_sheets::InputError;

use super::reader::Reader;
use crate::table::Table;

impl Reader<'_> {
    /// The departments must be known, from their own table or from the flows.
    pub(super) fn read_distances(&mut self) -> Result<(), InputError> {
        let Some(sheet) = self.sheets.get(&Table::Distances) else { return Ok(()) };
        conloc_model::Problem::check_size(self.departments.list.len(), self.sites.list.len())
            .map_err(|error| sheet.error(error.cause))?;
        let mut ways = match self.distance_schema(sheet) {
            Some(schema) => self.distance_list(schema)?,
            None => match self.distance_matrix(sheet)? {
                Some(ways) => ways,
                None => self.distance_list(super::schemas::DISTANCES_TO_SITES).map_err(|error| {
                    super::flows::or_a_chart(error, "departments down the side and sites along the top")
                })?,
            },
        };
        self.layout.direct_distances = std::mem::take(&mut ways.direct);
        self.layout.distances = ways.finish(sheet, &self.departments, &self.sites, &mut self.notes)?;
        Ok(())
    }
}
