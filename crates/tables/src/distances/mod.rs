//! The tables of distances and of costs, each as a list or a matrix. Both fill in `ways`, which settles directions and gaps.

mod list;
mod matrix;
mod ways;

use conloc_model::{Distances, MovingCosts, Problem};
use conloc_sheets::InputError;
pub(crate) use list::list_schema;
use ways::Ways;

use super::reader::Reader;
use crate::flows::or_a_chart;
use crate::schemas::of_ways;
use crate::table::Table;
use crate::vocabulary::Column;

/// The column that holds a table's numbers.
fn measure_of(table: Table) -> Column {
    of_ways(table)[0].columns[2]
}

impl Reader<'_> {
    /// The departments must be known, from their own table or from the flows.
    pub(crate) fn read_distances(&mut self) -> Result<(), InputError> {
        if let Some(ways) = self.ways(Table::Distances)? {
            self.layout.direct_distances = ways.direct;
            self.layout.distances = Distances::of_matrices(ways.to_sites, ways.from_sites);
        }
        Ok(())
    }

    pub(crate) fn read_costs(&mut self) -> Result<(), InputError> {
        if let Some(ways) = self.ways(Table::Costs)? {
            self.layout.costs.insert(MovingCosts::new(ways.to_sites, ways.from_sites)).direct = ways.direct;
        }
        Ok(())
    }

    fn ways(&mut self, table: Table) -> Result<Option<Ways>, InputError> {
        let Some(sheet) = self.sheets.get(&table) else { return Ok(None) };
        Problem::check_size(self.departments.list.len(), self.sites.list.len())
            .map_err(|error| sheet.error(error.cause))?;
        let mut ways = match list_schema(sheet, table, &self.place_names(), self.settings) {
            Some(schema) => self.distance_list(schema)?,
            None => match self.distance_matrix(sheet, table)? {
                Some(ways) => ways,
                None => self
                    .distance_list(of_ways(table)[0])
                    .map_err(|error| or_a_chart(error, "departments down the side and sites along the top"))?,
            },
        };
        ways.finish(sheet, measure_of(table).name, &self.departments, &self.sites, &mut self.notes)?;
        Ok(Some(ways))
    }
}
